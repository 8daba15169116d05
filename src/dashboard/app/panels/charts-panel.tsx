import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { decimal, seriesLabel } from '../../../report/figures/format.js';
import type { Chart, PanelOf } from '../../layout.js';
import { CALENDAR_PERIODS, type CalendarPeriod, LIMITS } from '../../layout-rules.js';
import type { Steering } from '../charts/chart-gestures.js';
import { HistogramChart } from '../charts/histogram-chart.js';
import { useSize } from '../charts/plot.js';
import { TimeChart } from '../charts/time-chart.js';
import { centredOn, type Viewport } from '../charts/viewport.js';
import { dropTarget, exportSeries } from '../forms/series-actions.js';
import { sharedCursor, soughtBar } from '../state/crosshair.js';
import { status } from '../state/feed.js';
import type { PanelProps } from '../state/layout-state.js';
import { editCharts, isDistribution } from '../state/series-edits.js';
import { Store, useStore } from '../state/store.js';
import { Choice, Empty, Icon, IconButton, Toggle } from '../ui/controls.js';
import { Menu } from '../ui/menu.js';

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
function useBarsShown({ bars, period }: Span): number | null {
  const inPeriod = useStore(status, (now) => period && barsIn(period, now));
  return inPeriod ? Math.max(LIMITS.fewestBarsShown, inPeriod) : bars;
}

function PeriodChoice({ span, onChange }: { span: Span; onChange(span: Partial<Span>): void }) {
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

const SCALES = [
  ['Automatic scale', 'auto'],
  ['Linear scale', false],
  ['Logarithmic scale', true],
] as const;
const LEAST_WIDTH = 270;
const MOST_BARS_SOUGHT = 250;
const BEST_SHAPE = 1.9;

/** The number of columns that gives charts the most pleasing shape, with few gaps in the last row. */
function columnsFor(count: number, width: number, height: number): number {
  const misfit = (columns: number) => {
    const rows = Math.ceil(count / columns);
    return Math.abs(Math.log(width / columns / (height / rows) / BEST_SHAPE)) + 0.2 * (rows * columns - count);
  };
  const most = Math.max(1, Math.min(count, Math.floor(width / LEAST_WIDTH)));
  return Array.from({ length: most }, (_, index) => index + 1).sort((one, other) => misfit(one) - misfit(other))[0];
}

interface ChartCardProps {
  id: string;
  index: number;
  chart: Chart;
  /** What the panel's charts share; an unlinked chart only starts from it. */
  shared: Steering;
  isLinked: boolean;
  isLarge: boolean;
  /** Left out for a panel's only chart. */
  setLarge?(isLarge: boolean): void;
}

function ChartCard({ id, index, chart, shared, isLinked, isLarge, setLarge }: ChartCardProps) {
  const [own, setOwn] = useState<{ view: Viewport; period: number | null }>();
  const cursor = useMemo(() => new Store<number | undefined>(), []);
  useLayoutEffect(
    () =>
      soughtBar.subscribe(() => {
        setOwn(undefined);
        cursor.set(soughtBar.value.bar);
      }),
    [],
  );
  const period = shared.view.bars;
  const steering: Steering = isLinked
    ? shared
    : { cursor, view: own?.period === period ? own.view : shared.view, setView: (view) => setOwn({ view, period }) };
  const place = { panel: id, chart: index };
  const isHistogram = isDistribution(chart.series[0]);
  const items = () => [
    ...(isHistogram ? [] : SCALES).map(([label, log]) => ({
      label,
      isChecked: chart.log === log,
      act: () => editCharts(id, (charts) => charts.with(index, { ...chart, log })),
    })),
    { label: 'Export as CSV', startsGroup: !isHistogram, act: () => exportSeries(chart.series) },
    index > 0 && {
      label: 'Move forward',
      act: () => editCharts(id, (charts) => charts.toSpliced(index - 1, 2, chart, charts[index - 1])),
    },
    {
      label: 'Remove the chart',
      act() {
        setLarge?.(false);
        editCharts(id, (charts) => charts.toSpliced(index, 1));
      },
    },
  ];
  const actions = (
    <div class="chart-actions">
      <Menu label="Chart options" class="quiet square" items={items}>
        <Icon name="more" />
      </Menu>
      {setLarge && (
        <IconButton
          icon={isLarge ? 'restore' : 'maximise'}
          label={isLarge ? 'Restore the chart' : 'Maximise the chart'}
          onClick={() => setLarge(!isLarge)}
        />
      )}
    </div>
  );
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== 'Escape' || !isLarge) return;
    // A maximised panel takes the next Escape.
    event.stopPropagation();
    setLarge?.(false);
  };
  return (
    <figure class="chart" aria-label={seriesLabel(chart.series[0])} onKeyDown={onKeyDown} {...dropTarget(place)}>
      {isHistogram ? (
        <HistogramChart {...{ chart, place, actions }} />
      ) : (
        <TimeChart {...{ chart, place, steering, actions }} />
      )}
    </figure>
  );
}

export function ChartsPanel({ id, panel, change }: PanelProps<'charts'>) {
  const { charts, linked } = panel;
  const bars = useBarsShown(panel);
  const { ref, width, height } = useSize();
  const [toBar, setToBar] = useState<number | null>(null);
  useLayoutEffect(
    () =>
      soughtBar.subscribe(() => {
        const { bar, panel: chosen } = soughtBar.value;
        // Marks are drawn only where each bar has a point of its own.
        const span = chosen === id && (bars ?? Infinity) > MOST_BARS_SOUGHT ? MOST_BARS_SOUGHT : bars;
        if (span !== bars) change({ bars: span, period: undefined });
        setToBar(centredOn(span, bar, status.value).toBar);
        if (chosen === id) ref.current?.scrollIntoView({ block: 'nearest' });
      }),
    [bars],
  );
  const [chosen, setChosen] = useState<number>();
  const large = chosen !== undefined && chosen < charts.length ? chosen : undefined;
  const shared: Steering = {
    cursor: sharedCursor,
    view: { bars, toBar: bars === null ? null : toBar },
    setView(view) {
      setToBar(view.toBar);
      if (view.bars !== bars) change({ bars: view.bars, period: undefined });
    },
  };
  const shown = [...charts.entries()].filter(([index]) => large === undefined || index === large);
  return (
    <div class="fill" {...dropTarget({ panel: id })}>
      <div class="controls">
        <PeriodChoice span={panel} onChange={change} />
        {charts.length > 1 && <Toggle label="Linked" isOn={linked} onChange={(isOn) => change({ linked: isOn })} />}
        <small class="hint">Drag to scroll, wheel to zoom</small>
      </div>
      <div class="chart-grid" ref={ref} style={{ '--columns': columnsFor(shown.length, width, height || 1) }}>
        {shown.map(([index, chart]) => (
          <ChartCard
            key={`${index} ${chart.series[0].name}`}
            {...{ id, index, chart, shared }}
            isLinked={linked || charts.length === 1}
            isLarge={index === large}
            setLarge={charts.length > 1 ? (isLarge) => setChosen(isLarge ? index : undefined) : undefined}
          />
        ))}
        {charts.length === 0 && <Empty>Choose a series in the Series panel, or drag one here.</Empty>}
      </div>
    </div>
  );
}
