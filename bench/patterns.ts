// How much of a planted edge each preset finds, whether the trader's probabilities are calibrated, and whether it uses a custom input.
// Usage: npx tsx bench/patterns.ts [seeds]
import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { Model, type Settings } from '../src/index.js';
import { HELD_OUT_PATTERNS, type Pattern, plantedBars, TUNING_PATTERNS } from './support/patterns.js';
import { printTable, report } from './support/report.js';

const PRESETS = ['classic', 'consensus', 'trader'] as const;
const BARS = 4250;
const LEARNING_BARS = 1500;
const PROBABILITY_EDGES = [0, 0.35, 0.42, 0.48, 0.52, 0.58, 0.65, 1];
const seeds = Array.from({ length: Number(process.argv[2] ?? 3) }, (_, index) => 101 + index);

const predictions: { probability: number; rose: number; move: number; expectedMove: number }[] = [];
let seriesMade = 0;

/** The expected gain of following the forecasts' direction, over that of knowing the pattern. */
function edgeFound(settings: Settings, rows: ReturnType<typeof plantedBars>, withCustomInputs: boolean): number {
  const model = new Model(settings);
  const gains = rows.slice(0, -1).map(({ bar, expected }, index) => {
    const { forecast = bar.close, riseProbability } = model.step(
      withCustomInputs ? bar : { ...bar, custom: undefined },
    );
    const move = rows[index + 1].bar.close / bar.close - 1;
    if (settings.preset === 'trader' && riseProbability && index >= LEARNING_BARS) {
      predictions.push({
        probability: riseProbability,
        rose: Number(move > 0),
        move,
        expectedMove: forecast / bar.close - 1,
      });
    }
    return Math.sign(forecast - bar.close) * expected;
  });
  return sum(gains.slice(LEARNING_BARS)) / sum(rows.slice(LEARNING_BARS, -1).map(({ expected }) => Math.abs(expected)));
}

/** Prints a row for each pattern, and gives the trader preset's mean. */
function tabulate(title: string, patterns: Record<string, Pattern>, withCustomInputs = false): number {
  const results = Object.values(patterns).map((pattern) => {
    const series = seeds.map(() => plantedBars(pattern, BARS, ++seriesMade));
    return PRESETS.map((preset) =>
      seeds.map((seed, run) => edgeFound({ preset, seed }, series[run], withCustomInputs)),
    );
  });
  const show = (edges: number[]) =>
    `${mean(edges).toFixed(2)} ± ${edges.length > 1 ? sampleStandardDeviation(edges).toFixed(2) : '?'}`;
  const means = PRESETS.map((_, preset) => mean(results.flatMap((result) => result[preset])));
  printTable([
    [title, ...PRESETS],
    ...Object.keys(patterns).map((name, index) => [name, ...results[index].map(show)]),
    ['Mean', ...means.map((value) => value.toFixed(2))],
  ]);
  return means[2];
}

function checkCalibration(): void {
  const bins = PROBABILITY_EDGES.slice(1).map((top, index) => {
    const inBin = predictions.filter(({ probability }) => probability >= PROBABILITY_EDGES[index] && probability < top);
    return {
      count: inBin.length,
      said: mean(inBin.map(({ probability }) => probability)),
      rose: mean(inBin.map(({ rose }) => rose)),
    };
  });
  const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
  printTable([
    ['Forecasts', 'Mean chance of a rise', 'Rose'],
    ...bins.map(({ count, said, rose }) => [count, percent(said), percent(rose)]),
  ]);
  const error = sum(bins.map(({ count, said, rose }) => count * Math.abs(said - rose))) / predictions.length;
  report(`Mean calibration error: ${percent(error)}`, 'at most 2%', error <= 0.02);
  const slope =
    sum(predictions.map(({ move, expectedMove }) => move * expectedMove)) /
    sum(predictions.map(({ expectedMove }) => expectedMove ** 2));
  report(`Return that followed, per unit forecast: ${slope.toFixed(2)}`, '0.8 to 1.2', Math.abs(slope - 1) <= 0.2);
}

tabulate('Tuned on', TUNING_PATTERNS);
const heldOut = tabulate('Held out', HELD_OUT_PATTERNS);
const custom = tabulate(
  'Custom inputs',
  { 'The second of three inputs foretells the move': ({ custom }) => 0.3 * (custom[1] - 100) },
  true,
);
for (const seed of seeds)
  edgeFound(
    { preset: 'trader', seed },
    plantedBars(() => 0, BARS, ++seriesMade),
    false,
  );
checkCalibration();
report(`Edge found in held-out patterns: ${heldOut.toFixed(2)}`, 'at least 0.75', heldOut >= 0.75);
report(`Edge found in a custom input: ${custom.toFixed(2)}`, 'at least 0.75', custom >= 0.75);
