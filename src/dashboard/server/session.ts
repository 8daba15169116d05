import { AdaptiveMarketError } from '../../core/errors.js';
import type { Forecaster } from '../../model/forecaster.js';
import type { QuoteInput } from '../../quotes/quote-source.js';
import { modelReport } from '../../report/html/model-report.js';
import type { Heading } from '../../report/html/page.js';
import { qualifiedStandingOf } from '../../report/standing-of.js';
import type { Layout } from '../layout.js';
import type { Query, Status } from '../protocol.js';
import { AnswerCache } from './answer-cache.js';
import { answer } from './answers.js';
import { ColumnCache } from './chart-answer.js';
import { Recent } from './recent.js';
import { Recordings } from './recordings.js';
import { Runner } from './runner.js';
import { verdictAside } from './verdict-aside.js';

/** The layouts whose series are recorded: that of each tab, and the one that it could go back to. */
const LAYOUTS_FOLLOWED = 6;

type Surroundings = Pick<Status, 'warnings' | 'liveExport'>;

/** One model on show, with all that is kept for it. */
export class Session {
  /** The `mark` of the model when it was last put in a file. */
  kept: ReturnType<Session['mark']>;
  private readonly layouts = new Recent<Layout>(LAYOUTS_FOLLOWED);
  private readonly runner: Runner | undefined;
  private readonly recordings: Recordings;
  private readonly answers = new AnswerCache((query) =>
    answer(this.model, query, { columns: this.columns, trials: this.trials, signal: this.closing.signal }),
  );
  private readonly closing = new AbortController();
  private columns: ColumnCache;
  /** Counts the changes, other than a new bar, that outdate what was worked out. */
  private epoch = 0;
  private settingsSeen: object;

  constructor(
    readonly model: Forecaster,
    bars: QuoteInput | undefined,
    public layout: Layout,
    readonly trials: number,
  ) {
    this.runner = bars === undefined ? undefined : new Runner(model, bars);
    this.columns = new ColumnCache(model);
    this.settingsSeen = model.settings;
    this.recordings = new Recordings(model);
    this.kept = { bar: model.fileNotes.savedBar ?? 0, settings: model.settings };
    this.arrange(layout);
  }

  get controls(): Runner {
    if (this.runner) return this.runner;
    const message = 'A script feeds this model, so the page cannot. Pass `bars` to serveDashboard to run it from here.';
    throw new AdaptiveMarketError('DASHBOARD_NO_BARS', message);
  }

  mark(): { bar: number; settings: object } {
    return { bar: this.model.barCount, settings: this.model.settings };
  }

  layoutIn(tab = ''): Layout {
    return this.layouts.get(tab) ?? this.layout;
  }

  arrange(layout: Layout, tab = '', isUndoable = false): void {
    const { layouts } = this;
    if (isUndoable) layouts.set(`${tab} before`, this.layoutIn(tab));
    layouts.set(tab, layout);
    if (this.recordings.follow(layouts.values())) this.forget();
    this.layout = layout;
  }

  /** A `Frame`, as JSON. */
  async frame(
    asked: readonly { query: Query; stamp?: number }[],
    atOnce: boolean,
    around: Surroundings,
  ): Promise<string> {
    if (this.model.settings !== this.settingsSeen) this.forget();
    const status = { ...this.status(), ...around };
    const isPaused = status.state === 'paused' || status.state === 'finished';
    const { replies, isBehind, pending } = this.answers.reply(asked, status.revision, isPaused);
    if (!atOnce && pending.length > 0) return Promise.all(pending).then(() => this.frame(asked, true, around));
    return `{"status":${JSON.stringify(status)},"isBehind":${isBehind},"replies":[${replies.join(',')}]}`;
  }

  /** The verdict of a long history is worked out aside, while the run waits and the page is still answered. */
  async report(heading: Heading): Promise<string> {
    const { model, trials } = this;
    const { barCount, settings } = model;
    const work = Promise.resolve(verdictAside(model, { trials }, this.closing.signal));
    const verdict = await (this.runner?.waitFor(work) ?? work);
    // A script or a live source may have given the model a bar meanwhile.
    const isCurrent = model.barCount === barCount && model.settings === settings;
    return modelReport(model, isCurrent ? verdict : model.verdict({ trials }), heading);
  }

  async close(): Promise<void> {
    this.closing.abort();
    this.recordings.stop();
    await this.runner?.stop();
  }

  private forget(): void {
    this.columns = new ColumnCache(this.model);
    this.settingsSeen = this.model.settings;
    this.epoch++;
  }

  private status(): Omit<Status, keyof Surroundings> {
    const { model, runner } = this;
    const { preset, seed, population, simulator, market } = model.settings;
    // Rounded, so that a chart's period does not change with every bar.
    const per = (interval: keyof Status['barsPer']) => Number(model.trading.calendar.barsPer(interval).toPrecision(3));
    return {
      ...qualifiedStandingOf(model),
      state: runner?.state ?? 'watching',
      revision: `${this.epoch} ${model.barCount}`,
      isUnsaved: model.barCount !== this.kept.bar || (model.barCount > 0 && model.settings !== this.kept.settings),
      speed: runner?.speed ?? null,
      firstBar: model.firstBar,
      lastBar: model.barCount,
      finalBar: runner?.finalBar,
      time: model.wallTimeAt(model.barCount),
      barsPer: { hour: per('hour'), day: per('day'), week: per('week'), month: per('month'), year: per('year') },
      hasAuction: market.enabled,
      preset,
      seed,
      populationSize: population.size,
      simulator: { enabled: simulator.enabled, startBar: simulator.startBar },
      failure: runner?.failure,
    };
  }
}
