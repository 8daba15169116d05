import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { lacksJupyter, runNotebook } from '../support/jupyter.js';
import { ROOT, userProject } from '../support/user-project.js';

test.skipIf(lacksJupyter())(
  "the notebook runs in Deno's kernel, with Node's results",
  { timeout: 400_000 },
  async () => {
    const bars = dailyBars(600, { momentum: 0.3 });
    const folder = userProject(bars);
    renameSync(join(folder, 'spy.csv'), join(folder, 'quotes.csv'));
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ dependencies: { 'adaptive-market': '*' } }));
    const outputs = (await runNotebook(folder, join(ROOT, 'examples/notebook.ipynb'))).flat();

    const model = new Model({ preset: 'trader', seed: 1, simulator: { spread: 0.0004 } });
    await model.run(bars);
    const shown = (type) => outputs.filter(({ data }) => data?.[type]).map(({ data }) => data);
    expect(shown('text/html').map((data) => data['text/plain'])).toEqual(
      [model, model.verdict(), model.performance()].map((value) => inspect(value)),
    );
    expect(shown('image/svg+xml').map((data) => data['image/svg+xml'])).toEqual(
      Array(3).fill(expect.stringMatching(/^<svg.*<path d="M[^"]{500}/s)),
    );
    const printed = outputs.map(({ text = '' }) => text).join('');
    expect(printed).toContain(model.explain().rules[0].text);
    expect(printed).toContain(new Date(bars.at(-1).time).toISOString().slice(0, 10));
  },
);
