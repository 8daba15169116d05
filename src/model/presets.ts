export const PRESET_NAMES = ['classic', 'consensus', 'trader', 'investor'] as const;

/**
 * A gene competes only with those of its type, and one that is not named here keeps its usual weight of 1 or 0. The
 * weights make most random rules short, about the real market, and able to change their position.
 */
const CONSENSUS_GENES = {
  Advice: { if_advice: 1.3 },
  Position: { scale: 0.5, if_pos: 0.2, CurPos: 0 },
  Direction: { Cash: 0, if_dir: 0.3 },
  Leverage: { '+_lev': 0.1, if_lev: 0.1 },
  // A limit plays no part in the vote, so nodes spent on it are wasted.
  Limit: { lim: 0, if_limit: 0 },
  Market: { Vmarket: 0.03, if_market: 0 },
  Lag: { Bars: 1, Bar: 0.25, '+_lag': 0.025, if_lag: 0.02, bsmin: 0.02, bsmax: 0.02 },
  Quote: { close: 4, bid: 0.1, ask: 0.1, if_quote: 0.2 },
  Volume: { volume: 1, avgvol: 1, minvol: 0.2, maxvol: 0.2 },
  Change: {
    roc: 1.6,
    change_qt: 0.6,
    abs: 0.7,
    volat: 0.7,
    barrange: 0.3,
    '*': 0.3,
    change_vo: 0.1,
    if_change: 0.07,
    Return: 0,
  },
  Bool: {
    isupbar: 2,
    dir: 0.8,
    upbars: 0.2,
    and: 0.8,
    or: 0.8,
    if_bool: 0.8,
    not: 0.1,
    '>_quote': 0.6,
    '>_change': 0.8,
    '>_volume': 0.1,
    'rsi>=80': 0.06,
    'rsi<=20': 0.06,
    'mfi>=80': 0.04,
    'mfi<=20': 0.04,
    'sk>sd': 0.1,
    'sk<sd': 0.1,
    IsMon: 0.15,
    IsTue: 0.15,
    IsWed: 0.15,
    IsThu: 0.15,
    IsFri: 0.15,
  },
};

/** Nearly all of the plain measures are among the first rules, and the rest of those are open to any short idea. */
const TRADER_GENES = {
  ...CONSENSUS_GENES,
  Advice: { if_advice: 0 },
  Position: {
    ...{ move: 2, trend: 1.2, place: 0.8, opengap: 0.3, unrest: 0.7, width: 0.3, activity: 0.4 },
    ...{ hours: 2.4, monthturn: 0.8, level: 0.6, shift: 0.6 },
    ...{ side_pos: 2, scale: 0.6, pos: 0, if_pos: 0, CurPos: 0 },
  },
  Limit: { MktOrder: 1, lim: 0, if_limit: 0, mrlim: 0, tflim: 0 },
  Market: { Vmarket: 0, if_market: 0 },
  Lag: { Bars: 1, Bar: 0, '+_lag': 0, if_lag: 0, bsmin: 0, bsmax: 0 },
  Bool: {
    ...CONSENSUS_GENES.Bool,
    ...{ and: 0, or: 0, if_bool: 0, not: 0, IsMon: 0.5, IsTue: 0.5, IsWed: 0.5, IsThu: 0.5, IsFri: 0.5 },
  },
};

/** The first rules are the slow measures, nearly all of them. Products are left to breeding, which asks more proof of them. */
const INVESTOR_GENES = {
  ...TRADER_GENES,
  Position: {
    ...{ slowtrend: 3, slowlead: 0, longtrend: 1.5, slowunrest: 0.3, place: 0.5, unrest: 0.3 },
    ...{ inputyield: 0.4, inputsize: 1, inputexcess: 1, inputtrend: 1, inputrank: 0 },
    ...{ '*_pos': 0.02, side_pos: 0, scale: 0, pos: 0, if_pos: 0, CurPos: 0 },
  },
};

/** What has been published of nearly every market: a year's trend, carry, and a premium for holding. */
const PUBLISHED = [
  { rule: '(advice (slowtrend 250 1) MktOrder)', sharpe: 0.2 },
  { rule: '(advice (inputyield:Carry 21 1) MktOrder)', sharpe: 0.2 },
  { rule: '(advice (pos Long FullLev) MktOrder)', sharpe: 0.1 },
];

/** Each preset is ordinary settings, laid over the schema's defaults and under the user's own. */
export const PRESETS: Record<(typeof PRESET_NAMES)[number], object> = {
  classic: {},
  consensus: {
    // Fees would in time bankrupt the very agents whose frequent calls carry the vote.
    population: { priceBand: 1, fixedFee: 0 },
    genome: {
      maxSize: 120,
      minInitialDepth: 4,
      maxInitialDepth: 6,
      genes: Object.assign({}, ...Object.values(CONSENSUS_GENES)),
    },
    evolution: {
      fitness: 'skill',
      minAge: 20,
      parentShare: 0.025,
      selection: 'tournament',
      tournamentSize: 20,
      mutationProbability: 0.5,
      randomShare: 0.5,
    },
    forecast: { source: 'consensus' },
  },
  trader: {
    population: { size: 256, positionStep: 0.33 },
    genome: {
      maxSize: 120,
      minInitialDepth: 3,
      maxInitialDepth: 5,
      genes: Object.assign({}, ...Object.values(TRADER_GENES)),
    },
    evolution: {
      fitness: 'regression',
      minAge: 50,
      parentShare: 0.004,
      randomShare: 0.3,
      shortSkillMemory: 36,
      sizePenalty: 0.5,
    },
    market: { enabled: false },
    forecast: { source: 'consensus' },
    sizing: { enabled: true },
    // It stays neutral while it learns, so there is no untrained stretch to leave out.
    simulator: { startBar: 1 },
  },
  investor: {
    population: { size: 128, positionStep: 0.33 },
    genome: {
      maxSize: 60,
      minInitialDepth: 3,
      maxInitialDepth: 4,
      priors: PUBLISHED,
      genes: Object.assign({}, ...Object.values(INVESTOR_GENES)),
    },
    evolution: {
      fitness: 'regression',
      minAge: 100,
      parentShare: 0.016,
      randomShare: 0.1,
      skillMemory: 10_000,
      sizePenalty: 1,
    },
    market: { enabled: false },
    forecast: { source: 'consensus', horizon: 21 },
    signals: { allowShort: false },
    sizing: { enabled: true, policy: 'investor' },
    simulator: { startBar: 1 },
  },
};

/** What a portfolio lays over its preset, and under the user's settings: mostly the genes that compare securities. */
export function portfolioPresetOf(preset: unknown): object {
  return preset === 'investor'
    ? { genome: { genes: { slowlead: 1.5, inputrank: 0.4, riskrank: 0.5 } } }
    : { genome: { genes: { lead: 2, groupmove: 0.4, rank: 0.9, riskrank: 0.3 } }, evolution: { skillMemory: 2500 } };
}
