import { describe, expect, test } from 'vitest';
import { Model, Portfolio } from '../../src/index.js';
import { formatFinding } from '../../src/report/text/format-verdict.js';
import { computeVerdict } from '../../src/verdict/compute-verdict.js';
import { dailyBars } from '../support/bars.js';
import { BAR_FORMS, bouncingBars } from '../support/bouncing-bars.js';
import { scriptedMarket } from '../support/scripted-market.js';
import { TradingRig } from '../support/trading-rig.js';

const verdictOf = (rig) => computeVerdict(rig.verdictView, { resamples: 100 });
const codesOf = ({ cautions }) => cautions.map(({ code }) => code);

/** It always calls the last move back. */
function contrarian(bars, simulator = {}) {
  const rig = new TradingRig({ simulator: { startBar: 1, ...simulator } });
  rig.run(bars.map((bar, index) => ({ ...bar, forecast: bars[index - 1]?.close ?? bar.close })));
  return verdictOf(rig);
}

describe('a bounce between bid and ask', () => {
  const bars = bouncingBars(1000, { spread: 0.02 });

  test.each(Object.keys(BAR_FORMS))('%s is not passed off as profit', (form) => {
    const verdict = contrarian(BAR_FORMS[form](bars));
    expect(verdict.evidence.contenders.model.totalReturn).toBeGreaterThan(10);
    expect(codesOf(verdict)).toEqual(['COSTS_TOO_LOW', 'NEEDS_THE_CLOSE']);
    for (const { message } of verdict.cautions) expect(verdict.sentence).toContain(message);
    expect(verdict.sentence).not.toMatch(/was clearly ahead|after costs/);
  });

  test('the caution gives the return at the quotes, and goes once they are paid', () => {
    const paid = contrarian(bars, { fill: 'bidAsk' });
    const { annualReturn } = paid.evidence.contenders.model;
    expect(annualReturn).toBeLessThan(-0.5);
    expect(paid.evidence.returnByFill.close).toBeCloseTo(annualReturn, 12);
    expect(paid.cautions).toEqual([]);
    expect(contrarian(bars).cautions[0].message).toContain(
      `spread of 2%, but only 0.01% was simulated. At that spread the return is ${(100 * annualReturn).toFixed(1)}% a year`,
    );
  });

  test.each([{ spread: 0.02 }, { spread: 0.01, slippage: 0.005 }, { costUnit: 'points', spread: 40 }])(
    'costs of %o cover it',
    (costs) => expect(contrarian(bars, costs).cautions).toEqual([]),
  );

  test('with closes alone, the note does not explain the collapse at the next open away', () => {
    const { notes } = contrarian(BAR_FORMS['as closes alone'](bars));
    expect(notes).toEqual([expect.stringContaining('a fill at the next known price')]);
  });
});

test('a cent on a $3 stock is a spread of a third of a percent', () => {
  const bars = dailyBars(120, { first: 3 });
  const expected = (100 * bars.reduce((sum, { close }) => sum + 0.01 / close, 0)) / bars.length;
  expect(contrarian(bars).cautions[0].message).toContain(
    `One tick of the price is a spread of ${Number(expected.toPrecision(3))}%`,
  );
});

describe('a true reversal', () => {
  const bars = bouncingBars(2000, { reversal: 0.4, overnight: 0.1 });

  test('that is still there at the next open gets no caution', () => {
    const verdict = contrarian(BAR_FORMS['with opens, highs and lows'](bars));
    expect(verdict).toMatchObject({ finding: 'skill', cautions: [] });
  });

  test.each(['close', 'nextOpen'])('is judged a bar late if the opens are filler, with fills at %s', (fill) => {
    const { cautions } = contrarian(BAR_FORMS['with opens that repeat the close before'](bars), { fill });
    expect(cautions).toEqual([{ code: 'NEEDS_THE_CLOSE', message: expect.stringMatching(/a bar late\.$/) }]);
  });
});

test('a profit that is luck seldom needs the close', () => {
  const verdicts = Array.from({ length: 40 }, (_, seed) =>
    contrarian(BAR_FORMS['as closes alone'](bouncingBars(200, { seed }))),
  );
  expect(verdicts.filter((verdict) => codesOf(verdict).includes('NEEDS_THE_CLOSE')).length).toBeLessThan(6);
});

describe('ruin', () => {
  function ruined(bars, capacity = undefined) {
    const rig = new TradingRig({ simulator: { startBar: 1 } }, capacity);
    // A short gains 9% at each of 30 bars, and then the price goes up a thousandfold.
    const closeAt = (index) => 100.123 * (index < 30 ? 0.91 ** index : 1000 + Math.sin(index));
    for (let index = 0; index < bars; index++) rig.step({ close: closeAt(index), forecast: 0.99 * closeAt(index) });
    return verdictOf(rig);
  }

  test('is said first, and has no Sharpe ratio', () => {
    const verdict = ruined(200);
    expect(verdict.sentence).toMatch(/^The account was ruined on 2021-02-03/);
    expect(formatFinding(verdict)).toMatch(/^(Verdict: )?The account was ruined/);
    expect(verdict.evidence).toMatchObject({ deflatedSharpe: null, contenders: { model: { sharpeRatio: null } } });
  });

  test('is said with too few bars for a verdict, and after it has left history', () => {
    expect(ruined(40)).toMatchObject({ finding: 'tooFewBars', cautions: [{ code: 'RUINED' }] });
    expect(ruined(300, 150).cautions[0].message).toContain('ruined at bar 31');
  });
});

describe('the virtual market', () => {
  const cautionWith = ({ tradesAt = () => true, forecastAt = () => 1.001, bars = 400 }) => {
    const rig = new TradingRig();
    rig.run(
      dailyBars(bars, { first: 1000 }).map((bar, index) => ({ ...bar, forecast: bar.close * forecastAt(index) })),
    );
    const auction = { agents: 200, tickSize: 'auto', volumes: [{ at: (bar) => Number(tradesAt(bar)) }] };
    const { cautions, notes } = computeVerdict({ ...rig.verdictView, auction }, { resamples: 100 });
    expect(notes.join()).not.toContain('tick');
    return cautions.find(({ code }) => code === 'MARKET_STALLED')?.message;
  };

  test.each([
    [{ tradesAt: (bar) => bar % 2 === 0 }, 'stalled: it traded in only 50% of the bars'],
    [{ tradesAt: (bar) => bar <= 320 }, 'stalled: it traded in only 20% of the last 100 bars'],
    [{ forecastAt: () => 6.19, bars: 5 }, 'strayed: its price is +519.0% from the close'],
    [{ forecastAt: (index) => (index < 100 ? 2 : 1) }, 'strayed: in 25% of the bars'],
  ])('case %# has a caution with a remedy', (market, text) => {
    expect(cautionWith(market)).toContain(text);
    expect(cautionWith(market)).toContain('2000 or more agents');
  });

  test('has none while it trades near the close, or is not the forecast', () => {
    expect(cautionWith({ tradesAt: (bar) => bar % 10 > 0 })).toBeUndefined();
    expect(verdictOf(scriptedMarket({ bars: 200, accuracyAt: () => 0.5 })).cautions).toEqual([]);
  });
});

describe('a warm-up', () => {
  /** The price halves at the 50th bar. */
  const barsOf = (count, days) =>
    Array.from({ length: count }, (_, at) => ({ time: Date.UTC(2001, 0, 1 + days * at), close: at < 49 ? 100 : 50 }));
  const messageOf = (subject, steps) => {
    for (const step of steps) subject.step(step);
    return subject.verdict().cautions.find(({ code }) => code === 'LONG_WARM_UP')?.message;
  };
  const small = { preset: 'trader', seed: 1, population: { size: 20 } };

  test('of eight years is a caution that tells of the crash in it, even with too few bars', () => {
    const bars = barsOf(125, 30);
    const told = 'took 8.1 years, or 80% of the bars. No figure covers 2001-01-01 to 2009-02-18, in which';
    expect(messageOf(new Model(small), bars)).toContain(`${told} the price fell 50%.`);
    const steps = bars.map((bar) => ({ A: bar, B: { ...bar, close: 10 } }));
    expect(messageOf(new Portfolio(['A', 'B'], small), steps)).toContain(`${told} equal weights fell 25%.`);
  });

  test('of most of the bars is one too', () => {
    expect(messageOf(new Model({ ...small, warmUpBars: 240 }), barsOf(400, 1))).toContain('took 60% of the bars');
  });

  test('of the usual days, or up to a chosen start, is none', () => {
    expect(messageOf(new Model(small), barsOf(201, 1))).toBeUndefined();
    expect(messageOf(new Model({ ...small, start: '2010-01-01' }), barsOf(125, 30))).toBeUndefined();
  });
});
