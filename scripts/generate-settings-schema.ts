import { writeFileSync } from 'node:fs';
import { settingsJsonSchema } from '../src/node/settings-file.js';

writeFileSync(
  new URL('../settings.schema.json', import.meta.url),
  `${JSON.stringify(settingsJsonSchema(), null, 2)}\n`,
);
