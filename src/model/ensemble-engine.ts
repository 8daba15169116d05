import * as z from 'zod/mini';
import type { Bar } from '../core/bar.js';
import { History, type WritableColumn } from '../core/history.js';
import { fraction, integer, withDefault } from '../core/schema.js';
import { BarRecord } from '../forecast/bar-record.js';
import type { EngineView } from '../forecast/engine-view.js';
import type { ForecastEngine } from '../forecast/forecast-engine.js';
import type { Quote } from '../genome/inputs/market-tapes.js';
import { AccuracyFilter } from '../signals/accuracy-filter.js';
import { forecastDirection } from '../signals/score-forecast.js';
import { signalSettings } from '../signals/settings.js';
import type { BarCycle } from './bar-cycle.js';
import type { ResolvedSettings } from './settings.js';

export const memberFilterSettings = z.strictObject({
  enabled: withDefault(
    z.boolean(),
    false,
    'Whether a member votes only while its trailing directional accuracy reaches the threshold.',
  ),
  threshold: withDefault(fraction, 0.5, 'The least directional accuracy, as a fraction.'),
  bars: withDefault(integer({ min: 1, max: 100_000 }), 250, 'The trailing bars over which accuracy is measured.'),
});

export type MemberFilter = z.output<typeof memberFilterSettings>;

const PRICES = ['forecast', 'marketPrice', 'bestAgentsPrice', 'consensusPrice'] as const;
const TOTALS = ['marketVolume', 'creations', 'terminations', 'defaults', 'marginCalls', 'mutations'] as const;
type Combined =
  (typeof PRICES)[number] | (typeof TOTALS)[number] | 'riseProbability' | 'expectedReturn' | 'drift' | 'rulePosition';

/** Lets other threads start on a bar before the members are stepped through it. */
export interface HeadStart {
  begin(bar: Bar, quote: Quote, volatility: number): void;
  stop(): void;
}

/**
 * Steps the members and combines their forecasts. The median is taken, since it points where the majority does and no
 * runaway member can move it. There is no state here that does not follow from the members' histories.
 */
export class EnsembleEngine implements ForecastEngine<ResolvedSettings> {
  readonly record: BarRecord;
  readonly view: EngineView;
  readonly geneNames: readonly string[];
  readonly agreement: WritableColumn;
  readonly voterCount: WritableColumn;
  headStart: HeadStart | undefined;
  private accuracies: AccuracyFilter[] = [];
  private readonly voters: BarCycle[] = [];
  private readonly prices: Float64Array;
  private failure: unknown;

  constructor(
    private readonly members: readonly BarCycle[],
    public filter: MemberFilter,
  ) {
    const [{ settings, engine: first }] = members;
    const history = new History(settings.historyBars);
    this.record = new BarRecord(history);
    this.agreement = history.column('agreement');
    this.voterCount = history.column('voters');
    this.geneNames = first.geneNames;
    this.prices = new Float64Array(members.length);
    this.view = {
      seed: settings.seed,
      capacity: history.capacity,
      columns: this.record.columns,
      custom: this.record.custom,
      customNames: this.record.customNames,
      population: undefined,
      orderBook: undefined,
      genes: undefined,
      get lastBar() {
        return history.lastBar;
      },
      get firstBar() {
        return history.firstBar;
      },
      get start() {
        return first.view.start;
      },
    };
    this.useFilter(filter);
  }

  /** Also to be called once the members have been restored. */
  useFilter(filter: MemberFilter): void {
    const measure = signalSettings.parse({ accuracyFilter: { bars: filter.bars } });
    this.filter = filter;
    this.accuracies = filter.enabled ? this.members.map(({ history }) => new AccuracyFilter(history, measure)) : [];
  }

  step(bar: Bar, quote: Quote, volatility: number): void {
    this.headStart?.begin(bar, quote, volatility);
    for (const member of this.members) {
      try {
        member.step(bar);
      } catch (error) {
        // From a user's gene or listener, after the member finished its bar. The others must finish theirs too.
        this.failure ??= error;
      }
    }
    for (const accuracy of this.accuracies) accuracy.observe();
    const { start, lastBar } = this.view;
    if (!start) return;
    this.chooseVoters(lastBar - start.bar);
    this.combine(quote.close);
  }

  takeFailure(): unknown {
    const { failure } = this;
    this.failure = undefined;
    return failure;
  }

  /** The members differ only in their seeds, so if any refuses, the first does. */
  configure(settings: ResolvedSettings): void {
    for (const member of this.members) member.configure({ ...settings, seed: member.settings.seed });
  }

  private chooseVoters(scoredBars: number): void {
    const { members, voters, accuracies, filter } = this;
    const canJudge = filter.enabled && scoredBars >= Math.min(filter.bars, this.view.capacity - 2);
    voters.length = 0;
    for (let index = 0; index < members.length; index++) {
      if (!canJudge || accuracies[index].reaches(filter.threshold)) voters.push(members[index]);
    }
  }

  private combine(close: number): void {
    const { members, voters } = this;
    const { columns } = this.record;
    for (const name of TOTALS) columns[name].set(this.sum(members, name));
    for (const name of PRICES) {
      if (!Number.isNaN(this.read(members[0], name))) columns[name].set(voters.length > 0 ? this.median(name) : close);
    }
    columns.expectedReturn.set(voters.length > 0 ? this.median('expectedReturn') : 0);
    columns.rulePosition.set(this.read(members[0], 'rulePosition'));
    columns.drift.set(voters.length > 0 ? this.median('drift') : 0);
    columns.riseProbability.set(voters.length > 0 ? this.median('riseProbability') : Number.NaN);

    const direction = forecastDirection(columns.forecast.at(this.view.lastBar), close);
    let agreeing = 0;
    for (const voter of voters) if (forecastDirection(this.read(voter, 'forecast'), close) === direction) agreeing++;
    this.agreement.set(agreeing / voters.length);
    this.voterCount.set(voters.length);
  }

  private read({ engine, history }: BarCycle, name: Combined): number {
    return engine.record.columns[name].at(history.lastBar);
  }

  private sum(members: readonly BarCycle[], name: Combined): number {
    let sum = 0;
    for (const member of members) sum += this.read(member, name);
    return sum;
  }

  private median(name: Combined): number {
    const { voters, prices } = this;
    prices.fill(Infinity, voters.length);
    for (let index = 0; index < voters.length; index++) prices[index] = this.read(voters[index], name);
    prices.sort();
    return (prices[(voters.length - 1) >> 1] + prices[voters.length >> 1]) / 2;
  }
}
