import type { DateFormat } from '../../../core/date-format.js';
import { isNumber } from '../../../core/number-format.js';
import { decimal, formatDate, formatValue, signedPercent } from '../../../report/figures/format.js';
import type { Series } from '../../layout.js';
import type { Answers, Trace } from '../../protocol.js';
import { useDateFormat } from '../state/dates.js';
import { useSeriesName } from '../state/series-names.js';
import { isMarks } from './series-looks.js';

function describePoint({ bars, times, traces }: Answers['chart'], point: number, dateFormat: DateFormat): string {
  const when = times[point] === null ? 'Next bar' : formatDate(times[point], dateFormat);
  const prices = traces.find(({ opens, values }) => opens && values[point] !== null);
  const [open, high, low] = [prices?.opens, prices?.highs, prices?.lows].map((one) =>
    formatValue(one?.[point], 'price'),
  );
  return `${when} · bar ${decimal(bars[point], 0)}${prices ? ` · O ${open} H ${high} L ${low}` : ''}`;
}

/** In per cent of the value before, but as a difference for what is a percentage itself or may be below zero. */
function describeChange({ values, unit, kind }: Trace, point: number): string | undefined {
  const [before, now] = [values[point - 1], values[point]];
  if (kind !== 'number' || !isNumber(before) || !isNumber(now)) return undefined;
  const difference = `${now > before ? '+' : ''}${formatValue(now - before, unit)}`.replace('%', ' points');
  const change = unit !== 'fraction' && before > 0 && now >= 0 ? signedPercent(now / before - 1, 2) : difference;
  return `${change} from ${formatValue(before, unit)}`;
}

interface ReadoutProps {
  series: readonly Series[];
  answer: Answers['chart'];
  point: number;
  isOnRight: boolean;
}

/** The bar under the crosshair, and how each series has changed since the point before. */
export function Readout({ series, answer, point, isOnRight }: ReadoutProps) {
  const [dateFormat, nameOf] = [useDateFormat(), useSeriesName()];
  const changes = answer.traces.flatMap((trace, index) => {
    const one = series[index];
    const isAside = series.length > 2 && (one.style === 'volume' || one.name.startsWith('forecast.interval'));
    const change = !isMarks(one) && !isAside && describeChange(trace, point);
    return change ? [series.length > 1 ? `${nameOf(one)}: ${change}` : change] : [];
  });
  return (
    <div class={isOnRight ? 'readout right' : 'readout'}>
      <output>{describePoint(answer, point, dateFormat)}</output>
      {changes.map((change, index) => (
        <div key={index} class="muted">
          {change}
        </div>
      ))}
    </div>
  );
}
