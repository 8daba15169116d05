import { formatValue, SIGNAL_TEXT } from '../../../report/figures/format.js';
import { describeDistribution } from '../../../report/figures/histogram.js';
import type { Answers } from '../../protocol.js';
import { dropTarget, seriesItems } from '../forms/series-actions.js';
import { useAnswer } from '../state/feed.js';
import type { PanelProps } from '../state/layout-state.js';
import { useSeriesName } from '../state/layout-state.js';
import { infoOf } from '../state/series-edits.js';
import { Empty } from '../ui/controls.js';
import { Menu } from '../ui/menu.js';

function ValueCell({ value, unit, problem }: Answers['values'][number]) {
  if (problem) return <td title={problem}>n/a</td>;
  if (typeof value === 'string') return <td class={value}>{SIGNAL_TEXT[value]}</td>;
  if (typeof value !== 'object') return <td>{formatValue(value, unit)}</td>;
  return (
    <td title={describeDistribution(value, unit)}>
      {formatValue(value.mean, unit)} ± {formatValue(value.standardDeviation, unit)}
    </td>
  );
}

export function ValuesPanel({ id, panel }: PanelProps<'values'>) {
  const { query, answer } = useAnswer({ type: 'values', series: panel.series });
  const nameOf = useSeriesName();
  const values = JSON.stringify(query?.series) === JSON.stringify(panel.series) ? answer : undefined;
  return (
    <div class="scroller" {...dropTarget({ panel: id })}>
      <table aria-label="Current values">
        <tbody>
          {panel.series.map((series, index) => (
            <tr key={index}>
              <th scope="row">
                <Menu
                  class="quiet entry"
                  series={series.name}
                  title={infoOf(series.name)?.description}
                  items={() => seriesItems(series, { panel: id }, index)}
                >
                  {nameOf(series)}
                </Menu>
              </th>
              <ValueCell {...(values?.[index] ?? { unit: 'none' })} />
            </tr>
          ))}
        </tbody>
      </table>
      {panel.series.length === 0 && <Empty>Choose a series in the Series panel, or drag one here.</Empty>}
    </div>
  );
}
