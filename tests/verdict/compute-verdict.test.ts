import { linearRegression } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { RandomStream } from '../../src/core/random-stream.js';
import { computeVerdict, judge as judgeBriefly } from '../../src/verdict/compute-verdict.js';
import { ar1Calls } from '../../src/verdict/contest.js';
import { scriptedMarket } from '../support/scripted-market.js';
import { TradingRig } from '../support/trading-rig.js';

const judge = (market, options = {}) =>
  computeVerdict(scriptedMarket(market).verdictView, { resamples: 200, ...options });

describe('the finding', () => {
  test('steady skill', () => {
    const verdict = judge({ bars: 3000, accuracyAt: () => 0.62 });
    expect(verdict).toMatchObject({ finding: 'skill', notes: [] });
    expect(verdict.sentence).toMatch(
      /^The signal is \w+\. After costs it was clearly ahead of all three rivals\. Evidence of skill.*p < 0\.001\)\.$/,
    );
    expect(verdict.evidence.dieboldMariano.pValue).toBeLessThan(0.001);
    expect(verdict.evidence.deflatedSharpe.probability).toBeGreaterThan(0.99);
  });

  test('with no skill to tell of, its sentence needs no rival but buy-and-hold', () => {
    const view = scriptedMarket({ bars: 1000, accuracyAt: () => 0.4 }).verdictView;
    const barsPer = () => expect.unreachable('Only the comparison with rivals asks the calendar.');
    const short = { ...view, lastBar: 150, trading: { ...view.trading, calendar: { barsPer } } };
    const { sentence, details } = judgeBriefly(short);
    expect(sentence).toMatch(/its signals made .*, against .* for buy-and-hold\. No evidence of skill/);
    expect(details).toThrow(/Only the comparison/);
  });

  test('skill that costs eat up', () => {
    const settings = { simulator: { startBar: 1, spread: 0.01 } };
    expect(judge({ bars: 1000, accuracyAt: () => 0.6, settings }).sentence).toMatch(
      /After costs it lost money\. Evidence/,
    );
  });

  test('skill that ended', () => {
    const verdict = judge({ bars: 7800, accuracyAt: (index) => (index < 5200 ? 0.6 : 0.48) });
    expect(verdict.finding).toBe('fadedSkill');
    expect(verdict.sentence).toMatch(/\. No evidence of skill since 2010, though/);
    const years = verdict.evidence.periods.map(({ to }) => to.slice(0, 4));
    expect(years).toEqual(['1994', '1999', '2004', '2009', '2014', '2019']);
  });

  test('steady skill is seldom called faded, though the last third often fails to show it', () => {
    const verdicts = Array.from({ length: 40 }, (_, seed) => judge({ bars: 600, seed, accuracyAt: () => 0.56 }));
    expect(verdicts.filter(({ sentence }) => sentence.includes('alone do not confirm')).length).toBeGreaterThan(5);
    expect(verdicts.filter(({ finding }) => finding === 'fadedSkill').length).toBeLessThan(6);
  });

  test('one good period does not make a claim', () => {
    const verdict = judge({ bars: 3000, accuracyAt: (index) => (index < 500 ? 0.7 : 0.44) });
    expect(verdict.evidence.periods[0].adjustedPValue).toBeLessThan(0.001);
    expect(verdict.finding).toBe('noEvidence');
  });

  test('many trials raise the bar', () => {
    const market = { bars: 1000, accuracyAt: () => 0.55 };
    const [one, many] = [judge(market), judge(market, { trials: 1_000_000 })];
    expect([one.finding, many.finding]).toEqual(['skill', 'noEvidence']);
    expect(many.evidence.deflatedSharpe.probability).toBeLessThan(one.evidence.deflatedSharpe.probability);
  });
});

describe('the figures, on prices that alternate between 100 and 101', () => {
  const rig = new TradingRig({ simulator: { startBar: 1, spread: 0 } });
  for (let bar = 0; bar <= 400; bar++) rig.step({ close: 100 + (bar % 2), forecast: 100.5 });
  const { contenders, breakEvenSpread, returnByFill, excessReturn, returnsPer } = computeVerdict(
    rig.verdictView,
  ).evidence;
  const annual = (growth) => growth ** (365.25 / 400) - 1;
  const flawless = (1.01 * (102 / 101)) ** 200;

  test('the model beside its rivals', () => {
    expect(contenders.model).toMatchObject({ accuracy: 1, transactions: 801, maxDrawdown: 0 });
    expect(contenders.model.annualReturn).toBeCloseTo(annual(flawless), 8);
    expect(contenders.alwaysLong).toMatchObject({ accuracy: 0.5, totalReturn: 0, transactions: 1 });
    expect(contenders.alwaysLong.maxDrawdown).toBeCloseTo(1 / 101, 12);
    expect(contenders.repeatLastMove.accuracy).toBeCloseTo(0.5 / 400, 12);
    expect(contenders.repeatLastMove.totalReturn).toBeCloseTo((100 / 101) ** 200 * 0.99 ** 199 - 1, 10);
    expect(contenders.ar1.accuracy).toBeGreaterThan(0.99);
    expect(excessReturn.alwaysLong.estimate).toBeCloseTo(annual(flawless), 8);
    expect(returnsPer).toBe('year');
  });

  test('the Sharpe ratio of buy-and-hold', () => {
    const [middle, halfGap] = [(0.01 - 1 / 101) / 2, (0.01 + 1 / 101) / 2];
    expect(contenders.alwaysLong.sharpeRatio).toBeCloseTo((middle / halfGap) * Math.sqrt((399 / 400) * 365.25), 9);
  });

  test('it breaks even when the spread is the whole move', () => {
    expect(breakEvenSpread.againstCash).toBeCloseTo(1 / 100.5, 4);
  });

  test('a bar late it is always wrong', () => {
    expect(returnByFill.nextClose).toBeCloseTo(annual((100 / 101) ** 200 * 0.99 ** 199), 10);
  });
});

test('AR(1) calls what a regression on the bars so far predicts', () => {
  const random = new RandomStream(1, 'ar1');
  const rig = new TradingRig();
  const returns = [0];
  let close = 100;
  for (let bar = 1; bar <= 80; bar++) {
    rig.step({ close });
    returns.push(0.002 - 0.6 * returns.at(-1) + 0.01 * random.normal());
    close *= 1 + returns.at(-1);
  }
  const calls = ar1Calls(rig.verdictView, 1);
  for (let bar = 30; bar <= 80; bar++) {
    const known = returns.slice(1, bar);
    const { m, b } = linearRegression(known.slice(1).map((value, index) => [known[index], value]));
    const predicted = b + m * known.at(-1);
    // The fading memory moves the fit a little.
    if (Math.abs(predicted) > 0.0003) expect(calls[bar - 1]).toBe(Math.sign(predicted));
  }
});

describe('says so plainly', () => {
  const accuracyAt = () => 0.5;

  test.each([0, 1, 100])('with %d bars', (bars) => {
    expect(judge({ bars, accuracyAt })).toMatchObject({ finding: 'tooFewBars', evidence: null });
  });

  test.each([
    [2500, 'has not started'],
    [290, 'has only just started'],
  ])('when the simulator starts at bar %d of 300', (startBar, state) => {
    const verdict = judge({ bars: 300, accuracyAt, settings: { simulator: { startBar } } });
    expect(verdict).toMatchObject({ evidence: { firstBar: 1 }, notes: [expect.stringContaining(state)] });
  });

  test('when history is shorter than the run', () => {
    const verdict = judge({ bars: 500, accuracyAt, capacity: 150 });
    expect(verdict).toMatchObject({ notes: [expect.stringContaining('before 351')], evidence: { returnsPer: 'span' } });
    expect(verdict.evidence.contenders.model.annualReturn).toBeNull();
  });

  test('when costs were changed during the run', () => {
    const rig = scriptedMarket({ bars: 200, accuracyAt });
    rig.configure({ simulator: { startBar: 1, fixedFee: 5 } });
    expect(computeVerdict(rig.verdictView).notes).toEqual([expect.stringContaining('present settings')]);
  });

  test('on flat prices', () => {
    const rig = new TradingRig({ simulator: { startBar: 1 } });
    rig.run(Array(200).fill({ forecast: 100 }));
    expect(computeVerdict(rig.verdictView)).toMatchObject({
      finding: 'noEvidence',
      sentence: expect.stringContaining('too seldom'),
      notes: [expect.stringContaining('the open only repeats')],
      evidence: {
        pesaranTimmermann: null,
        dieboldMariano: null,
        deflatedSharpe: null,
        contenders: { model: { sharpeRatio: null } },
      },
    });
  });

  test('on a bad option', () => {
    const view = new TradingRig().verdictView;
    expect(() => computeVerdict(view, { trails: 3 })).toThrow(/"trails".*trials/);
    expect(() => computeVerdict(view, { level: 5 })).toThrow(expect.objectContaining({ code: 'USAGE_INVALID_OPTION' }));
  });
});

describe('notes on the bars', () => {
  const notesOf = (barAt) => {
    const rig = new TradingRig({ simulator: { startBar: 1 } });
    for (let index = 0; index < 200; index++) rig.step({ open: 6.5, close: 6 + (index % 2), ...barAt(index) });
    return computeVerdict(rig.verdictView).notes;
  };
  const seconds = (index) => 1_600_000_000 + 86_400 * index;

  test('forecasts that are too large to trade', () => {
    const forecast = (index) => (index < 100 ? 6.5 : 8);
    expect(notesOf((index) => ({ time: 1000 * seconds(index), forecast: forecast(index) }))).toEqual([
      expect.stringMatching(/^In 50% of bars the forecast change was above/),
    ]);
  });

  test('times in seconds', () => {
    expect(notesOf((index) => ({ time: seconds(index), forecast: 6.5 }))).toEqual([
      expect.stringContaining('epoch seconds'),
    ]);
  });
});
