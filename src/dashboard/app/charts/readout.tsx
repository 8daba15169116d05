import type { DateFormat } from '../../../core/date-format.js';
import { isNumber } from '../../../core/number-format.js';
import { decimal, formatDate, formatValue, signedPercent } from '../../../report/figures/format.js';
import type { Series } from '../../layout.js';
import type { Answers, Trace } from '../../protocol.js';
import { useDateFormat, useSeriesName } from '../state/layout-state.js';
import { isMarks } from './series-looks.js';

/** The bars that a point stands for, and its values' own date. */
function spanOf({ bars, times, starts }: Answers['chart'], point: number, dateFormat: DateFormat) {
  const [first, last] = [starts?.bars[point] ?? bars[point], bars[point]];
  const date = times[point] === null ? 'Next bar' : formatDate(times[point], dateFormat);
  if (first === last) return { date, count: 1, name: `${date} · bar ${decimal(last, 0)}` };
  const name = `${formatDate(starts?.times[point], dateFormat)} to ${date}\nbars ${decimal(first, 0)} to ${decimal(last, 0)}`;
  return { date, count: last - first + 1, name };
}

function describePrices({ traces }: Answers['chart'], point: number): string {
  const prices = traces.find(({ opens, values }) => opens && values[point] !== null);
  const [open, high, low] = [prices?.opens, prices?.highs, prices?.lows].map((one) =>
    formatValue(one?.[point], 'price'),
  );
  return prices ? ` · O ${open} H ${high} L ${low}` : '';
}

/** In per cent of the value before, but as a difference for what is a percentage itself or may be below zero. */
function describeChange({ values, unit, kind }: Trace, point: number, bars: number): string | undefined {
  const [before, now] = [values[point - 1], values[point]];
  if (kind !== 'number' || !isNumber(before) || !isNumber(now)) return undefined;
  const difference = `${now > before ? '+' : ''}${formatValue(now - before, unit)}`.replace('%', ' points');
  const change = unit !== 'fraction' && before > 0 && now >= 0 ? signedPercent(now / before - 1, 2) : difference;
  return bars > 1 ? `${change} in ${decimal(bars, 0)} bars` : `${change} from ${formatValue(before, unit)}`;
}

interface ReadoutProps {
  series: readonly Series[];
  answer: Answers['chart'];
  point: number;
  isOnRight: boolean;
}

/** The bars under the crosshair, and how each series has changed over them. A chart that is not pointed at gives the date. */
export function Readout({ series, answer, point, isOnRight }: ReadoutProps) {
  const [dateFormat, nameOf] = [useDateFormat(), useSeriesName()];
  const { date, count, name } = spanOf(answer, point, dateFormat);
  const changes = answer.traces.flatMap((trace, index) => {
    const one = series[index];
    const isAside = series.length > 2 && (one.style === 'volume' || one.name.startsWith('forecast.interval'));
    const change = !isMarks(one) && !isAside && describeChange(trace, point, count);
    return change ? [`${series.length > 1 ? `${nameOf(one)}: ` : ''}${change}`] : [];
  });
  return (
    <>
      <time class={isOnRight ? 'readout brief right' : 'readout brief'}>{date}</time>
      <div class={isOnRight ? 'readout right' : 'readout'}>
        <output>{name + describePrices(answer, point)}</output>
        {changes.map((change, index) => (
          <div key={index} class="muted">
            {change}
          </div>
        ))}
        {count > 1 && <div class="muted">Values are of the last bar.</div>}
      </div>
    </>
  );
}
