import { mean, sampleStandardDeviation } from 'simple-statistics';
import { formatWallTime } from '../../core/bar.js';
import type { CompoundingInterval } from '../../core/calendar/calendar-view.js';
import { bucketOf, startOfInterval } from '../calendar-buckets.js';
import { type Span, wallTimeAt } from '../period.js';
import { returnBetween, securityPath, simulatorPath } from '../price-path.js';
import { finite } from '../series-definition.js';
import type { SeriesView } from '../series-view.js';
import type { SubPeriod, SubPeriodSummary } from './performance-overview.js';

function labelOf(wallTime: number, interval: CompoundingInterval): string {
  const text = formatWallTime(wallTime);
  if (interval === 'year') return text.slice(0, 4);
  if (interval === 'quarter') return `${text.slice(0, 4)} Q${Math.ceil(Number(text.slice(5, 7)) / 3)}`;
  if (interval === 'month') return text.slice(0, 7);
  return interval === 'week' || interval === 'day' ? text.slice(0, 10) : text;
}

/** Whether the bar after this one lies, or is expected to lie, in the same interval. */
function goesOnAfter({ engine, trading }: SeriesView, bar: number, interval: CompoundingInterval): boolean {
  if (interval === 'bar') return false;
  if (bar < engine.lastBar) return bucketOf(engine, bar + 1, interval) === bucketOf(engine, bar, interval);
  const wait = (trading.calendar.nextBarTime ?? Number.NaN) - engine.columns.time.at(bar);
  return !(startOfInterval(wallTimeAt(engine, bar) + wait, interval) > bucketOf(engine, bar, interval));
}

export function subPeriodsOf(view: SeriesView, span: Span, interval: CompoundingInterval): SubPeriod[] {
  const { engine } = view;
  const simulator = simulatorPath(view);
  const security = securityPath(view);
  const subPeriods: SubPeriod[] = [];
  let from = Math.max(span.from, engine.firstBar);
  for (let bar = from + 1; bar <= span.to; bar++) {
    const goesOn = goesOnAfter(view, bar, interval);
    if (goesOn && bar < span.to) continue;
    subPeriods.push({
      label: labelOf(wallTimeAt(engine, from + 1), interval),
      time: engine.columns.time.at(from + 1),
      bars: bar - from,
      partial: goesOn || goesOnAfter(view, from, interval),
      simulator: finite(returnBetween(simulator, from, bar)),
      buyAndHold: finite(returnBetween(security, from, bar)),
    });
    from = bar;
  }
  return subPeriods;
}

export function summarise(subPeriods: readonly SubPeriod[], of: 'simulator' | 'buyAndHold'): SubPeriodSummary {
  const returns = subPeriods.flatMap((subPeriod) => subPeriod[of] ?? []);
  const wins = returns.filter((value) => value > 0);
  const losses = returns.filter((value) => value < 0);
  const meanOf = (values: number[]) => (values.length > 0 ? finite(mean(values)) : undefined);
  return {
    averageReturn: meanOf(returns),
    standardDeviation: returns.length > 1 ? finite(sampleStandardDeviation(returns)) : undefined,
    winning: wins.length,
    losing: losses.length,
    averageWin: meanOf(wins),
    averageLoss: meanOf(losses),
  };
}
