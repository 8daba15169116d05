import { type AgentMeasureName, measureAgents } from '../dataseries/catalogue/agent-measures.js';
import { wallTimeAt } from '../dataseries/period.js';
import { type GenomeTest, runGenomeTest } from '../genome/operators/genome-tester.js';
import type { Forecaster } from '../model/forecaster.js';
import type { Model } from '../model/model.js';
import { resolveSettings, type Settings } from '../model/settings.js';
import { Contest, mapContenders } from '../verdict/contest.js';
import type { VerdictContenders } from '../verdict/verdict-types.js';

// Pages read a model through its public methods. This file holds the few readings that those give too slowly, or
// only in summary.

/** The series `agent.<measure>` for every slot at once. Empty during warm-up, and for an ensemble. */
export function agentColumn(model: Forecaster, measure: AgentMeasureName): Float64Array {
  return measureAgents(model.cycle.series.view, measure);
}

/** The wealth behind a verdict's figures, at each bar from its first. */
export function contenderWealth({ cycle }: Forecaster, fromBar: number): VerdictContenders<number[]> {
  const { firstBar, lastBar } = cycle.history;
  const view = { firstBar, lastBar, columns: cycle.engine.record.columns, trading: cycle.trading.view };
  return mapContenders(new Contest(view, fromBar).contenders, ({ wealth }) => wealth);
}

/** `testGenomes` with the genes and custom inputs that this model has. */
export function testModelGenomes(model: Model, settings: Settings, count: number): GenomeTest {
  const { geneSet, inputs } = model.cycle.engine;
  const { genome, seed } = resolveSettings(settings);
  return runGenomeTest(geneSet, genome, { count, seed, customInputs: inputs.custom.length > 0 });
}

/** The oldest bar in history. */
export function firstBarOf(model: Forecaster): number {
  return model.cycle.history.firstBar;
}

/** A bar's time on the market's wall clock; NaN for a bar that is not in history. */
export function wallTimeOf(model: Forecaster, bar: number): number {
  const isKept = bar >= firstBarOf(model) && bar <= model.barCount;
  return isKept ? wallTimeAt(model.cycle.engine.view, bar) : Number.NaN;
}
