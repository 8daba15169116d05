import { decimal, formatDate, formatValue, percent, SIGNAL_TEXT } from '../../../report/figures/format.js';
import { describePosition, tradesTable } from '../../../report/figures/trades-table.js';
import { seek } from '../state/crosshair.js';
import { useAnswer } from '../state/feed.js';
import { openAgent, useDateFormat } from '../state/layout-state.js';
import { Empty, TableHead } from '../ui/controls.js';
import { attempt } from '../ui/toast.js';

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

export function TradesPanel() {
  const dateFormat = useDateFormat();
  const { answer: latest, problem } = useAnswer({ type: 'trades' });
  if (!latest?.trades.length) return <Empty>{problem ?? (latest && describePosition(latest))}</Empty>;
  const { head = [], rows, note } = tradesTable(latest, dateFormat);
  return (
    <>
      <div class="controls">
        <span class="muted">{describePosition(latest)}</span>
        <small class="hint">Choose a date to see it on the charts</small>
      </div>
      <div class="scroller">
        <table aria-label="Latest trades">
          <TableHead cells={head} />
          <tbody>
            {latest.trades.map(({ side, entryBar, exitBar }, row) => {
              const [closed, direction, size, gain, profit, opened, ...rest] = rows[row];
              const dateButton = (date: string, bar: number) => (
                <button type="button" class="quiet entry" onClick={() => attempt(() => seek(bar))}>
                  {date}
                </button>
              );
              return (
                <tr key={row}>
                  <th scope="row">{dateButton(closed, exitBar)}</th>
                  <td class={side}>{direction}</td>
                  {[size, gain, profit, dateButton(opened, entryBar), ...rest].map((cell, column) => (
                    <td key={column}>{cell}</td>
                  ))}
                </tr>
              );
            })}
          </tbody>
        </table>
        {note && <p class="muted basis">{note}</p>}
      </div>
    </>
  );
}

export function RulesPanel() {
  const { answer, problem } = useAnswer({ type: 'rules' });
  if (!answer?.rules.length) return <Empty>{problem ?? (answer && 'No rule stands out yet.')}</Empty>;
  return (
    <div class="scroller">
      <p class="muted basis">{answer.basis}</p>
      <ol class="entries" aria-label="Top rules">
        {answer.rules.map(({ slot, direction, push, holders, past, text }, rank) => (
          <li key={rank}>
            <p class="rule-heading">
              <b class={direction === 'up' ? 'long' : 'short'}>{push}</b>
              <button type="button" class="link" onClick={() => openAgent(slot)}>
                {holders}
              </button>
            </p>
            <code>{text}</code>
            <p class="muted">{past}</p>
          </li>
        ))}
      </ol>
    </div>
  );
}
