import * as z from 'zod/mini';
import type { Column, History, WritableColumn } from '../core/history.js';
import type { NoticeLog } from '../core/notice-log.js';
import { real } from '../core/schema.js';
import { count } from '../core/state-schema.js';
import { Account, fillPrice } from './account.js';
import { quoteForOrder } from './fill-timing.js';
import type { SimulatorSettings } from './settings.js';
import { TradeList, tradeListState } from './trade-list.js';

/** How the open position began: where, at what price, and with what wealth. */
const entryState = z.strictObject({ bar: count, time: z.number(), price: z.number(), wealth: real({ above: 0 }) });

export const simulatorState = z.strictObject({
  account: z.nullable(z.strictObject({ cash: z.number(), shares: z.number() })),
  entry: z.nullable(entryState),
  ruinBar: z.nullable(count),
  trades: tradeListState,
});

/** Trades the standing signal with all its wealth. */
export class TradingSimulator {
  readonly columns: Readonly<Record<'wealth' | 'position' | 'transactions', WritableColumn>>;
  readonly tradeList = new TradeList();
  ruinBar: number | undefined;
  /** Undefined until the start. */
  private account: Account | undefined;
  private entry: z.infer<typeof entryState> | undefined;
  /** In the bar being processed. */
  private transactions = 0;
  private readonly prices: { open: Column; close: Column };
  private readonly times: Column;

  constructor(
    private readonly history: History,
    private readonly log: NoticeLog,
    public settings: SimulatorSettings,
  ) {
    this.columns = {
      wealth: history.column('simulator.wealth'),
      position: history.column('simulator.position'),
      transactions: history.column('simulator.transactions'),
    };
    this.prices = { open: history.column('open'), close: history.column('close') };
    this.times = history.column('time');
  }

  get isOn(): boolean {
    return this.account !== undefined && this.settings.enabled && this.ruinBar === undefined;
  }

  start(): void {
    this.account = new Account(this.settings.startCapital);
  }

  /**
   * Fills what was ordered before the newest bar: a delayed signal, or the effect of switching on or off. `standing` is
   * the signal as it stood then.
   */
  mark(standing: number): void {
    this.transactions = 0;
    if (!this.account) return;
    const bar = this.history.lastBar;
    this.follow(this.account, standing, quoteForOrder(this.settings.fill, bar, this.prices));
    this.checkForRuin(this.account, this.prices.close.at(bar));
  }

  /** Trades at the newest close if fills are immediate, and records the bar. A session's end is known in advance. */
  act(standing: number, isLeavingAtClose: boolean): void {
    const { account, columns } = this;
    if (!account) return;
    const close = this.prices.close.at(this.history.lastBar);
    if (this.settings.fill === 'close' || isLeavingAtClose) this.follow(account, standing, close);
    const wealth = account.wealthAt(close);
    columns.wealth.set(wealth);
    columns.position.set(account.shares === 0 ? 0 : (account.shares * close) / wealth);
    columns.transactions.set(this.transactions);
  }

  saveState(): z.infer<typeof simulatorState> {
    return {
      account: this.account ? { cash: this.account.cash, shares: this.account.shares } : null,
      entry: this.entry ?? null,
      ruinBar: this.ruinBar ?? null,
      trades: this.tradeList.saveState(),
    };
  }

  loadState({ account, entry, ruinBar, trades }: z.infer<typeof simulatorState>): void {
    this.account = account ? Object.assign(new Account(0), account) : undefined;
    this.entry = entry ?? undefined;
    this.ruinBar = ruinBar ?? undefined;
    this.tradeList.loadState(trades);
  }

  private follow(account: Account, standing: number, quote: number): void {
    this.checkForRuin(account, quote);
    const direction = this.isOn ? standing : 0;
    if (direction === account.direction) return;
    this.closePosition(account, quote);
    this.openPosition(account, direction, quote);
    this.checkForRuin(account, quote);
  }

  private openPosition(account: Account, direction: number, quote: number): void {
    const wealth = account.cash;
    account.open(direction, quote, this.settings);
    if (account.shares === 0) return;
    const bar = this.history.lastBar;
    this.entry = { bar, time: this.times.at(bar), price: fillPrice(quote, direction, this.settings), wealth };
    this.transactions++;
  }

  private closePosition(account: Account, quote: number): void {
    const { entry, history } = this;
    if (!entry) return;
    const { shares, direction } = account;
    account.close(quote, this.settings);
    const profit = account.cash - entry.wealth;
    this.tradeList.add(
      {
        side: direction > 0 ? 'long' : 'short',
        shares: Math.abs(shares),
        entryBar: entry.bar,
        entryTime: entry.time,
        entryPrice: entry.price,
        exitBar: history.lastBar,
        exitTime: this.times.at(history.lastBar),
        exitPrice: fillPrice(quote, -direction, this.settings),
        profit,
        return: profit / entry.wealth,
      },
      history.firstBar,
    );
    this.entry = undefined;
    this.transactions++;
  }

  private checkForRuin(account: Account, quote: number): void {
    if (this.ruinBar !== undefined || account.wealthAt(quote) > 0) return;
    this.closePosition(account, quote);
    const debt = Math.max(0, -account.cash).toFixed(2);
    const bar = this.history.lastBar;
    account.cash = 0;
    this.ruinBar = bar;
    this.log.add({
      bar,
      time: this.times.at(bar),
      code: 'SIMULATOR_RUINED',
      message: `The simulator lost all its wealth and trades no more. A real account would be left owing ${debt}.`,
    });
  }
}
