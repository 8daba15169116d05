import { describePosition, tradesTable } from '../../../report/figures/trades-table.js';
import { seek } from '../state/crosshair.js';
import { useAnswer } from '../state/feed.js';
import { useDateFormat } from '../state/layout-state.js';
import { Empty, TableHead } from '../ui/controls.js';
import { attempt } from '../ui/toast.js';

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
