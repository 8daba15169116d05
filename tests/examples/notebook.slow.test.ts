import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { Model, Portfolio } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { lacksJupyter, runNotebook } from '../support/jupyter.js';
import { ROOT, userProject } from '../support/user-project.js';

test.skipIf(lacksJupyter())(
  "the notebook runs in Deno's kernel, with Node's results",
  { timeout: 400_000 },
  async () => {
    const [one, other] = [1, 2].map((seed) => dailyBars(600, { seed }).map(({ time, close }) => ({ time, close })));
    const dateOf = ({ time }) => new Date(time).toISOString().slice(0, 10);
    const folder = userProject([]);
    const rows = one.map((bar, row) => `${dateOf(bar)},${bar.close},${other[row].close}\n`);
    writeFileSync(join(folder, 'quotes.csv'), `Date,SPY,GLD\n${rows.join('')}`);
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ dependencies: { 'adaptive-market': '*' } }));
    const outputs = (await runNotebook(folder, join(ROOT, 'examples/notebook.ipynb'))).flat();

    const settings = { preset: 'investor', seed: 1, simulator: { spread: 0.0004 } };
    const [portfolio, model] = [new Portfolio(['SPY', 'GLD'], settings), new Model(settings)];
    await portfolio.run({ SPY: one, GLD: other });
    await model.run(one);
    const shown = (type) => outputs.filter(({ data }) => data?.[type]).map(({ data }) => data);
    expect(shown('text/html').map((data) => data['text/plain'])).toEqual(
      [portfolio, portfolio.verdict(), portfolio.performance(), model].map((value) => inspect(value)),
    );
    expect(shown('image/svg+xml').map((data) => data['image/svg+xml'])).toEqual(
      Array(2).fill(expect.stringMatching(/^<svg.*<path d="M[^"]{500}/s)),
    );
    const printed = outputs.map(({ text = '' }) => text).join('');
    expect(printed).toContain(model.explain().rules[0].text);
    expect(printed).toContain(dateOf(one.at(-1)));
    expect(printed).toContain(` ${portfolio.orders({ cash: 100_000 }).orders[0].quantity} `);
  },
);
