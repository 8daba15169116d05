import * as z from 'zod';
import { DATE_FORMATS } from '../core/date-format.js';
import type { Notice } from '../core/notice-log.js';
import type { AgentMeasureName } from '../dataseries/catalogue/agent-measures.js';
import type { Distribution } from '../dataseries/distribution.js';
import type { PerformanceOverview } from '../dataseries/overview/performance-overview.js';
import type { SeriesInfo } from '../dataseries/series-access.js';
import type { SeriesKind, SeriesUnit } from '../dataseries/series-definition.js';
import type { Agent } from '../engine/inspection/describe-agent.js';
import type { GenomeTest } from '../genome/operators/genome-tester.js';
import type { GeneInfo } from '../model/genome-tools.js';
import type { Standing } from '../report/figures/advice.js';
import type { Buckets } from '../report/figures/buckets.js';
import type { Table } from '../report/figures/tables.js';
import type { LatestTrades } from '../report/figures/trades-table.js';
import type { TopRules } from '../report/readings.js';
import type { Signal } from '../signals/signal.js';
import type { Verdict } from '../verdict/verdict.js';
import type { MarketDepth } from '../virtual-market/market-depth.js';
import { agentMeasure, type Layout, type Panel, type PanelOf, seriesSchema } from './layout.js';
import { type CALENDAR_PERIODS, type CalendarPeriod, LIMITS } from './layout-rules.js';

// What the page and its server say to each other. The page asks for one frame at a time, naming what it shows, and
// the server never sends unasked: so nothing piles up behind a tab that is slow or gone. Times are wall-clock times.

const message = <Type extends string, Shape extends z.ZodRawShape>(type: Type, shape: Shape) =>
  z.strictObject({ type: z.literal(type), ...shape });
const fields = z.record(z.string(), z.unknown());

const querySchema = z.discriminatedUnion('type', [
  message('chart', {
    series: z.array(seriesSchema).max(LIMITS.seriesPerChart),
    /** Null for all of history. */
    bars: z.int().min(1).nullable(),
    /** Null for the newest. */
    toBar: z.int().nullable(),
    points: z.int().min(1).max(LIMITS.pointsPerChart),
  }),
  message('values', { series: z.array(seriesSchema).max(LIMITS.values) }),
  message('population', { measures: z.array(agentMeasure).max(3) }),
  message('agent', { slot: z.int() }),
  message('performance', { options: fields }),
  message('depth', {}),
  message('signals', {}),
  message('trades', {}),
  message('log', {}),
  message('verdict', {}),
  message('rules', {}),
  message('outlook', {}),
]);

export type Query = z.output<typeof querySchema>;
export type QueryOf<Type extends Query['type']> = Extract<Query, { type: Type }>;

export interface Trace extends Buckets {
  kind: SeriesKind;
  unit: SeriesUnit;
  /** Why the series cannot be shown, as with a layout made for another model. */
  problem?: string;
  /** For bars, with `lows` and `highs`. */
  opens?: (number | null)[];
  /** For right and wrong: 1, −1 or 0. Left out when a point is more than one bar. */
  scores?: (number | null)[];
  /** For the marks of signals and trades: the close that each stands at. Left out when a point is more than one bar. */
  closes?: (number | null)[];
  /** For one agent's series: the points in which its slot got a new agent. */
  births?: number[];
}

export interface Answers {
  chart: {
    /** Each point ends at one of these. The bar that is yet to come has no time. */
    bars: number[];
    times: (number | null)[];
    barsPerPoint: number;
    /** Where each point begins. Left out when a point is one bar. */
    starts?: { bars: number[]; times: (number | null)[] };
    traces: Trace[];
  };
  values: { unit: SeriesUnit; value?: number | Signal | Distribution; problem?: string }[];
  /** For each measure, 32-bit floats by slot, in base 64. */
  population: string[];
  agent: Pick<Agent, 'rule' | 'tree'> & {
    inWords?: string;
    facts: { name: string; unit: SeriesUnit; value?: number }[];
  };
  performance: PerformanceOverview | null;
  depth: MarketDepth | null;
  signals: { bar: number; time: number; signal: Signal; exposure: number; price: number }[];
  trades: LatestTrades;
  log: Notice[];
  verdict: Verdict;
  rules: TopRules;
  outlook: Table | null;
}

export const frameRequestSchema = z.strictObject({
  /** Each with the stamp of the answer that the page already has. */
  queries: z.array(z.strictObject({ query: querySchema, stamp: z.int().optional() })).max(LIMITS.queriesPerFrame),
  /** Whether to do without the answers that are still being worked out. */
  atOnce: z.boolean().default(false),
});

/** With neither an answer nor a problem, the page's answer still stands. */
export interface Reply {
  stamp: number;
  /** The `revision` of the model that it is about. */
  revision?: string;
  answer?: unknown;
  problem?: string;
}

export type RunState = 'running' | 'paused' | 'finished' | 'watching';

export interface Status extends Standing {
  state: RunState;
  /** Two numbers: one that changes with the settings, and the last bar. */
  revision: string;
  /** Bars a second; null for as fast as it goes. */
  speed: number | null;
  firstBar: number;
  lastBar: number;
  /** The bar at which the supply ends, where that is known. */
  finalBar: number | undefined;
  time: number | null;
  /** Null until time has moved. */
  barsPer: Record<(typeof CALENDAR_PERIODS)[CalendarPeriod][1], number | null>;
  hasAuction: boolean;
  preset: string;
  seed: number;
  populationSize: number;
  simulator: { enabled: boolean; startBar: number };
  /** The error that stopped the run. */
  failure: string | undefined;
  /** Whether it has bars or settings that no file holds. */
  isUnsaved: boolean;
  warnings: readonly string[];
  /** The file that gets a row for each bar, if one was named. */
  liveExport: { name: string; isOn: boolean } | undefined;
}

export interface Frame {
  status: Status;
  replies: Reply[];
  /** Whether the model has moved on from some answer. */
  isBehind: boolean;
}

/** Each tab has its own. Left out, it is the one that was sent last. */
const shownLayout = { layout: z.unknown().optional() };

export const commandSchema = z.discriminatedUnion('type', [
  message('hello', {}),
  message('run', { untilBar: z.int().min(1).optional() }),
  message('pause', {}),
  message('step', {}),
  message('speed', { speed: z.number().min(0.1).nullable() }),
  message('settings', {}),
  message('configure', { changes: fields }),
  message('create', { settings: fields, paused: z.boolean(), ...shownLayout }),
  message('defaults', { preset: z.string() }),
  message('testGenomes', { settings: fields }),
  message('checkSeries', { series: seriesSchema }),
  message('checkPerformance', { options: fields }),
  message('checkAxes', { axes: fields }),
  /** `isUndoable` has the series of the tab's former layout go on being recorded. */
  message('layout', { layout: z.unknown(), tab: z.string().max(40).optional(), isUndoable: z.boolean().optional() }),
  message('keepLayout', shownLayout),
  /** Without `replace`, a file that holds another model is left alone. */
  message('save', { ...shownLayout, replace: z.boolean().optional() }),
  message('export', { isOn: z.boolean() }),
]);

export type Command = z.output<typeof commandSchema>;

/** All that stays the same while a dashboard is served, and its layout. */
export interface Hello {
  title: string;
  layout: Layout;
  blankPanels: Panel[];
  series: SeriesInfo[];
  agentMeasures: AgentMeasureName[];
  settingsSchema: Record<string, unknown>;
  axesSchema: Record<string, unknown>;
  performanceSchema: Record<string, unknown>;
  /** The name of the file that Save writes, if there is one. */
  saveName: string | undefined;
  canCreate: boolean;
}

export interface Results extends Record<Command['type'], unknown> {
  hello: Hello;
  settings: { settings: Record<string, unknown>; genes: GeneInfo[] };
  defaults: Results['settings'];
  testGenomes: GenomeTest;
  checkAxes: PanelOf<'population'>['axes'];
  layout: Layout;
  /** The layout for the new model. */
  create: Layout;
  /** The path that it was written to. */
  keepLayout: string;
}

export const downloadSchema = z.discriminatedUnion('type', [
  message('model', shownLayout),
  message('report', {}),
  message('csv', { series: z.array(seriesSchema).max(256), dateFormat: z.enum(DATE_FORMATS).optional() }),
]);

export type Download = z.output<typeof downloadSchema>;
