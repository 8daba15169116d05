import { EMA, MFI, RSI, SMA, StochasticOscillator } from 'trading-signals';
import { describe, expect, it } from 'vitest';
import { completeQuote } from '../../../src/forecast/bar-record.js';
import { ReferenceEvaluator } from '../../../src/genome/evaluation/reference-evaluator.js';
import { BUILT_IN_GENES } from '../../../src/genome/gene-set.js';
import { GeneInputs } from '../../../src/genome/inputs/gene-inputs.js';
import { MARKET_ORDER } from '../../../src/genome/layout.js';
import { dailyBars } from '../../support/bars.js';
import { deviation, mean, shareOf, sum, times } from '../../support/engine.js';
import { genomeRig } from '../../support/genomes.js';

const { graph, nodeOf } = genomeRig();
const typeOf = (name) => BUILT_IN_GENES.find((gene) => gene.name === name).returns;
const rootOf = (text) => (/^\d/.test(text) ? 'Bars' : text.match(/[^\s()]+/)[0]);

/** Gene inputs with an agent that is 30% long and 5% up, and the value of an expression on them. */
function market() {
  const inputs = new GeneInputs(1, 0.2);
  inputs.agent = { slot: 0, position: () => 0.3, recentReturn: () => 0.05 };
  const evaluator = new ReferenceEvaluator(graph, inputs);
  return {
    inputs,
    push: (real, virtual = real) => inputs.push(real.time, completeQuote(real), completeQuote(virtual), real.custom),
    read: (text) => evaluator.value(nodeOf(text, typeOf(rootOf(text)))),
  };
}

/** Monday to Thursday. */
function fourBars() {
  const rig = market();
  const real = [
    { open: 9, high: 11, low: 8, close: 10, volume: 100, custom: [1, 40, 0] },
    { open: 11, high: 15, low: 9, close: 14, volume: 400, custom: [2, -10, 0], bid: 13, ask: 14.5 },
    { open: 13, high: 13, low: 7, close: 8, volume: 50, custom: [3, 30, 0] },
    { open: 9, high: 13, low: 9, close: 12, volume: 150, custom: [4, 10, 0], bid: 11.7, ask: 12.3 },
  ];
  for (const [day, bar] of real.entries())
    rig.push({ time: Date.UTC(2024, 0, 1 + day), ...bar }, { close: [20, 22, 25, 24][day], volume: 7 + day });
  return rig;
}

const [YES, NO] = ['IsThu', 'IsMon'];
const choices = (gene, first, second, firstValue, secondValue) => ({
  [`(${gene} ${YES} ${first} ${second})`]: firstValue,
  [`(${gene} ${NO} ${first} ${second})`]: secondValue,
});

/** On the four bars above. */
const BY_HAND = {
  CurPos: 0.3,
  InvPos: -0.3,
  Return: 0.05,
  LevUnit: 0.2,
  FullLev: 1,
  Rmarket: 0,
  Vmarket: 1,
  Long: 1,
  Short: -1,
  Cash: 0,
  Bar: 1,
  17: 17,
  MktOrder: MARKET_ORDER,
  ...Object.fromEntries(times(10, (digit) => [`Digit${digit}`, digit])),
  '(roc Bar Bar)': 0.5,
  '(roc 2 2)': -0.2,
  '(roc 250 250)': 0,
  '(abs (roc 2 2))': 0.2,
  '(scale (roc 2 2))': -0.2 / (3 * deviation([Math.log(1.4), Math.log(8 / 14), Math.log(1.5), ...times(47, () => 0)])),
  '(scale (roc Bar Bar))': 1,
  '(open 2 Rmarket)': 13,
  '(high 3 Rmarket)': 15,
  '(low 2 Rmarket)': 7,
  '(close Bar Rmarket)': 12,
  '(close 2 Vmarket)': 25,
  '(close 250 Rmarket)': 10,
  '(bid 3 Rmarket)': 13,
  '(bid 2 Rmarket)': 8,
  '(ask Bar Rmarket)': 12.3,
  '(ask 2 Rmarket)': 8,
  '(average 3 Rmarket)': 34 / 3,
  '(average 6 Rmarket)': 64 / 6,
  '(min 3 Rmarket)': 8,
  '(min 3 Vmarket)': 22,
  '(max 2 Rmarket)': 12,
  '(max 3 Rmarket)': 14,
  '(volume 3 Rmarket)': 400,
  '(volume Bar Vmarket)': 10,
  '(avgvol 3 Rmarket)': 200,
  '(minvol 4 Rmarket)': 50,
  '(maxvol 4 Rmarket)': 400,
  '(custom 2 Digit0 Digit0)': 3,
  '(custom 2 Digit1 Digit3)': 30,
  '(avgcustom 3 Digit0 Digit1)': 10,
  '(mincustom 3 Digit0 Digit1)': -10,
  '(maxcustom 3 Digit0 Digit4)': 30,
  '(>_quote (close 1 Rmarket) (close 2 Rmarket))': 1,
  '(>_quote (open 2 Rmarket) (high 2 Rmarket))': 0,
  '(>_volume (volume 1 Rmarket) (volume 2 Rmarket))': 1,
  '(>_volume (volume 1 Rmarket) (volume 3 Rmarket))': 0,
  '(>_custom (custom 1 Digit0 Digit0) (custom 2 Digit0 Digit0))': 1,
  '(>_custom (custom 1 Digit0 Digit1) (custom 2 Digit0 Digit1))': 0,
  '(>_change (barrange 1) Return)': 1,
  '(>_change Return (barrange 1))': 0,
  '(spread Rmarket)': 0.05,
  '(spread Vmarket)': 0,
  '(barrange 2)': 0.75,
  '(change_qt (close 1 Rmarket) (close 2 Rmarket))': 0.5,
  '(change_vo (volume 2 Rmarket) (volume 3 Rmarket))': -0.875,
  '(change_cu (custom 1 Digit0 Digit1) (custom 3 Digit0 Digit1))': -2,
  '(change_cu (custom 1 Digit0 Digit1) (custom 1 Digit0 Digit2))': 0,
  '(+_lag 3 Bar)': 4,
  '(+_lag 200 100)': 250,
  '(+_lev LevUnit LevUnit)': 0.4,
  '(+_lev FullLev LevUnit)': 1,
  '(* Return 3 Short)': -0.15,
  '(dir 2 Rmarket)': 0,
  '(dir 3 Rmarket)': 1,
  '(isupbar 2 Rmarket)': 0,
  '(isupbar 3 Rmarket)': 1,
  '(isupbar 4 Rmarket)': 0,
  '(upbars 3 2 Rmarket)': 1,
  '(upbars 2 2 Rmarket)': 0,
  '(bsmin 4 Rmarket)': 2,
  '(bsmin 9 Vmarket)': 4,
  '(bsmax 4 Rmarket)': 3,
  '(bsmax 2 Rmarket)': 1,
  '(pos Short LevUnit)': -0.2,
  '(addpos Short LevUnit)': 0.1,
  '(lim (close 1 Rmarket) (close 2 Rmarket) 3 Short)': 13.2,
  '(lim (close 1 Rmarket) (close 2 Rmarket) 3 Cash)': 12,
  '(mrlim Rmarket 3)': 11.5,
  '(tflim Rmarket 2)': 11,
  '(tflim Vmarket 2)': 25,
  [`(and ${YES} ${YES})`]: 1,
  [`(and ${YES} ${NO})`]: 0,
  [`(and ${NO} ${YES})`]: 0,
  [`(or ${NO} ${YES})`]: 1,
  [`(or ${YES} ${NO})`]: 1,
  [`(or ${NO} ${NO})`]: 0,
  [`(not ${NO})`]: 1,
  [`(not ${YES})`]: 0,
  ...choices('if_quote', '(low 1 Rmarket)', '(high 1 Rmarket)', 9, 13),
  ...choices('if_lag', '5', '7', 5, 7),
  ...choices('if_change', 'Return', '(barrange 2)', 0.05, 0.75),
  ...choices('if_bool', NO, YES, 0, 1),
  ...choices('if_market', 'Vmarket', 'Rmarket', 1, 0),
  ...choices('if_dir', 'Short', 'Long', -1, 1),
  ...choices('if_limit', '(tflim Rmarket 2)', 'MktOrder', 11, MARKET_ORDER),
  ...choices('if_lev', 'LevUnit', 'FullLev', 0.2, 1),
  ...choices('if_pos', 'CurPos', 'InvPos', 0.3, -0.3),
  ...choices('if_volume', '(volume 1 Rmarket)', '(volume 2 Rmarket)', 150, 50),
  ...choices('if_custom', '(custom 1 Digit0 Digit0)', '(custom 1 Digit0 Digit1)', 4, 10),
};

const closes = (bars) => bars.map(({ close }) => close);
const lastOf = (indicator, values) => values.map((value) => indicator.add(value)).at(-1);
const strength = (bars, window) => lastOf(new RSI(window, SMA), closes(bars.slice(-window - 1)));
const flow = (bars, window) => {
  const indicator = new MFI(window);
  return lastOf(indicator, bars.slice(-window - 1));
};
function stochasticLead(bars, window) {
  const oscillator = new StochasticOscillator({ kPeriod: window, kSlowingPeriod: 1, dPeriod: 3 });
  const { stochK, stochD } = lastOf(oscillator, bars.slice(-window - 2));
  return stochK - stochD;
}
const logReturns = (bars) => bars.slice(1).map(({ close }, index) => Math.log(close / bars[index].close));

/** From the bars so far and the window, which is the lag plus 9. All but volatility are by trading-signals. */
const INDICATORS = {
  ema: (bars, window) => lastOf(new EMA(window), closes(bars.slice(-window))),
  volat: (bars, window) => deviation(logReturns(bars.slice(-window - 1))),
  'rsi>=80': (bars, window) => strength(bars, window) >= 80,
  'rsi<=20': (bars, window) => strength(bars, window) <= 20,
  'mfi>=80': (bars, window) => flow(bars, window) >= 80,
  'mfi<=20': (bars, window) => flow(bars, window) <= 20,
  'sk>sd': (bars, window) => stochasticLead(bars, window) > 0,
  'sk<sd': (bars, window) => stochasticLead(bars, window) < 0,
};

const tested = new Set();
/** `it.each` over gene names or expressions, noting the genes that have a test. */
function eachGene(texts, title, test) {
  for (const text of texts) tested.add(rootOf(text));
  it.each(texts)(title, test);
}

describe('on four bars', () => {
  const { read, inputs } = fourBars();
  eachGene(Object.keys(BY_HAND), '%s has the value worked out by hand', (text) => {
    expect(read(text)).toBeCloseTo(BY_HAND[text], 12);
  });

  const long = '(advice (addpos Long FullLev) (tflim Rmarket 2))';
  const ADVICE = {
    [long]: [1, 11],
    [`(if_advice ${YES} ${long} (advice InvPos MktOrder))`]: [1, 11],
    [`(if_advice ${NO} ${long} (advice InvPos MktOrder))`]: [-0.3, MARKET_ORDER],
  };
  eachGene(Object.keys(ADVICE), '%s gives a position within ±1 and a limit', (text) => {
    const columns = { genome: [nodeOf(text)], desiredPosition: [], advisedLimit: [] };
    new ReferenceEvaluator(graph, inputs).advise(columns);
    expect([...columns.desiredPosition, ...columns.advisedLimit]).toEqual(ADVICE[text]);
  });
});

describe('on 700 bars', () => {
  const real = dailyBars(700, { momentum: 0.5, decimals: 6 });
  const virtual = dailyBars(700, { seed: 2, momentum: 0.5, decimals: 6 });

  eachGene(Object.keys(INDICATORS), '%s agrees with an independent calculation', (gene) => {
    const { push, read } = market();
    const expected = [];
    const found = [];
    for (let count = 1; count <= 700; count++) {
      push(real[count - 1], virtual[count - 1]);
      if (count < 262) continue;
      const [name, bars] = count % 2 ? ['Rmarket', real] : ['Vmarket', virtual];
      for (const lag of count % 73 === 0 ? [1, 250, 40] : [1 + (count % 5)]) {
        expected.push(Number(INDICATORS[gene](bars.slice(0, count), lag + 9)));
        found.push(read(`(${gene} ${lag} ${name})`));
      }
    }
    expect(found).toEqual(expected.map((value) => expect.closeTo(value, 10)));
    expect(new Set(expected).size).toBeGreaterThan(1);
  });

  const { push, read, inputs } = market();
  for (const [index, bar] of real.entries()) push(bar, { close: 1000 * (1 + 0.02 * (index % 2)) });
  const drawsOf = (gene) =>
    times(8000, (slot) => {
      inputs.agent.slot = slot;
      return read(gene);
    });

  eachGene(['EMA10', 'EMA20', 'EMA50', 'EMA100', 'EMA200'], '%s agrees with trading-signals', (gene) => {
    expect(read(gene)).toBeCloseTo(lastOf(new EMA(Number(gene.slice(3))), closes(real)), 9);
  });

  eachGene(['RndPos'], '%s is uniform from −1 to 1, and drawn once for each agent and bar', (gene) => {
    const draws = drawsOf(gene);
    expect(draws.every((position) => Math.abs(position) < 1)).toBe(true);
    expect(Math.abs(mean(draws))).toBeLessThan(0.025);
    expect(Math.abs(deviation(draws) - Math.sqrt(1 / 3))).toBeLessThan(0.012);
    expect(read(gene)).toBe(draws.at(-1));
    const other = fourBars();
    expect(other.read(gene)).not.toBe(draws[0]);
  });

  eachGene(['RndLim'], "%s is normal around either market's close, with 3.5 times its volatility", (gene) => {
    const draws = drawsOf(gene);
    expect(Math.abs(shareOf(draws, (limit) => limit > 600) - 0.5)).toBeLessThan(0.025);
    const markets = [
      [draws.filter((limit) => limit <= 600), real.at(-1).close, deviation(logReturns(real.slice(-51)))],
      [draws.filter((limit) => limit > 600), 1020, Math.log(1.02) * Math.sqrt(50 / 49)],
    ];
    for (const [limits, close, volatility] of markets) {
      const scores = limits.map((limit) => (limit / close - 1) / (3.5 * volatility));
      expect(Math.abs(mean(scores))).toBeLessThan(0.06);
      expect(Math.abs(deviation(scores) - 1)).toBeLessThan(0.05);
    }
  });
});

const WEEKDAYS = ['IsMon', 'IsTue', 'IsWed', 'IsThu', 'IsFri'];
eachGene(WEEKDAYS, '%s holds on that day alone, before 1970 too', (gene) => {
  const { push, read } = market();
  const week = times(7, (day) => {
    // 2 January 1950 was a Monday.
    push({ time: Date.UTC(1950, 0, 2 + day, 23, 59), close: 1 });
    return read(gene);
  });
  expect([sum(week), week.indexOf(1)]).toEqual([1, WEEKDAYS.indexOf(gene)]);
});

it('finds no signal in a flat market, and gives 0 for inputs that the bars lack', () => {
  const { push, read } = market();
  for (let time = 0; time < 30; time++) push({ time, close: 0.1, volume: 5 });
  for (const gene of ['dir', 'isupbar', 'volat', 'rsi>=80', 'rsi<=20', 'mfi>=80', 'mfi<=20', 'sk>sd', 'sk<sd'])
    expect(read(`(${gene} 3 Rmarket)`), gene).toBe(0);
  expect(['average', 'ema', 'bsmin'].map((gene) => read(`(${gene} 3 Rmarket)`))).toEqual([0.1, 0.1, 1]);
  expect(read('(avgcustom 3 Digit1 Digit2)')).toBe(0);
});

describe('the position genes', () => {
  const bars = dailyBars(300, { seed: 5 }).map((bar, index) => ({
    ...bar,
    open: bar.open * 1.001,
    custom: [index % 3, bar.volume],
  }));
  const { push, read, inputs } = market();
  for (const bar of bars) push(bar);
  for (let lag = 20; lag > 0; lag--) inputs.leads.push(lag / 1000);
  inputs.peers = { meanTrend: () => 0.1, returnRank: () => 0.2, riskRank: () => 0.3 };
  const last = (count, field) => bars.slice(-count).map((bar) => bar[field]);
  const returns = logReturns(bars);
  const unit = 3 * deviation(returns.slice(-50));
  const rootMeanSquare = (values) => Math.sqrt(mean(values.map((value) => value * value)));
  const ranges = (count) => mean(last(count, 'high')) - mean(last(count, 'low'));
  const [lowest, highest] = [Math.min(...last(5, 'low')), Math.max(...last(5, 'high'))];
  const volumes = last(61, 'volume');
  const expected = {
    '(move 3)': returns.at(-3) / unit,
    '(trend 9)': sum(returns.slice(-9)) / (3 * unit),
    '(place 5)': (2 * (bars.at(-1).close - lowest)) / (highest - lowest) - 1,
    '(opengap 2)': 0.001 / (unit / 2),
    '(unrest 10)': rootMeanSquare(returns.slice(-10)) / rootMeanSquare(returns.slice(-250)) - 1,
    '(width 5)': ranges(5) / ranges(60) - 1,
    '(activity 5)': mean(last(5, 'volume')) / mean(last(60, 'volume')) - 1,
    '(level 1 1)': (2 - 1) / (3 * Math.sqrt(2 / 3)),
    '(shift 4 2)':
      (volumes.at(-1) - volumes.at(-5)) / (6 * rootMeanSquare(volumes.slice(1).map((now, at) => now - volumes[at]))),
    '(lead 2)': 0.002 / unit,
    '(groupmove 1)': 0.1,
    '(rank 1)': 0.2,
    '(riskrank 1)': 0.3,
    '(side_pos (>_pos (rank 1) (riskrank 1)))': -1,
    '(>_pos (rank 1) (groupmove 1))': 1,
    '(*_pos (rank 1) (riskrank 1))': 0.06,
    '(sharp_pos (groupmove 1))': 0.8,
    '(sharp_pos (rank 1))': 1,
  };
  eachGene(Object.keys(expected), '%s is as described', (text) => expect(read(text)).toBeCloseTo(expected[text], 9));

  const daysWhere = (text, times) => {
    const rig = market();
    return times.flatMap((time) => {
      rig.push({ time, close: 1 });
      return rig.read(text) ? [new Date(time).toISOString().slice(5, 13)] : [];
    });
  };
  eachGene(['(hours 23 2)'], '%s holds across midnight, before 1970 too', (text) => {
    const hours = times(24, (hour) => Date.UTC(1950, 0, 2, 12 + hour, 30));
    expect(daysWhere(text, hours)).toEqual(['01-02T23', '01-03T00']);
  });
  eachGene(['(monthturn 3 2)'], '%s knows the length of each month', (text) => {
    const days = times(60, (day) => Date.UTC(2024, 1, 10 + day));
    expect(daysWhere(text, days).map((day) => day.slice(0, 5))).toEqual([
      '02-28',
      '02-29',
      '03-01',
      '03-30',
      '03-31',
      '04-01',
    ]);
  });
});

describe('the slow genes', () => {
  /** Up and down by 1% in turn, but twice up at every tenth weekday, so that risk is 1% throughout. */
  const moveOn = (day) => (day % 2 === 0 || day % 10 === 9 ? 0.01 : -0.01);
  const weekday = (day) => Date.UTC(2001, 0, 1 + 7 * Math.floor(day / 5) + (day % 5));
  let close = 100;
  const bars = times(1500, (day) => {
    close *= 1 + moveOn(day);
    return { time: weekday(day), close, custom: [0.04, 1 + (day % 4)] };
  });
  const readAfter = (given) => {
    const rig = market();
    rig.inputs.peers = { leadOver: () => 3, inputRank: (index) => index / 4 };
    for (const bar of given) rig.push(bar);
    return rig.read;
  };
  const read = readAfter(bars);
  const movesOf = (days, skipped) => sum(times(days, (back) => 100 * moveOn(1499 - skipped - back)));
  const spread = Math.sqrt(1.25);
  const expected = {
    '(slowtrend 40 1)': 8 / (2 * Math.sqrt(40)),
    '(slowtrend 13 4)': movesOf(13, 3) / (2 * Math.sqrt(13)),
    '(slowlead 9)': 0.5,
    '(longtrend 2 2)': expect.toBeOneOf([8, 10].map((moves) => expect.closeTo(moves / (2 * Math.sqrt(42)), 9))),
    slowunrest: 0,
    '(inputyield 21 1)': 0.04 / (0.01 * Math.sqrt(261)),
    '(inputsize 2 2)': 3.5 / (2 * Math.sqrt(7.5)),
    '(inputexcess 2 2)': 1 / (2 * spread),
    '(inputtrend 2 2)': 2 / (2 * spread),
    '(inputrank 2)': 0.25,
  };
  eachGene(Object.keys(expected), '%s is as described', (text) =>
    expect(read(text)).toEqual(typeof expected[text] === 'number' ? expect.closeTo(expected[text], 9) : expected[text]),
  );

  it('count days by the calendar, so that more bars in a day change nothing', () => {
    const hourly = bars.flatMap((bar, day) => [
      { ...bar, close: day === 0 ? bar.close : 0.9 * bar.close },
      { ...bar, time: bar.time + 3_600_000 },
    ]);
    expect(readAfter(hourly)('(slowtrend 40 1)')).toBeCloseTo(expected['(slowtrend 40 1)'], 9);
  });

  it('reach as many days back on weekly bars', () => {
    // 1% a week is √5 daily deviations. Of the last eight weeks, six rise and two fall.
    const closes = times(100, (week) => (week < 92 ? (1.01 * 0.99) ** (week >> 1) * (week % 2 ? 1.01 : 1) : 0));
    for (let week = 92; week < 100; week++)
      closes[week] = closes[week - 1] * (week === 95 || week === 96 ? 0.99 : 1.01);
    const weekly = readAfter(closes.map((price, week) => ({ time: weekday(5 * week), close: price })));
    expect(weekly('(slowtrend 40 1)')).toBeCloseTo((4 * Math.sqrt(5)) / (2 * Math.sqrt(40)), 9);
  });

  it('show a wild month', () => {
    const wild = times(30, (day) => ({ time: weekday(1500 + day), close: close * (day % 2 ? 1 : 1.03) }));
    expect(readAfter([...bars, ...wild])('slowunrest')).toBe(1);
  });
});

it('has a test above for every gene', () => {
  expect([...tested].sort()).toEqual(BUILT_IN_GENES.map(({ name }) => name).sort());
});
