import type { HTMLAttributes } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { decimal, formatValue, words } from '../../../report/figures/format.js';
import { type Palette, UP } from '../../../report/figures/palette.js';
import type { PanelOf, PopulationAxis } from '../../layout.js';
import { type Figure, stroke } from '../charts/figure.js';
import { Plot, placeOf } from '../charts/plot.js';
import {
  type CloudView,
  cloudOf,
  colourScaleOf,
  decodeColumn,
  overflowOf,
  paintDensity,
  paintScatter,
  regressionOf,
  shareOf,
} from '../charts/scatter.js';
import { scatterAxis } from '../charts/scatter-axis.js';
import { checkFields } from '../forms/json-schema.js';
import { Fields, type Values } from '../forms/schema-form.js';
import { command, hello } from '../state/connection.js';
import { status, useAnswer } from '../state/feed.js';
import { openAgent, type PanelProps } from '../state/layout-state.js';
import { infoOf } from '../state/series-edits.js';
import { useStore } from '../state/store.js';
import { usePalette } from '../state/theme.js';
import { Choice, Empty, Icon } from '../ui/controls.js';
import { Dialog, openDialog } from '../ui/dialog.js';
import { Menu, type MenuItem } from '../ui/menu.js';

type Axes = PanelOf<'population'>['axes'];

/** The range and gridlines of each axis of a population plot. */
function AxesDialog({ axes, onApply }: { axes: Axes; onApply(axes: Axes): void }) {
  const [values, setValues] = useState<Values>(axes);
  const apply = async () => {
    checkFields(hello.value.axesSchema, values);
    onApply(await command({ type: 'checkAxes', axes: values }));
  };
  return (
    <Dialog title="Axes and gridlines" actions={[{ label: 'Apply', act: apply }]}>
      <Fields schema={hello.value.axesSchema} values={values} onChange={setValues} />
    </Dialog>
  );
}

type Settings = PanelOf<'population'>;
type Measure = Settings['x'];

/** A click picks an agent within this many pixels. */
const REACH = 14;
const DOT_SIZES = { Small: 2.5, Medium: 4, Large: 7 };

const unitOf = (measure: Measure) => infoOf(`agent.${measure}`)?.unit ?? 'none';

function sceneOf(columns: string[], measures: Measure[], settings: Settings, palette: Palette) {
  const cloud = cloudOf(columns.map(decodeColumn));
  const scale = cloud.zs && colourScaleOf(cloud.zs, palette);
  const across = scatterAxis(cloud.xs, settings.axes.x, unitOf(measures[0]));
  const up = scatterAxis(cloud.ys, settings.axes.y, unitOf(measures[1]));
  const view: CloudView = {
    cloud,
    xRange: across.range,
    yRange: up.range,
    colourOf: scale?.colourOf ?? (() => palette.series[UP]),
  };
  const line = settings.regression ? regressionOf(cloud) : undefined;
  const figure: Figure = {
    x: across,
    ys: [up],
    paint(brush) {
      if (settings.density) paintDensity(brush, view);
      else paintScatter(brush, view, settings.dotSize);
      if (!line) return;
      const [from, to] = view.xRange.map((x) => [brush.x(x), brush.y(line.intercept + line.slope * x)]);
      stroke(brush, { colour: palette.text, width: 1.5 }, (segment) => segment(from[0], from[1], to[0], to[1]));
    },
  };
  return { view, scale, line, figure, overflow: overflowOf(view) };
}

function nearestSlot({ cloud, xRange, yRange }: CloudView, event: MouseEvent): number | undefined {
  const { across, up, width, height } = placeOf(event);
  let nearest: number | undefined;
  let [least, farthest] = [REACH, 0];
  for (const [index, slot] of cloud.slots.entries()) {
    const [dx, dy] = [shareOf(cloud.xs[index], xRange) - across, shareOf(cloud.ys[index], yRange) - up];
    const distance = Math.hypot(dx * width, dy * height);
    // Of those that are piled on an edge, the one that lies farthest out is meant.
    const reach = Math.abs(cloud.ys[index] - (yRange[0] + yRange[1]) / 2);
    if (distance < least || (distance === least && reach > farthest))
      [nearest, least, farthest] = [slot, distance, reach];
  }
  return nearest;
}

/** The arrow keys go from agent to agent along an axis. */
function neighbourOf({ cloud }: CloudView, slot: number | undefined, key: string): number | undefined {
  const values = key === 'ArrowLeft' || key === 'ArrowRight' ? cloud.xs : cloud.ys;
  const order = [...values.keys()].sort((one, other) => values[one] - values[other]).map((at) => cloud.slots[at]);
  if (key === 'ArrowLeft' || key === 'ArrowDown') order.reverse();
  return order[Math.min(order.length - 1, order.indexOf(slot as number) + 1)];
}

/** What of an axis still makes sense for another measure. */
function unitless({ deviations, gridlines }: PopulationAxis): PopulationAxis {
  return { deviations, gridlines: typeof gridlines === 'number' ? 'round' : gridlines };
}

function optionItems(settings: Settings, change: PanelProps<'population'>['change']): MenuItem[] {
  return [
    { label: 'Density', isChecked: settings.density, act: () => change({ density: !settings.density }) },
    { label: 'Regression', isChecked: settings.regression, act: () => change({ regression: !settings.regression }) },
    {
      label: 'Axes and gridlines…',
      act: () => openDialog(<AxesDialog axes={settings.axes} onApply={(axes) => change({ axes })} />),
    },
    ...Object.entries(DOT_SIZES).map(([name, dotSize], index) => ({
      label: `${name} dots`,
      startsGroup: index === 0,
      isChecked: settings.dotSize === dotSize,
      act: () => change({ dotSize }),
    })),
  ];
}

export function PopulationPanel({ panel, change }: PanelProps<'population'>) {
  const wanted = [panel.x, panel.y, ...(panel.colour ? [panel.colour] : [])];
  const { query, answer, problem } = useAnswer({ type: 'population', measures: wanted });
  const measures = query?.measures ?? wanted;
  const palette = usePalette();
  const { view, scale, line, figure, overflow } = useMemo(
    () => sceneOf(answer ?? [], measures, panel, palette),
    [answer, panel, palette],
  );
  const [picked, setPicked] = useState<number>();
  const { cloud } = view;
  const size = useStore(status, ({ populationSize }) => populationSize);
  const lacking = cloud.slots.length > 0 ? size - cloud.slots.length : 0;
  const at = cloud.slots.indexOf(picked as number);
  const [across, up] = [shareOf(cloud.xs[at], view.xRange), shareOf(cloud.ys[at], view.yRange)];
  const facts = [cloud.xs, cloud.ys, cloud.zs ?? []]
    .slice(0, measures.length)
    .map((values, axis) => `${words(measures[axis]).toLowerCase()} ${formatValue(values[at], unitOf(measures[axis]))}`);
  const open = (slot: number | undefined) => slot !== undefined && openAgent(slot);
  const events: HTMLAttributes<HTMLDivElement> = {
    onPointerMove: (event) => setPicked(nearestSlot(view, event)),
    onPointerLeave: () => setPicked(undefined),
    onClick: (event) => open(nearestSlot(view, event)),
    onKeyDown(event) {
      if (event.key === 'Enter') open(picked);
      if (!event.key.startsWith('Arrow')) return;
      event.preventDefault();
      setPicked(neighbourOf(view, picked, event.key));
    },
  };
  const showAll = () =>
    change({ axes: { x: { gridlines: panel.axes.x.gridlines }, y: { gridlines: panel.axes.y.gridlines } } });
  const options = hello.value.agentMeasures.map((measure) => [measure, words(measure)] as const);
  return (
    <>
      <div class="controls axes">
        <Choice
          label="X"
          value={panel.x}
          options={options}
          onChange={(x) => change({ x, axes: { ...panel.axes, x: unitless(panel.axes.x) } })}
        />
        <Choice
          label="Y"
          value={panel.y}
          options={options}
          onChange={(y) => change({ y, axes: { ...panel.axes, y: unitless(panel.axes.y) } })}
        />
        <Choice<Measure | null>
          label="Colour"
          value={panel.colour}
          options={[[null, 'None'], ...options]}
          onChange={(colour) => change({ colour })}
        />
      </div>
      <div class="chart-body">
        <header>
          <div class="legend">
            <span class="key">
              <b>{decimal(cloud.slots.length, 0)}</b> agents
              {lacking > 0 && `, and ${decimal(lacking, 0)} with no value`}
            </span>
            {scale && cloud.slots.length > 0 && (
              <span class="key">
                {formatValue(scale.range[0], unitOf(measures[2]))}
                <i class="ramp" style={{ background: `linear-gradient(to right, ${scale.shades.join(', ')})` }} />
                {formatValue(scale.range[1], unitOf(measures[2]))}
              </span>
            )}
            {line && (
              <span class="key">
                r <b>{decimal(line.correlation, 3)}</b> R² <b>{decimal(line.correlation ** 2, 3)}</b> slope{' '}
                <b>{formatValue(line.slope, 'ratio')}</b> intercept <b>{formatValue(line.intercept, 'ratio')}</b>
              </span>
            )}
          </div>
          <Menu label="Plot options" class="quiet square" items={() => optionItems(panel, change)}>
            <Icon name="more" />
          </Menu>
        </header>
        {overflow.length > 0 && (
          <p class="muted overflow">
            Off the chart (+):{' '}
            {overflow.map(({ name, axis, count, slot, value }) => (
              <span key={name}>
                {decimal(count, 0)} {name}, as far as{' '}
                <button type="button" class="link" title={`Open agent ${slot}`} onClick={() => open(slot)}>
                  {formatValue(value, unitOf(measures[axis]))}
                </button>
                {'. '}
              </span>
            ))}
            <button type="button" class="link" onClick={showAll}>
              Show all
            </button>
          </p>
        )}
        <Plot figure={figure} label={`Agents by ${words(panel.x)} and ${words(panel.y)}`} events={events}>
          {query && cloud.slots.length === 0 && <Empty>{problem ?? 'No agent has these values yet.'}</Empty>}
          {at >= 0 && (
            <>
              <div class="ring" style={{ left: `${100 * across}%`, bottom: `${100 * up}%` }} />
              <output class={across > 0.5 ? 'readout' : 'readout right'}>
                <b>Agent {picked}</b> {facts.join(', ')}
              </output>
            </>
          )}
        </Plot>
      </div>
    </>
  );
}
