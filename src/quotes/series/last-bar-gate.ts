import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { option, type Reading } from '../reading.js';
import type { Entry } from '../table/row-reader.js';
import { FutureCheck } from './future-check.js';
import { BARS_COMPARED, judgeLastBar, withLiveRow } from './last-bar.js';

/** Holds back the newest bar while it may not be finished, until a later one comes. */
export class LastBarGate {
  private held: Entry | undefined;
  private reason: string | undefined;
  private recent: Bar[] = [];
  private lastLine = 0;
  private readonly future = new FutureCheck();

  constructor(private readonly reading: Reading) {}

  /** Takes finished entries, oldest first, of which the last may be the last for now. Gives those that count. */
  push(arrived: Entry[]): Entry[] {
    const { settings, warnings } = this.reading;
    if (arrived.length === 0 || settings.lastBar === 'finished') return arrived;
    const entries = (this.held ? [this.held, ...arrived] : arrived).filter((entry) => !this.isMisdated(entry));
    const judge = (now: number) =>
      judgeLastBar([...this.recent, ...entries.slice(-BARS_COMPARED - 1).map(({ bar }) => bar)], now);
    let finding = judge(Date.now());
    if (finding?.is === 'live') {
      const [live] = entries.splice(-1);
      const remedy = `with the option ${option('lastBar', 'forming')}, that bar waits for a later one`;
      if (entries.length === 0) warnings.add('QUOTE_CONFLICT_SKIPPED', live.line, remedy);
      else {
        withLiveRow(entries[entries.length - 1].bar, live.bar);
        warnings.add('QUOTE_LIVE_ROW', live.line);
      }
      finding = entries.length > 0 ? judge(finding.asOf) : undefined;
    }
    const isKnown = settings.lastBar === 'forming';
    this.reason = finding?.is === 'forming' && !isKnown ? finding.because : undefined;
    this.held = isKnown || this.reason ? entries.pop() : undefined;
    this.lastLine = finding?.is === 'recent' && !isKnown ? entries[entries.length - 1].line : 0;
    this.recent = [...this.recent, ...entries.slice(-BARS_COMPARED).map(({ bar }) => bar)].slice(-BARS_COMPARED);
    return entries;
  }

  /** Whether the row is left out, with a warning, for a date that has not come. */
  isMisdated({ bar, line }: Entry): boolean {
    const { settings, warnings } = this.reading;
    if (settings.lastBar === 'finished' || !this.future.isMisdated(bar.time)) return false;
    warnings.add('QUOTE_FUTURE_SKIPPED', line, `the first has ${formatWallTime(wallClock(bar))}`);
    return true;
  }

  /** Drops the bar that is held, for a later state of it. False if it holds none of that time. */
  drop(time: number): boolean {
    if (this.held?.bar.time !== time) return false;
    this.held = undefined;
    return true;
  }

  get isHolding(): boolean {
    return this.held !== undefined;
  }

  /** No later row is there for now. */
  rest(): void {
    if (!this.held || !this.reason) return;
    const remedy = `If it is finished, set the option ${option('lastBar', 'finished')}`;
    this.reading.warnings.add('QUOTE_FORMING_SKIPPED', this.held.line, `${this.reason}. ${remedy}`);
  }

  /** For a file that is read whole, as a download is. */
  warnIfRecent(): void {
    if (this.lastLine === 0 || this.reading.settings.stamps === 'end') return;
    const remedy = `if so, set the option ${option('lastBar', 'forming')}, or if times are the ends of bars, ${option('stamps', 'end')}`;
    this.reading.warnings.add('QUOTE_MAY_BE_FORMING', this.lastLine, remedy);
  }
}
