// biome-ignore lint/suspicious/noExplicitAny: a document of an old format has no schema to lean on.
type Old = any;

/** What paper accounts keep of their past. Each is taken to have been as risky as the market, and to have traded all at every bar. */
function recordsOf(evidence: Old[], variance: number, securities = 1): object {
  for (const sums of evidence) {
    sums.turnover = sums.bars / (Math.sqrt(variance) || 1);
    sums.trades = securities * sums.turnover;
  }
  return { evidence, variances: new Array(6).fill(variance) };
}

/** A model's paper trader had its signals and its log inside it, and a simulator for one security. */
function migratePipeline(pipeline: Old, isEnabled: boolean): void {
  const { signals, log, lacksFilterSource = false, simulator, ...trading } = pipeline.trading;
  if (signals.sizer) {
    const { trials, neutral, ...rest } = signals.sizer;
    const securities = [{ symbol: '', positions: [...trials.map(({ position }: Old) => position), neutral] }];
    signals.sizer = {
      ...rest,
      paperAccounts: {
        securities,
        ...recordsOf(
          trials.map(({ evidence }: Old) => evidence),
          rest.dailyVariance,
        ),
      },
    };
  }
  const { account, entry, ruinBar, trades } = simulator;
  Object.assign(trading, { simulator: null, isTradeDue: null });
  if (trading.simulatorStart) trading.simulatorStart.cashIndex = 1;
  if (account) {
    const { cash, shares, followed = Math.sign(shares) } = account;
    const target = isEnabled && ruinBar === null ? signals.standing : 0;
    const holding = {
      shares,
      target,
      followed,
      price: pipeline.history.columns.close.at(-1),
      cashFlow: cash,
      haltedShares: 0,
    };
    trading.simulator = { cash, ruinBar, positions: [{ symbol: '', holding, entry, trades }] };
  }
  Object.assign(pipeline, { trading, log, signals: { ...signals, lacksFilterSource } });
}

function migrateAllocator({ stakes, evidence, variance }: Old): Old {
  const each = (part: (stake: Old) => object) => stakes.map((stake: Old) => ({ symbol: stake.symbol, ...part(stake) }));
  return {
    neutral: { securities: each(({ share, volatility, variance }) => ({ share, volatility, variance })), variance },
    tilts: each(({ trials }) => ({ byHurdle: trials.map(({ tilt }: Old) => tilt) })),
    paperAccounts: {
      securities: each(({ trials, neutral }) => ({
        positions: [...trials.map(({ position }: Old) => position), neutral],
      })),
      ...recordsOf(evidence, variance, stakes.length),
    },
  };
}

/** The level of the securities in equal weights, or in the user's own, rebalanced at every bar. */
function benchmarkOf({ history: { columns }, symbols }: Old, weights: Old): Float64Array {
  const lastCloses = symbols.map(() => Number.NaN);
  let level = 100;
  return columns.time.map((_: number, row: number) => {
    let [gain, shares] = [0, 0];
    for (const [index, symbol] of symbols.entries()) {
      const close = columns[`close of ${symbol}`]?.[row];
      const isHeld = Number.isFinite(columns[`weight of ${symbol}`]?.[row - 1]);
      const share = typeof weights === 'string' ? 1 : Object.hasOwn(weights, symbol) ? weights[symbol] : 0;
      if (isHeld) gain += share * (close / lastCloses[index] - 1 || 0);
      if (isHeld) shares += share;
      lastCloses[index] = close || lastCloses[index];
    }
    level *= 1 + gain / (shares || 1);
    return level;
  });
}

/** A portfolio had a simulator of its own, with no list of trades, and no calendar. Its trades count from here. */
function migrateCycle(cycle: Old, weights: Old): void {
  const { history, simulator, lastBars } = cycle;
  const { columns, lastBar } = history;
  const { time, utcOffset, wealth } = columns;
  const close = benchmarkOf(cycle, weights);
  Object.assign(columns, { close, 'simulator.wealth': wealth });
  delete columns.wealth;
  const firstBar = lastBar - time.length + 1;
  // A start that has left history is placed by the pace of the bars that are kept.
  const pointAt = (bar: number) => ({
    bar,
    time: time[bar - firstBar] ?? time[0] - ((firstBar - bar) * (time.at(-1) - time[0])) / (lastBar - firstBar),
    tradingDays: 0,
    tradingTime: 0,
  });
  const { started } = cycle.engine;
  cycle.trading = {
    modelStart: started && pointAt(started.bar),
    simulatorStart: null,
    calendar: null,
    isTradeDue: null,
    simulator: null,
  };
  if (simulator) {
    const { start, cash, debt, holdings } = simulator;
    const row = Math.max(0, start.bar - firstBar);
    cycle.trading.simulatorStart = {
      ...pointAt(start.bar),
      ...start,
      utcOffset: utcOffset[row],
      close: close[row],
      cashIndex: 1,
    };
    const positions = holdings.map(([symbol, holding]: Old) => {
      const { shares, price } = holding;
      const entry = shares
        ? { bar: lastBar, time: time.at(-1), price, wealth: 0, stake: Math.abs(shares * price) }
        : null;
      return {
        symbol,
        holding: { ...holding, cashFlow: -shares * price, haltedShares: 0 },
        entry,
        trades: { rows: new Float64Array(0) },
      };
    });
    cycle.trading.simulator = { cash, ruinBar: debt === null ? null : firstBar + wealth.indexOf(0), positions };
  }
  const isKept = ([symbol]: Old) =>
    cycle.engine.securities.some((one: Old) => one.symbol === symbol && one.lastTime > -Infinity);
  const removed = lastBars.filter((entry: Old) => !isKept(entry)).map(([symbol]: Old) => symbol);
  const roster = { lastBars: lastBars.filter(isKept), removed, atZero: [] };
  const series = { recordings: [], retired: { firstMarketPrice: Number.NaN, totals: [] } };
  Object.assign(cycle, { roster, series, allocator: migrateAllocator(cycle.allocator) });
  delete cycle.simulator;
  delete cycle.lastBars;
}

/** Changes in place what a document of format 2 holds of sizing and simulators, and their settings. */
export function migrateAccounts(document: Old): void {
  const { settings } = document;
  settings.securities = {};
  settings.sizing.rebalance = 'bar';
  Object.assign(settings.simulator, { cashRate: 0, borrowFee: 0 });
  if (document.kind === 'portfolio') migrateCycle(document.cycle, settings.weights);
  else
    for (const { pipeline } of [document, ...(document.members ?? [])])
      migratePipeline(pipeline, settings.simulator.enabled);
}
