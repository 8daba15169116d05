import * as z from 'zod';
import { DATE_FORMATS } from '../core/date-format.js';
import { AGENT_MEASURES, type AgentMeasureName } from '../dataseries/catalogue/agent-measures.js';
import {
  CALENDAR_PERIODS,
  type CalendarPeriod,
  type Dock,
  dockedPanels,
  LIMITS,
  STYLES,
  type Style,
} from './layout-rules.js';

const text = z.string().max(LIMITS.text);
const parameters = z.record(z.string(), z.unknown());

export const seriesSchema = z.strictObject({
  name: text,
  params: parameters.optional(),
  label: text.optional(),
  style: z.enum(Object.keys(STYLES) as Style[]).optional(),
});

export const agentMeasure = z.enum(Object.keys(AGENT_MEASURES) as AgentMeasureName[]);

const chartSchema = z.strictObject({
  series: z.array(seriesSchema).min(1).max(LIMITS.seriesPerChart),
  log: z.literal([true, false, 'auto']).default(false),
});

const populationAxis = z
  .strictObject({
    deviations: z
      .number()
      .positive()
      .optional()
      .describe('The standard deviations shown on either side of the mean. Left out, every agent is in range.'),
    from: z.number().optional().describe('A fixed lower end. Percentages are fractions: 5% is 0.05.'),
    to: z.number().optional().describe('A fixed upper end.'),
    gridlines: z
      .union(
        [z.enum(['round', 'deviations', 'none']), z.number().positive()],
        'expected "round", "deviations", "none" or a distance above 0',
      )
      .default('round')
      .describe('Type "round" for round numbers, "deviations" for steps from the mean, "none", or a distance.'),
  })
  .refine(({ from = -Infinity, to = Infinity }) => from < to, { path: ['to'], error: 'it must be above `from`' });

export const populationAxes = z.strictObject({ x: populationAxis.prefault({}), y: populationAxis.prefault({}) });

const panel = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), title: text.optional(), ...shape });

const panelSchema = z.discriminatedUnion('type', [
  panel('charts', {
    charts: z.array(chartSchema).max(LIMITS.chartsPerPanel).default([]),
    /** How many bars the charts span; null for all. */
    bars: z.int().min(LIMITS.fewestBarsShown).nullable().default(250),
    /** A span of time, which stands in for `bars`. */
    period: z.enum(Object.keys(CALENDAR_PERIODS) as CalendarPeriod[]).optional(),
    linked: z.boolean().default(true),
  }),
  panel('values', { series: z.array(seriesSchema).max(LIMITS.values).default([]) }),
  panel('population', {
    x: agentMeasure.default('age'),
    y: agentMeasure.default('wealth'),
    colour: agentMeasure.nullable().default(null),
    density: z.boolean().default(false),
    regression: z.boolean().default(false),
    axes: populationAxes.prefault({}),
    dotSize: z.number().min(1).max(12).default(4),
  }),
  panel('agent', { slot: z.int().min(0).default(0) }),
  panel('depth', {
    after: z.boolean().default(false),
    cumulative: z.boolean().default(false),
    /** The fraction of the price shown on either side of it; null for all. */
    reach: z.number().positive().nullable().default(0.02),
  }),
  panel('performance', { options: parameters.default({}) }),
  panel('series', {}),
  panel('signals', {}),
  panel('trades', {}),
  panel('log', {}),
  panel('verdict', {}),
  panel('rules', {}),
  panel('outlook', {}),
]);

const panelId = z.string().regex(/^[a-z][\w-]{0,39}$/i, 'use a letter and up to 39 letters, digits or hyphens');
const size = z.number().positive();

function dockSchema(levels: number): z.ZodType<Dock> {
  const tabs = z.strictObject({ size, tabs: z.array(panelId).min(1), active: panelId.optional() });
  if (levels === 0) return tabs;
  return z.union([tabs, z.strictObject({ size, split: z.array(dockSchema(levels - 1)).min(1) })]);
}

export const layoutSchema = z
  .strictObject({
    version: z.literal(1, 'expected 1: this is not a layout, or one from a newer release'),
    glance: z.boolean().default(true),
    dateFormat: z.enum(DATE_FORMATS).default('iso'),
    /** Whether series go by their full names and parameters. */
    fullPaths: z.boolean().optional(),
    /** A panel that is in no dock is closed, and keeps its state. */
    panels: z.record(panelId, panelSchema),
    dock: z.array(dockSchema(LIMITS.dockLevels)),
  })
  .refine(({ panels }) => Object.keys(panels).length <= LIMITS.panels, `keep to ${LIMITS.panels} panels`)
  .refine(({ panels, dock }) => {
    const ids = dockedPanels(dock);
    return new Set(ids).size === ids.length && ids.every((id) => Object.hasOwn(panels, id));
  }, 'each tab must name a panel, and no panel may be docked twice');

export type Layout = z.output<typeof layoutSchema>;
export type LayoutInput = z.input<typeof layoutSchema>;
export type Panel = z.output<typeof panelSchema>;
export type PanelOf<Type extends Panel['type']> = Extract<Panel, { type: Type }>;
export type PopulationAxis = z.output<typeof populationAxis>;
export type Chart = z.output<typeof chartSchema>;
export type Series = z.output<typeof seriesSchema>;

/** One panel of each type, as it is when new. */
export function blankPanels(): Panel[] {
  return panelSchema.options.map(({ shape }) => panelSchema.parse({ type: shape.type.value }));
}
