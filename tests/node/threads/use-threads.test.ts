import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { Model } from '../../../src/index.js';
import { useThreads } from '../../../src/node/threads/use-threads.js';
import { dailyBars } from '../../support/bars.js';
import { commandFolder, quoteText } from '../../support/command.js';
import { ALL_GENES, refusal } from '../../support/engine.js';

const support = (name) => fileURLToPath(new URL(`../../support/${name}`, import.meta.url));

/** Steps a model on threads beside one on a single thread, in a process of its own, and gives what happened. */
function compare(plan, script = 'compare-threads.mjs', barCount = 330) {
  const bars = dailyBars(barCount).map((bar, index) =>
    index < 40 ? bar : { ...bar, custom: [index % 7, bar.volume] },
  );
  const output = execFileSync(process.execPath, ['--require', support('watch-threads.cjs'), support(script)], {
    input: JSON.stringify({ ...plan, bars }),
    encoding: 'utf8',
  });
  return JSON.parse(output);
}

const small = { seed: 3, warmUpBars: 10, population: { size: 1501 }, evolution: { minAge: 15 } };

it.each([
  ['every gene', { threads: 3, settings: { ...small, genome: { genes: ALL_GENES } } }],
  [
    'the consensus, joined after more bars than a gene can see',
    { threads: 2, from: 290, settings: { ...small, preset: 'consensus' } },
  ],
  ["a user's gene", { threads: 2, settings: small, ownGene: true }],
])('gives the same bits as one thread with %s', (_, plan) => {
  const { isSame, errors, workerTasks } = compare(plan);
  expect({ isSame, errors }).toEqual({ isSame: true, errors: [] });
  expect(workerTasks).toBeGreaterThan(20);
});

it.each(['exit', 'throw'])('gives one error, and loses nothing, when a worker ends in mid-task by %s', (death) => {
  const { isSame, errors } = compare({ threads: 3, settings: small, death });
  expect({ isSame, errors }).toEqual({ isSame: true, errors: ['MODEL_THREAD_DIED'] });
});

const portfolio = { seed: 3, warmUpBars: 10, population: { size: 101 }, evolution: { minAge: 15, parentShare: 0.01 } };

it.each([
  ['every gene', { threads: 3, settings: { ...portfolio, genome: { genes: ALL_GENES } } }],
  // Its workers then only sum over the track record.
  ["a user's gene", { threads: 2, from: 40, settings: portfolio, ownGene: true }],
])('gives a portfolio the same bits as one thread with %s', (_, plan) => {
  const { isSame, errors, workerTasks } = compare({ ...plan, securities: 14 }, undefined, 150);
  expect({ isSame, errors }).toEqual({ isSame: true, errors: [] });
  expect(workerTasks).toBeGreaterThan(20);
});

it("gives one error, and loses nothing, when a portfolio's worker ends in mid-task", () => {
  const { isSame, errors } = compare({ threads: 2, settings: portfolio, securities: 14, death: 'exit' }, undefined, 90);
  expect({ isSame, errors }).toEqual({ isSame: true, errors: ['MODEL_THREAD_DIED'] });
});

const ensemble = { ...small, runs: 5, population: { size: 80 } };
const compareEnsembles = (plan, barCount) => compare(plan, 'compare-ensemble-threads.mjs', barCount);

// Agents that were called back leave again after 256 bars.
it.each([
  ['classic', 2, 420],
  ['trader', 3, 160],
])(
  'gives an ensemble of %s the same bits on %d threads, while it is read, saved and changed',
  (preset, threads, bars) => {
    const { isSame, errors, workerTasks } = compareEnsembles({ threads, settings: { ...ensemble, preset } }, bars);
    expect({ isSame, errors }).toEqual({ isSame: true, errors: [] });
    expect(workerTasks).toBeGreaterThan(150);
  },
);

it("gives one error, and loses nothing, when a worker ends with an ensemble's agents", () => {
  const { isSame, errors } = compareEnsembles({ threads: 2, settings: ensemble, death: 'exit' }, 70);
  expect({ isSame, errors }).toEqual({ isSame: true, errors: ['MODEL_THREAD_DIED'] });
});

it.each([
  [undefined, []],
  ['exit', ['MODEL_THREAD_DIED']],
])('has a waiting worker help with the sums of a member at home, with the same bits (death: %s)', (death, expected) => {
  const settings = { ...ensemble, runs: 2, preset: 'trader', population: { size: 256 } };
  const { isSame, errors, workerTasks } = compareEnsembles({ threads: 2, settings, death, watchesHelp: true }, 700);
  expect({ isSame, errors }).toEqual({ isSame: true, errors: expected });
  expect(workerTasks).toBeGreaterThan(30);
});

it('refuses a bad count and anything else', () => {
  expect(refusal(() => useThreads(new Model(), 0))).toMatch(/^CONFIG_INVALID: .*threads/);
  expect(refusal(() => useThreads({}, 2))).toMatch(/^CONFIG_INVALID: .*Portfolio/);
});

it('serves run --threads, which ends by itself', () => {
  const folder = commandFolder();
  folder.write('quotes.csv', quoteText(dailyBars(400)));
  const [one, two] = [1, 2].map((threads) =>
    folder.run(`run quotes.csv --seed 1 --json --explain --threads ${threads}`),
  );
  expect(two.status).toBe(0);
  expect(two.stdout).toBe(one.stdout);
  expect(JSON.parse(two.stdout).explanations[0].rules).toHaveLength(5);
});

it('serves portfolio --threads and its update', () => {
  const folder = commandFolder();
  const write = (bars) => {
    for (let seed = 1; seed <= 6; seed++)
      folder.write(`s${seed}.csv`, quoteText(dailyBars(300, { seed }).slice(0, bars)));
  };
  write(300);
  const whole = JSON.parse(folder.run('portfolio s?.csv --seed 1 --json').stdout);
  write(200);
  expect(folder.run('portfolio s?.csv --seed 1 --save six.model --threads 2').status).toBe(0);
  write(300);
  expect(JSON.parse(folder.run('update six.model --json --threads 2').stdout).securities).toEqual(whole.securities);
});
