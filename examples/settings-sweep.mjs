// node examples/settings-sweep.mjs QUOTES.csv
// The best of many settings looks better than it is. So choose on the earlier bars, and judge on the later ones.
import { Model } from 'adaptive-market';
import { readQuotes, runBatch } from 'adaptive-market/node';

const file = process.argv[2];
const { bars } = await readQuotes(file);
const settings = { preset: 'investor', seed: 1, simulator: { spread: 0.0004 } };

const { rows, summary, failures } = await runBatch({
  files: file,
  settings,
  grid: { 'sizing.rebalance': ['week', 'month'], 'sizing.volatilityTarget': [0.1, 0.2] },
  runs: 3,
  bars: Math.floor(bars.length / 2),
  series: ['simulator.sharpeRatio'],
});
if (failures.length > 0) throw new Error(failures[0].message);

const lastSweptBar = rows[0].bar;
console.log(`Sharpe ratio up to bar ${lastSweptBar}, across seeds:`);
for (const { grid, mean, standardDeviation } of summary)
  console.log(`  ${JSON.stringify(grid)} ${mean.toFixed(4)} ± ${standardDeviation.toFixed(4)}`);
const { grid: best } = summary.reduce((one, other) => (other.mean > one.mean ? other : one));
console.log(`Chosen: ${JSON.stringify(best)}`);

// The verdict covers the bars from the simulator's start. They had no say in the choice, so this counts as one trial.
const model = new Model({
  ...settings,
  sizing: { rebalance: best['sizing.rebalance'], volatilityTarget: best['sizing.volatilityTarget'] },
  simulator: { ...settings.simulator, startBar: lastSweptBar },
});
await model.run(bars);
const { sentence, notes, evidence } = model.verdict({ trials: 1 });
console.log(`Judged from bar: ${evidence?.firstBar}`);
console.log(sentence, ...notes);
