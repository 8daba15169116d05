import { type Bar, DAY, MAX_CUSTOM_INPUTS, MINUTE, wallClock, withCustomNames } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { showValue } from '../../core/validate.js';
import { dayOf } from '../series/bar-period.js';
import type { StampOptions } from '../stamp-options.js';
import { closeWithinDay, earliestLastDay, latestClose, type Pace, paceOf } from './closing-times.js';

/** A name stands in rules and in the headers of exports. */
const INPUT_NAME = /^\p{L}[\p{L}\p{N}_.-]{0,39}$/u;

export function checkInputName(name: string): void {
  if (INPUT_NAME.test(name)) return;
  const message = `${showValue(name)} cannot name an input. Start with a letter, and go on with up to 39 letters, digits, "_", "." or "-".`;
  throw new AdaptiveMarketError('QUOTE_OPTION_INVALID', message);
}

const offsetOf = (bar: Bar) => (bar.utcOffset ?? 0) * MINUTE;

/** Whether an input's bar has closed by the time that a bar of the quotes has. Where the stamps leave it open, it has not. */
function hasClosed(input: Bar, inputPace: Pace, bar: Bar, pace: Pace, options: StampOptions): boolean {
  if (inputPace.span < DAY && pace.span < DAY) {
    const longer = pace.span - inputPace.span;
    const slack = options.stamps === 'start' ? longer : options.stamps === 'end' ? 0 : Math.min(0, longer);
    // A tick at the very moment that a bar ends belongs to the next.
    return inputPace.span === 0 && slack > 0 ? input.time < bar.time + slack : input.time <= bar.time + slack;
  }
  // A date without a zone is taken to be one of the other series' own.
  const shift = inputPace.hasZone && pace.hasZone ? offsetOf(bar) - offsetOf(input) : 0;
  const [inputWall, wall] = [wallClock(input), wallClock(bar)];
  if (pace.span < DAY)
    return latestClose(inputWall, inputPace) + shift <= wall + (options.stamps === 'start' ? pace.span : 0);
  const lastDay = earliestLastDay(wall, pace);
  if (inputPace.span < DAY) {
    const end = pace.hasZone ? input.time + offsetOf(bar) : inputWall;
    return end + (options.stamps === 'end' ? 0 : inputPace.span || 1) <= lastDay + closeWithinDay(wall, pace, options);
  }
  const isSamePeriod =
    inputPace.span === pace.span &&
    shift <= 0 &&
    (inputWall === wall || (pace.span > DAY && dayOf(inputWall) === dayOf(wall)));
  return isSamePeriod || latestClose(inputWall, inputPace) + shift <= lastDay + DAY;
}

/** Other series, whose closes become custom inputs of bars. */
export class InputJoin {
  private readonly paces = new Map<readonly Bar[], { length: number; pace: Pace }>();
  private names: readonly string[] | undefined;
  /** By name: how many bars were joined before its first value, and after its last. */
  readonly misses = new Map<string, { before: number; after: number }>();

  constructor(
    /** Each list may grow, or be replaced, between calls. */
    readonly inputs: Map<string, readonly Bar[]>,
    private readonly options: StampOptions,
  ) {
    for (const name of inputs.keys()) {
      checkInputName(name);
      this.misses.set(name, { before: 0, after: 0 });
    }
  }

  /** A copy of the bar, with each input as of its close: 0 before the first value. `pace` is that of the bars. */
  join(bar: Bar, pace: Pace): Bar {
    const custom = [...(bar.custom ?? [])];
    this.names ??= this.namesAfter(bar);
    for (const [name, series] of this.inputs) {
      const inputPace = this.paceOfInput(series);
      let [known, end] = [0, series.length];
      while (known < end) {
        const middle = (known + end) >> 1;
        if (hasClosed(series[middle], inputPace, bar, pace, this.options)) known = middle + 1;
        else end = middle;
      }
      const misses = this.misses.get(name) ?? { before: 0, after: 0 };
      if (known === 0) misses.before++;
      else if (
        known === series.length &&
        wallClock(bar) - wallClock(series[known - 1]) >= this.patience(inputPace, pace)
      )
        misses.after++;
      custom.push(series[known - 1]?.close ?? 0);
    }
    return withCustomNames({ ...bar, custom }, this.names);
  }

  /** How much older than a bar the last value may be without a later one being overdue. */
  private patience(inputPace: Pace, pace: Pace): number {
    if (inputPace.span <= pace.span) return Math.max(pace.span, MINUTE);
    return 2 * inputPace.span + (inputPace.span >= DAY ? 2 * DAY : 0);
  }

  private paceOfInput(series: readonly Bar[]): Pace {
    let known = this.paces.get(series);
    if (known?.length !== series.length) {
      if (this.paces.size > 2 * this.inputs.size) this.paces.clear();
      known = { length: series.length, pace: paceOf(series) };
      this.paces.set(series, known);
    }
    return known.pace;
  }

  private namesAfter({ custom = [], customNames = [] }: Bar): string[] {
    const names = [...custom.map((_, index) => customNames[index] ?? `custom${index}`), ...this.inputs.keys()];
    const twice = names.find((name, index) => names.indexOf(name) < index);
    if (twice === undefined && names.length <= MAX_CUSTOM_INPUTS) return names;
    const problem =
      twice === undefined
        ? `There are more than ${MAX_CUSTOM_INPUTS} inputs. Leave some out`
        : `Two inputs are named ${showValue(twice)}. Give each a name of its own`;
    throw new AdaptiveMarketError('QUOTE_OPTION_INVALID', `${problem}.`);
  }
}
