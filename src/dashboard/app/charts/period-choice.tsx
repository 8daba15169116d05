import { decimal } from '../../../report/figures/format.js';
import type { PanelOf } from '../../layout.js';
import { CALENDAR_PERIODS, type CalendarPeriod, LIMITS } from '../../layout-rules.js';
import { status } from '../state/feed.js';
import { useStore } from '../state/store.js';
import { Choice } from '../ui/controls.js';

type Span = Pick<PanelOf<'charts'>, 'bars' | 'period'>;

const BAR_COUNTS = [25, 60, 100, 250, 500, 1000, 2500, 10_000, null];

function describe(span: CalendarPeriod | number | null): string {
  if (typeof span !== 'string') return span === null ? 'All bars' : `${decimal(span, 0)} bars`;
  const [count, interval] = CALENDAR_PERIODS[span];
  return `${count} ${interval}${count > 1 ? 's' : ''}`;
}

/** Zero until the bars have shown how many there are in an interval. */
function barsIn(period: CalendarPeriod, { barsPer } = status.value): number {
  const [count, interval] = CALENDAR_PERIODS[period];
  return Math.round(count * (barsPer[interval] ?? 0));
}

/** How many bars a panel shows; null for all. */
export function useBarsShown({ bars, period }: Span): number | null {
  const inPeriod = useStore(status, (now) => period && barsIn(period, now));
  return inPeriod ? Math.max(LIMITS.fewestBarsShown, inPeriod) : bars;
}

export function PeriodChoice({ span, onChange }: { span: Span; onChange(span: Partial<Span>): void }) {
  const all = Object.keys(CALENDAR_PERIODS) as CalendarPeriod[];
  const fitting = () => all.filter((period) => barsIn(period) >= LIMITS.fewestBarsShown);
  useStore(status, () => fitting().length);
  return (
    <Choice<CalendarPeriod | number | null>
      label="Period"
      value={span.period ?? span.bars}
      options={[...BAR_COUNTS, ...fitting()].map((one) => [one, describe(one)] as const)}
      describe={describe}
      onChange={(one) => onChange(typeof one === 'string' ? { period: one } : { bars: one, period: undefined })}
    />
  );
}
