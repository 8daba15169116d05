import { decimal, formatDate, formatValue, percent, SIGNAL_TEXT } from '../../../report/figures/format.js';
import { useAnswer } from '../state/feed.js';
import { useDateFormat } from '../state/layout-state.js';
import { Empty, TableHead } from '../ui/controls.js';

export function SignalsPanel() {
  const dateFormat = useDateFormat();
  const { answer: signals, problem } = useAnswer({ type: 'signals' });
  if (!signals?.length) return <Empty>{problem ?? (signals && 'No signal yet.')}</Empty>;
  return (
    <div class="scroller">
      <table aria-label="Latest signals">
        <TableHead cells={['Given after', 'Close', 'Signal']} />
        <tbody>
          {signals.map(({ bar, time, signal, exposure, price }, row) => (
            <tr key={row}>
              <th scope="row" title={`Bar ${decimal(bar, 0)}`}>
                {formatDate(time, dateFormat)}
              </th>
              <td>{formatValue(price, 'price')}</td>
              <td class={signal}>
                {SIGNAL_TEXT[signal]}
                {![0, 1].includes(Math.abs(exposure)) && ` ${percent(Math.abs(exposure), 0)}`}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function LogPanel() {
  const dateFormat = useDateFormat();
  const { answer: notices, problem } = useAnswer({ type: 'log' });
  if (!notices?.length) return <Empty>{problem ?? (notices && 'Nothing to report.')}</Empty>;
  return (
    <div class="scroller">
      <ol class="entries" aria-label="Notices, newest first">
        {notices.toReversed().map(({ bar, time, message }, row) => (
          <li key={row}>
            <p class="muted">
              {Number.isFinite(time) && `${formatDate(time, dateFormat)} · `}bar {decimal(bar, 0)}
            </p>
            {message}
          </li>
        ))}
      </ol>
    </div>
  );
}
