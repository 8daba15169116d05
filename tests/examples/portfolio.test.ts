import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dailyBars } from '../support/bars.js';
import { quoteText } from '../support/command.js';
import { ROOT, runNode, userProject } from '../support/user-project.js';

test('the portfolio example puts half its wealth in each of two securities that it knows nothing of', async () => {
  const [spy, gld] = [1, 2].map((seed) => dailyBars(90, { seed }));
  const folder = userProject(spy);
  writeFileSync(join(folder, 'gld.csv'), quoteText(gld));
  const output = await runNode(folder, [join(ROOT, 'examples/portfolio.mjs'), 'spy.csv', 'gld.csv']);
  const shares = Number(output.match(/^Buy (\d+) gld at/m)[1]);
  expect(Math.abs(shares - 50_000 / gld.at(-1).close)).toBeLessThan(1.2);
  expect(output).toContain('Too little data for a verdict');
});
