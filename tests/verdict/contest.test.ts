import { describe, expect, test } from 'vitest';
import { Model } from '../../src/model/model.js';
import { glanceCards } from '../../src/report/figures/glance.js';
import { computeVerdict } from '../../src/verdict/compute-verdict.js';
import { Contest } from '../../src/verdict/contest.js';
import { dailyBars } from '../support/bars.js';
import { smallSettings, stepAll } from '../support/snapshots.js';
import { TradingRig } from '../support/trading-rig.js';

test('rivals keep to the rules that held at each bar', () => {
  const rig = new TradingRig({ simulator: { startBar: 1 } });
  const fall = () => rig.step({ close: 100 - rig.history.lastBar, forecast: 100 });
  for (const settings of [{}, { signals: { allowShort: false } }, { sizing: { enabled: true, maxExposure: 0.5 } }]) {
    rig.configure(settings);
    fall();
    fall();
  }
  rig.configure({ signals: { allowShort: false } });
  expect(new Contest(rig.verdictView, 1).contenders.repeatLastMove.exposures).toEqual([0, -1, 0, 0, -0.5, -0.5]);
});

test.each(['close', 'bidAsk', 'nextOpen', 'nextClose'])(
  'sized advice replays as it was traded, filled at %s',
  (fill) => {
    const simulator = { startBar: 40, fill, fixedFee: 1 };
    const model = new Model(smallSettings({ preset: 'trader', simulator, sizing: { volatilityTarget: 0.1 } }));
    stepAll(
      model,
      dailyBars(250, { momentum: 0.6 }).map((bar) => ({ ...bar, bid: bar.close - 0.01, ask: bar.close + 0.02 })),
    );
    const { wealth, exposures } = new Contest(model.verdictView, 40).contenders.model;
    expect(new Set(exposures.filter((exposure) => !Number.isInteger(exposure))).size).toBeGreaterThan(2);
    expect(wealth.slice(1)).toEqual(
      model
        .history('simulator.wealth')
        .slice(1)
        .map(({ value }) => value),
    );
  },
);

describe('beside neutral', () => {
  const bars = dailyBars(400, { first: 1000 });

  /** The advice is written over whatever the paper trader made of the forecast. */
  function judge(sizing, exposureAt) {
    const rig = new TradingRig({ sizing, simulator: { startBar: 1 } });
    for (const [index, bar] of bars.entries()) {
      rig.step({ ...bar, open: bar.open + 0.01, forecast: bar.close + (index % 3) - 1 });
      rig.set({ standingSignal: exposureAt(index) });
    }
    const verdict = computeVerdict(rig.verdictView, { resamples: 200 });
    return { ...verdict, card: glanceCards({ position: 'cash' }, verdict)[1] };
  }
  const willRise = (index) => bars[index + 1]?.close > bars[index].close;

  test('a model that simply held is not behind holding', () => {
    const { sentence, evidence, card } = judge({ enabled: true }, () => 1);
    expect(sentence).toMatch(/^Hold 100%\. The advice never left neutral \(holding 100%\)\. No evidence/);
    expect(evidence.neutral).toMatchObject({ awayShare: 0, excessReturn: { estimate: 0, low: 0, high: 0 } });
    expect(card).toMatchObject({ answer: 'It simply held' });
    expect(judge({}, () => 1)).toMatchObject({ evidence: { neutral: null }, card: { answer: 'It simply held' } });
  });

  test('staying out is the benchmark of one who would', () => {
    expect(judge({ enabled: true, neutral: 0 }, () => 0).card).toMatchObject({
      answer: 'It simply stayed out',
    });
    const { sentence, card } = judge({ enabled: true, neutral: 0 }, (index) => (willRise(index) ? 0 : 1));
    expect(sentence).toMatch(
      /left neutral \(staying out\) in \d+% of the bars, and after costs earned [\d.]+ points a year less than staying there\. /,
    );
    expect(card.answer).toBe('No');
  });

  test('half is bought once and kept, and a short visit elsewhere is within luck', () => {
    const { sentence, evidence } = judge({ enabled: true, maxExposure: 0.5 }, (index) => (index >= 8 ? 0.5 : 0.4));
    expect(evidence.neutral).toMatchObject({ exposure: 0.5, awayShare: 0.02, transactions: 1 });
    expect(evidence.neutral.totalReturn).toBeCloseTo((bars[399].close / (1.00005 * bars[0].close) - 1) / 2, 12);
    expect(sentence).toMatch(/in 2% of the bars.*which is within luck\. /);
  });
});

test("a model's own costs and limit hold for its rivals, and give way to a spread that is tried", () => {
  const securities = { X: { spread: 0.02, maxWeight: 0.5 } };
  const rig = new TradingRig({ securities, sizing: { enabled: true }, simulator: { startBar: 1 } });
  rig.run(Array(3).fill({ forecast: 100 }));
  const contest = new Contest(rig.verdictView, 1);
  expect(contest.neutral.wealth.at(-1)).toBeCloseTo(50_000 + 50_000 / 1.01, 6);
  expect(contest.trade(contest.neutral, { spread: 0 }).wealth.at(-1)).toBe(100_000);
});
