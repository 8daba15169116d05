import * as z from 'zod/mini';
import type { NoticeLog } from '../core/notice-log.js';
import { anyNumber, count } from '../core/state-schema.js';
import type { PortfolioRecord, SecurityColumns } from '../forecast/portfolio-record.js';
import { Account } from './account.js';
import { fillAtClose, fillEarlierOrders } from './fill-loop.js';
import { Holding } from './holding.js';
import type { SimulatorSettings } from './settings.js';

const holdingState = z.strictObject({ shares: z.number(), target: z.number(), followed: anyNumber, price: z.number() });

export const portfolioSimulatorState = z.nullable(
  z.strictObject({
    start: z.strictObject({ bar: count, capital: z.number() }),
    cash: z.number(),
    debt: z.nullable(z.number()),
    holdings: z.array(z.tuple([z.string(), holdingState])),
  }),
);

/** One account that follows a portfolio's weights, as history holds them. */
export class PortfolioSimulator {
  /** Undefined until the simulator has started. */
  start: { bar: number; capital: number } | undefined;
  private readonly account = new Account(0, []);
  private readonly holdings = new Map<string, Holding>();
  /** They go with the account's holdings. The record only ever adds to them. */
  private securities: SecurityColumns[] = [];

  constructor(
    private readonly record: PortfolioRecord,
    private readonly log: NoticeLog,
  ) {}

  /** Takes the newest bar, once history holds its prices and weights. */
  follow(settings: SimulatorSettings, hasForecasts: boolean): void {
    const { account, record } = this;
    const bar = record.history.lastBar;
    if (!this.start) {
      if (!settings.enabled || !hasForecasts || bar < settings.startBar) return;
      this.start = { bar, capital: settings.startCapital };
      account.cash = settings.startCapital;
    }
    const wasSolvent = account.debt === undefined;
    const rules = { ...settings, rebalances: true };
    if (this.securities.length !== record.securities.size) this.listSecurities();
    const { securities } = this;
    fillEarlierOrders(account, securities, bar, rules);
    for (let index = 0; index < securities.length; index++)
      account.holdings[index].target = settings.enabled ? securities[index].weight.at(bar) || 0 : 0;
    fillAtClose(account, rules);
    record.columns.wealth.set(account.wealth);
    if (!wasSolvent || account.debt === undefined) return;
    const message = `The simulator lost all its wealth and trades no more. A real account would be left owing ${account.debt.toFixed(2)}.`;
    this.log.add({ bar, time: record.columns.time.at(bar), code: 'SIMULATOR_RUINED', message });
  }

  saveState(): z.infer<typeof portfolioSimulatorState> {
    const { start, account } = this;
    if (!start) return null;
    return {
      start,
      cash: account.cash,
      debt: account.debt ?? null,
      holdings: [...this.holdings].map(([symbol, { shares, target, followed, price }]) => [
        symbol,
        { shares, target, followed, price },
      ]),
    };
  }

  loadState(state: z.infer<typeof portfolioSimulatorState>): void {
    if (!state) return;
    this.start = state.start;
    this.account.cash = state.cash;
    this.account.debt = state.debt ?? undefined;
    for (const [symbol, saved] of state.holdings) Object.assign(this.holdingOf(symbol), saved);
  }

  private listSecurities(): void {
    const { securities } = this.record;
    this.securities = [...securities.values()];
    this.account.holdings.splice(0, Infinity, ...[...securities.keys()].map((symbol) => this.holdingOf(symbol)));
  }

  private holdingOf(symbol: string): Holding {
    const holding = this.holdings.get(symbol) ?? new Holding();
    this.holdings.set(symbol, holding);
    return holding;
  }
}
