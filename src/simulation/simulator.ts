import * as z from 'zod/mini';
import type { History, WritableColumn } from '../core/history.js';
import type { NoticeLog } from '../core/notice-log.js';
import { anyNumber, count } from '../core/state-schema.js';
import type { AdvisedSecurity, Adviser } from '../signals/adviser.js';
import { Account } from './account.js';
import { type AccountRules, termsOf } from './account-rules.js';
import { fillAtClose, fillEarlierOrders, quoteAllAtClose } from './fill-loop.js';
import { Holding } from './holding.js';
import type { Clock } from './interest.js';
import { entryState, rescaleTradeRows, type Trade, TradeList, tradeListState } from './trade-list.js';

const positionState = z.strictObject({
  symbol: z.string(),
  holding: z.strictObject({
    shares: z.number(),
    target: z.number(),
    followed: anyNumber,
    price: z.number(),
    cashFlow: z.number(),
    haltedShares: z.number(),
  }),
  entry: z.nullable(entryState),
  trades: tradeListState,
});

/** Null until it has started. */
export const simulatorState = z.nullable(
  z.strictObject({ cash: z.number(), ruinBar: z.nullable(count), positions: z.array(positionState) }),
);

/** Puts what a saved simulator has of one security into prices that are `factor` times the old ones. */
export function rescaleSimulator(state: z.infer<typeof simulatorState>, symbol: string, factor: number): void {
  for (const { holding, entry, trades } of state?.positions.filter((one) => one.symbol === symbol) ?? []) {
    holding.price *= factor;
    holding.shares /= factor;
    holding.haltedShares /= factor;
    if (entry) entry.price *= factor;
    rescaleTradeRows(trades.rows, factor);
  }
}

interface Position {
  readonly holding: Holding;
  readonly tradeList: TradeList;
}

/** An account that follows the advice for one security or many as the bars come, and the record of how it fares. */
export class Simulator {
  readonly columns: Readonly<Record<'wealth' | 'position' | 'transactions', WritableColumn>>;
  ruinBar: number | undefined;
  /** Undefined until the start. */
  private account: Account | undefined;
  private readonly positions = new Map<string, Position>();
  private readonly tradeLists = new Map<Holding, TradeList>();
  /** They go with the account's holdings. */
  private securities: readonly AdvisedSecurity[] = [];
  private mergedTrades: Trade[] | undefined;

  constructor(
    private readonly history: History,
    private readonly clock: Clock,
    private readonly log: NoticeLog,
    private readonly adviser: Pick<Adviser, 'securities'>,
    private rules: AccountRules,
  ) {
    this.columns = history.columnsOf(['wealth', 'position', 'transactions'], 'simulator.');
  }

  get isOn(): boolean {
    return this.account !== undefined && this.rules.enabled && this.ruinBar === undefined;
  }

  /** Closed trades, oldest first. Those of a portfolio name their security. */
  get trades(): readonly Trade[] {
    const only = this.positions.get('');
    if (only) return only.tradeList.trades;
    this.mergedTrades ??= [...this.positions]
      .flatMap(([symbol, { tradeList }]) => tradeList.trades.map((trade) => ({ symbol, ...trade })))
      .sort(
        (one, other) => one.exitBar - other.exitBar || (one.symbol < other.symbol ? -1 : +(one.symbol > other.symbol)),
      );
    return this.mergedTrades;
  }

  /** What a security has gained so far, after costs; NaN before the start. */
  profitOf(symbol: string): number {
    const holding = this.positions.get(symbol)?.holding;
    return holding ? holding.cashFlow + holding.value : Number.NaN;
  }

  configure(rules: AccountRules): void {
    this.rules = rules;
    for (const [symbol, { holding }] of this.positions) holding.terms = termsOf(rules, symbol);
  }

  /** At the newest close. */
  start(): void {
    const account = this.openAccount(this.rules.startCapital);
    this.listSecurities(account);
    quoteAllAtClose(account, this.securities, this.history.lastBar, this.rules);
  }

  /** Fills what was ordered before the newest bar: delayed advice, or the effect of switching on or off. */
  mark(): void {
    const { account, history } = this;
    if (!account) return;
    account.transactions = 0;
    this.listSecurities(account);
    this.readAdvice(account, history.lastBar - 1);
    if (!this.isOn || this.rules.rebalance === 'bar')
      for (const holding of account.holdings) holding.target = holding.advice;
    fillEarlierOrders(account, { securities: this.securities, clock: this.clock }, history.lastBar, this.rules);
  }

  /** Trades at the newest close if fills are immediate, and records the bar. Returns whether a trade is due. */
  act(isOnSchedule: boolean, isLeavingAtClose: boolean): boolean {
    const { account, columns, history } = this;
    if (!account) return false;
    this.readAdvice(account, history.lastBar);
    const isDue = fillAtClose(account, this.rules, isOnSchedule, isLeavingAtClose);
    if (account.debt !== undefined && this.ruinBar === undefined) this.noteRuin(account.debt);
    const { wealth, holdings } = account;
    const invested = holdings.reduce((sum, { value }) => sum + value, 0);
    columns.wealth.set(wealth);
    columns.position.set(invested === 0 ? 0 : invested / wealth);
    columns.transactions.set(account.transactions);
    return isDue;
  }

  saveState(): z.infer<typeof simulatorState> {
    if (!this.account) return null;
    const positions = [...this.positions].map(([symbol, { holding, tradeList }]) => {
      const { shares, target, followed, price, cashFlow, haltedShares } = holding;
      const entry = tradeList.entry ?? null;
      return {
        symbol,
        holding: { shares, target, followed, price, cashFlow, haltedShares },
        entry,
        trades: tradeList.saveState(),
      };
    });
    return { cash: this.account.cash, ruinBar: this.ruinBar ?? null, positions };
  }

  loadState(state: z.infer<typeof simulatorState>): void {
    if (!state) return;
    const account = this.openAccount(state.cash);
    this.ruinBar = state.ruinBar ?? undefined;
    if (state.ruinBar !== null) account.debt = 0;
    for (const saved of state.positions) {
      const { holding, tradeList } = this.positionOf(saved.symbol);
      Object.assign(holding, saved.holding);
      tradeList.entry = saved.entry ?? undefined;
      tradeList.loadState(saved.trades);
    }
  }

  private readAdvice({ holdings }: Account, bar: number): void {
    const { isOn, securities } = this;
    for (let index = 0; index < holdings.length; index++)
      holdings[index].advice = isOn ? securities[index].advice.at(bar) || 0 : 0;
  }

  private openAccount(cash: number): Account {
    this.account = new Account(cash, []);
    this.account.onFill = (fill) => {
      this.tradeLists.get(fill.holding)?.book(fill, fill.holding.cashFlow);
      this.mergedTrades = undefined;
    };
    return this.account;
  }

  private listSecurities(account: Account): void {
    const { securities } = this.adviser;
    if (securities === this.securities) return;
    this.securities = securities;
    account.holdings = securities.map(({ symbol }) => this.positionOf(symbol).holding);
  }

  private positionOf(symbol: string): Position {
    const position = this.positions.get(symbol) ?? {
      holding: new Holding(termsOf(this.rules, symbol)),
      tradeList: new TradeList(this.history),
    };
    this.positions.set(symbol, position);
    this.tradeLists.set(position.holding, position.tradeList);
    return position;
  }

  private noteRuin(debt: number): void {
    const bar = this.history.lastBar;
    this.ruinBar = bar;
    const message = `The simulator lost all its wealth and trades no more. A real account would be left owing ${debt.toFixed(2)}.`;
    this.log.add({ bar, time: this.clock.time.at(bar), code: 'SIMULATOR_RUINED', message });
  }
}
