import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dailyBars } from '../support/bars.js';
import { quoteText } from '../support/command.js';
import { ROOT, runNode, userProject } from '../support/user-project.js';

test('the portfolio example puts half its wealth in each of two securities that it knows little of', async () => {
  const [spy, gld] = [1, 2].map((seed) => dailyBars(110, { seed }));
  const folder = userProject(spy);
  writeFileSync(join(folder, 'gld.csv'), quoteText(gld));
  const output = await runNode(folder, [join(ROOT, 'examples/portfolio.mjs'), 'spy.csv', 'gld.csv']);
  expect(output).toContain(`gld: hold ${Math.floor(50_000 / gld.at(-1).close)} shares`);
  expect(output).toContain('Too little data for a verdict');
});
