/** Words for a gene, from those for its arguments. A market is left out, and so are the arguments that choose an input. */
type Words = (...args: string[]) => string;

const back = (thing: string, lag: string) => (lag === '1' ? `the last ${thing}` : `the ${thing} ${lag} bars back`);
const last = (count: string, things = 'bar') => (count === '1' ? `the last ${things}` : `the last ${count} ${things}s`);
const plus = (lag: string, more: number) => (/^\d+$/.test(lag) ? String(Number(lag) + more) : `(${lag} + ${more})`);
/** Technical indicators look over their lag and nine bars more. */
const indicator = (name: string, lag: string) => `the ${plus(lag, 9)}-bar ${name}`;
const hour = (from: string, later = 0) => (/^\d+$/.test(from) ? `${(Number(from) + later) % 24}:00` : from);
const span = (count: string, things: string, lag: string) =>
  lag === '1' ? last(count, things) : `the ${count} ${things}s before ${last(plus(lag, -1), things)}`;
const smoothed = (input: string, bars: string) => (bars === '1' ? input : `the mean ${input} of ${last(bars)}`);
const way = (goal: string, direction: string) =>
  direction === 'long' || direction === 'short'
    ? `${direction === 'long' ? 'towards' : 'away from'} ${goal}`
    : `towards (long) or away from (short) ${goal}, as given by ${direction}`;
const STATISTICS = { avg: 'mean', min: 'lowest', max: 'highest' };

const DAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'];

/** By built-in gene. Operators and constants are worded in phrase.ts. */
export const GENE_WORDS: Readonly<Record<string, Words>> = {
  ...Object.fromEntries(DAYS.map((day) => [`Is${day.slice(0, 3)}`, () => `it is ${day}`])),
  ...Object.fromEntries(
    [10, 20, 50, 100, 200].map((bars) => [`EMA${bars}`, () => `the ${bars}-bar exponential average`]),
  ),
  ...Object.fromEntries(
    ['open', 'high', 'low', 'close', 'bid', 'ask', 'volume'].map((name) => [name, (lag: string) => back(name, lag)]),
  ),
  ...Object.fromEntries(
    Object.entries(STATISTICS).flatMap(([gene, word]) => [
      [gene === 'avg' ? 'average' : gene, (bars: string) => `the ${word} of ${last(bars, 'close')}`],
      [`${gene}vol`, (bars: string) => `the ${word} of ${last(bars, 'volume')}`],
      [`${gene}custom`, (bars: string, input: string) => `the ${word} ${input} of ${last(bars)}`],
    ]),
  ),
  custom: (lag, input) => back(input, lag),
  CurPos: () => 'stay as it is',
  InvPos: () => 'turn round',
  RndPos: () => 'a random position',
  RndLim: () => 'a random price',
  Return: () => 'its own recent return',
  addpos: (direction, leverage) => `add ${direction} ${leverage}`,
  spread: () => 'the spread',
  barrange: (lag) => back('range', lag),
  dir: (bars) => `the price rose over ${last(bars)}`,
  isupbar: (lag) => `${lag === '1' ? 'the last bar' : `the bar ${lag} back`} rose`,
  upbars: (bars, least) => `at least ${least} of ${last(bars)} rose`,
  bsmin: (bars) => `the bars since the lowest of ${last(bars, 'close')}`,
  bsmax: (bars) => `the bars since the highest of ${last(bars, 'close')}`,
  volat: (lag) => indicator('volatility', lag),
  ema: (lag) => indicator('exponential average', lag),
  'rsi>=80': (lag) => `${indicator('RSI', lag)} is 80 or more`,
  'rsi<=20': (lag) => `${indicator('RSI', lag)} is 20 or less`,
  'mfi>=80': (lag) => `${indicator('money flow index', lag)} is 80 or more`,
  'mfi<=20': (lag) => `${indicator('money flow index', lag)} is 20 or less`,
  'sk>sd': (lag) => `${indicator('stochastic', lag)} is above its average`,
  'sk<sd': (lag) => `${indicator('stochastic', lag)} is below its average`,
  mrlim: (lag) => `a price towards the mean of ${last(plus(lag, 1), 'close')}`,
  tflim: (bars) => `a price along the trend of ${last(bars)}`,
  lim: (first, second, tenths, direction) =>
    `${first}, moved ${tenths === '1' ? 'a tenth' : `${tenths} tenths`} of the gap ${way(second, direction)}`,
  roc: (lag, bars) =>
    lag === '1' ? `the change over ${last(bars)}` : `the ${bars}-bar change ending ${lag} bars back`,
  abs: (change) => `the size of ${change}`,
  scale: (change) => change,
  move: (lag) => back('move', lag),
  trend: (bars) => `the trend of ${last(bars)}`,
  place: (bars) => `the close's place in the range of ${last(bars)}`,
  opengap: (lag) => back('opening gap', lag),
  unrest: (bars) => `the excess volatility of ${last(bars)}`,
  width: (bars) => `the excess range of ${last(bars)}`,
  activity: (bars) => `the excess volume of ${last(bars)}`,
  hours: (from, hours) =>
    `the hours from ${hour(from)} ${/^\d+$/.test(hours) ? `to ${hour(from, Number(hours))}` : `for ${hours}`}`,
  monthturn: (end, start) => `the last ${plus(end, -1)} and first ${plus(start, -1)} days of a month`,
  level: (lag, input) => `${back(input, lag)} against its usual`,
  shift: (bars, input) => `the change of ${input} over ${last(bars)}`,
  lead: (lag) => `${back('move', lag)} against the group's`,
  groupmove: (bars) => `the group's trend of ${last(bars)}`,
  rank: (bars) => `its rank by return over ${last(bars)}`,
  riskrank: (bars) => `its rank by volatility over ${last(bars)}`,
  slowtrend: (days, lag) => `the trend of ${span(days, 'trading day', lag)}`,
  slowlead: (days) => `its lead over the group in ${last(days, 'trading day')}`,
  longtrend: (months, lag) => `the trend of ${span(months, 'month', lag)}`,
  slowunrest: () => "the last month's excess volatility",
  inputyield: (bars, input) => `${smoothed(input, bars)} against its risk`,
  inputsize: (bars, input) => smoothed(input, bars),
  inputexcess: (bars, input) => `${smoothed(input, bars)} against its long-run mean`,
  inputtrend: (bars, input) => `the slow change of ${input} over ${last(bars)}`,
  inputrank: (input) => `its rank by ${input}`,
  side_pos: (condition) => `whether ${condition}`,
  sharp_pos: (position) => `the direction of ${position}`,
};
