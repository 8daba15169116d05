import * as z from 'zod/mini';
import type { Bar } from '../core/bar.js';
import { type Column, History, type WritableColumn } from '../core/history.js';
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
const MEDIANS = [...PRICES, 'expectedReturn', 'drift', 'priorReturn', 'riseProbability'] as const;

/** One of the ensemble's columns, and the same of each member. */
interface Combination {
  readonly own: WritableColumn;
  readonly ofMembers: readonly Column[];
}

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
  /** The members' numbers. */
  private readonly voters: number[] = [];
  private readonly totals: Combination[];
  private readonly prices: Combination[];
  private readonly medians: Record<(typeof MEDIANS)[number], Combination>;
  private readonly sorted: Float64Array;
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
    const combinationOf = (name: keyof BarRecord['columns']): Combination => ({
      own: this.record.columns[name],
      ofMembers: members.map(({ engine }) => engine.record.columns[name]),
    });
    this.totals = TOTALS.map(combinationOf);
    this.medians = Object.fromEntries(MEDIANS.map((name) => [name, combinationOf(name)])) as typeof this.medians;
    this.prices = PRICES.map((name) => this.medians[name]);
    this.sorted = new Float64Array(members.length);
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

  changeCashRate(cashRate: number): void {
    for (const member of this.members) member.configure({ simulator: { cashRate } });
  }

  private chooseVoters(scoredBars: number): void {
    const { members, voters, accuracies, filter } = this;
    const canJudge = filter.enabled && scoredBars >= Math.min(filter.bars, this.view.capacity - 2);
    let count = 0;
    for (let index = 0; index < members.length; index++) {
      if (!canJudge || accuracies[index].reaches(filter.threshold)) voters[count++] = index;
    }
    if (voters.length !== count) voters.length = count;
  }

  private combine(close: number): void {
    const { members, voters, medians } = this;
    const { columns, history } = this.record;
    const bar = history.lastBar;
    for (const { own, ofMembers } of this.totals) {
      let sum = 0;
      for (const column of ofMembers) sum += column.at(bar);
      own.set(sum);
    }
    for (const price of this.prices) if (!Number.isNaN(price.ofMembers[0].at(bar))) this.setMedian(price, close);
    this.setMedian(medians.expectedReturn, 0);
    this.setMedian(medians.drift, 0);
    this.setMedian(medians.priorReturn, Number.NaN);
    this.setMedian(medians.riseProbability, Number.NaN);
    columns.rulePosition.set(members[0].engine.record.columns.rulePosition.at(bar));

    const direction = forecastDirection(columns.forecast.at(bar), close);
    let agreeing = 0;
    for (const voter of voters)
      if (forecastDirection(medians.forecast.ofMembers[voter].at(bar), close) === direction) agreeing++;
    this.agreement.set(agreeing / voters.length);
    this.voterCount.set(voters.length);
  }

  private setMedian({ own, ofMembers }: Combination, withoutVoters: number): void {
    const { voters, sorted } = this;
    const { lastBar } = this.record.history;
    const count = voters.length;
    for (let index = 0; index < count; index++) {
      const value = ofMembers[voters[index]].at(lastBar);
      let place = index;
      for (; place > 0 && comesBefore(value, sorted[place - 1]); place--) sorted[place] = sorted[place - 1];
      sorted[place] = value;
    }
    own.set(count > 0 ? (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2 : withoutVoters);
  }
}

/** −0 comes before 0, so that the members' order leaves no trace in the bits. */
function comesBefore(one: number, other: number): boolean {
  return one < other || (one === other && 1 / one < 1 / other);
}
