import type { Bar } from '../core/bar.js';
import { completeQuote } from '../forecast/bar-record.js';
import { ENGINE_COLUMNS } from '../forecast/engine-view.js';
import { GeneSet } from '../genome/gene-set.js';
import { AgentEngine, type EngineState } from './agent-engine.js';
import type { EngineSettings } from './settings.js';

/** All that an engine needs to go on somewhere else, as plain data that shares no memory with it. */
export interface Luggage {
  settings: EngineSettings;
  state: EngineState;
  inputNames: string[];
  /** Its last bar's value in each of `ENGINE_COLUMNS`. */
  lastRow: number[];
}

function copyOf<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  if (ArrayBuffer.isView(value)) return (value as unknown as Float64Array).slice() as Value;
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyOf(inner)])) as Value;
}

/** Only between bars. */
export function luggageOf(engine: AgentEngine): Luggage {
  const lastRow = ENGINE_COLUMNS.map((name) => engine.record.columns[name].at(engine.inputs.bar));
  const inputNames = [...engine.record.customNames];
  return { settings: engine.settings, state: copyOf(engine.saveState()), inputNames, lastRow };
}

/** A copy of a model's engine that takes bars away from the model: no history, signals or simulator, and no user's gene. */
export class GuestEngine {
  readonly engine: AgentEngine;
  private readonly columns;

  constructor({ settings, state, inputNames, lastRow }: Luggage) {
    // Only new agents must all differ.
    const genome = { ...settings.genome, unique: false };
    this.engine = new AgentEngine({ ...settings, genome, historyBars: 2 }, new GeneSet());
    const { record } = this.engine;
    this.columns = ENGINE_COLUMNS.map((name) => record.columns[name]);
    record.history.loadState({ lastBar: state.inputs.bar, columns: {} });
    for (const [index, column] of this.columns.entries()) column.set(lastRow[index]);
    record.customNames.push(...inputNames);
    this.engine.loadState(state);
    this.engine.configure(settings);
  }

  /** Takes a valid bar, and the volatility that the model forecasts after it. */
  step(bar: Bar, volatility: number): void {
    const { engine } = this;
    const quote = completeQuote(bar);
    engine.record.append(bar, quote);
    engine.step(bar, quote, volatility);
    engine.record.columns.volatility.set(volatility);
  }

  /** Writes the last bar's value in each of `ENGINE_COLUMNS`. */
  report(row: Float64Array): void {
    const { columns, engine } = this;
    for (let index = 0; index < columns.length; index++) row[index] = columns[index].at(engine.inputs.bar);
  }
}
