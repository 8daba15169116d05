import * as z from 'zod/mini';
import type { Column, History, WritableColumn } from '../core/history.js';
import type { NoticeLog } from '../core/notice-log.js';
import { optional, real } from '../core/schema.js';
import { count } from '../core/state-schema.js';
import { Account } from './account.js';
import { fillAtClose, fillEarlierOrders, type Prices, pricesIn, quoteAtClose } from './fill-loop.js';
import type { SimulatorSettings } from './settings.js';
import { entryState, TradeList, tradeListState } from './trade-list.js';

export const simulatorState = z.strictObject({
  /** Without `followed`, the position was taken with all wealth. */
  account: z.nullable(
    z.strictObject({ cash: z.number(), shares: z.number(), followed: optional(real({ min: -1, max: 1 })) }),
  ),
  entry: z.nullable(entryState),
  ruinBar: z.nullable(count),
  trades: tradeListState,
});

/** An account that follows the advised exposure as the bars come, and the record of how it fares. */
export class TradingSimulator {
  readonly columns: Readonly<Record<'wealth' | 'position' | 'transactions', WritableColumn>>;
  readonly tradeList: TradeList;
  ruinBar: number | undefined;
  /** Undefined until the start. */
  private account: Account | undefined;
  private readonly securities: readonly [Prices];
  private readonly times: Column;

  constructor(
    private readonly history: History,
    private readonly log: NoticeLog,
    public settings: SimulatorSettings,
  ) {
    this.columns = history.columnsOf(['wealth', 'position', 'transactions'], 'simulator.');
    this.securities = [pricesIn(history)];
    this.times = history.column('time');
    this.tradeList = new TradeList(history);
  }

  get isOn(): boolean {
    return this.account !== undefined && this.settings.enabled && this.ruinBar === undefined;
  }

  /** At the newest close. */
  start(): void {
    const [holding] = this.openAccount(this.settings.startCapital).holdings;
    quoteAtClose(holding, this.securities[0], this.history.lastBar, this.settings);
  }

  /**
   * Fills what was ordered before the newest bar: a delayed signal, or the effect of switching on or off. `exposure` is
   * the advice as it stood then.
   */
  mark(exposure: number): void {
    const { account } = this;
    if (!account) return;
    account.transactions = 0;
    account.holdings[0].target = this.isOn ? exposure : 0;
    fillEarlierOrders(account, this.securities, this.history.lastBar, this.settings);
  }

  /** Trades at the newest close if fills are immediate, and records the bar. */
  act(exposure: number, isLeavingAtClose: boolean): void {
    const { account, columns } = this;
    if (!account) return;
    const [holding] = account.holdings;
    holding.target = this.isOn ? exposure : 0;
    fillAtClose(account, this.settings, isLeavingAtClose);
    if (account.debt !== undefined && this.ruinBar === undefined) this.noteRuin(account.debt);
    columns.wealth.set(account.wealth);
    columns.position.set(holding.shares === 0 ? 0 : holding.value / account.wealth);
    columns.transactions.set(account.transactions);
  }

  saveState(): z.infer<typeof simulatorState> {
    const { account, tradeList } = this;
    const holding = account?.holdings[0];
    return {
      account: account && holding ? { cash: account.cash, shares: holding.shares, followed: holding.followed } : null,
      entry: tradeList.entry ?? null,
      ruinBar: this.ruinBar ?? null,
      trades: tradeList.saveState(),
    };
  }

  loadState({ account, entry, ruinBar, trades }: z.infer<typeof simulatorState>): void {
    this.ruinBar = ruinBar ?? undefined;
    this.tradeList.entry = entry ?? undefined;
    this.tradeList.loadState(trades);
    if (!account) return;
    const { cash, shares, followed = Math.sign(shares) } = account;
    const restored = this.openAccount(cash);
    Object.assign(restored.holdings[0], { shares, followed });
    if (ruinBar !== null) restored.debt = 0;
  }

  private openAccount(cash: number): Account {
    const account = new Account(cash);
    account.onFill = (fill) => this.tradeList.book(fill, account.cash);
    this.account = account;
    return account;
  }

  private noteRuin(debt: number): void {
    const bar = this.history.lastBar;
    this.ruinBar = bar;
    this.log.add({
      bar,
      time: this.times.at(bar),
      code: 'SIMULATOR_RUINED',
      message: `The simulator lost all its wealth and trades no more. A real account would be left owing ${debt.toFixed(2)}.`,
    });
  }
}
