// One measurement for bench/engine.ts, in a process of its own so that its peak memory is its own.
import { mean, quantile } from 'simple-statistics';
import { Model } from '../../dist/index.js';
import type { AgentEngine } from '../../src/engine/agent-engine.js';
import { ReferenceEvaluator } from '../../src/genome/evaluation/reference-evaluator.js';
import type { Bar, Model as ModelWithInternals, Settings } from '../../src/index.js';
import { realBars } from './real-bars.js';

export interface Trial {
  preset: Settings['preset'];
  agents: number;
  isReference?: boolean;
  /** Bars that are stepped before the clock starts, and then while it runs. */
  bars: [untimed: number, timed: number];
}

export const PHASES = ['rules', 'orders', 'clearing', 'marking', 'breeding', 'voting'] as const;
type Phase = (typeof PHASES)[number];

/** Times are milliseconds a bar. */
export interface Measurement {
  mean: number;
  median: number;
  slowest: number;
  floor: number;
  phases: Record<Phase, number>;
  /** Peak resident bytes: in all, and beyond those before the model was made. */
  peakMemory: number;
  modelMemory: number;
  forecast: number | undefined;
}

/** Has the engine's methods add their own time, less that of the timed methods they call, to their phase. */
function timePhases(engine: AgentEngine): Record<Phase, number> {
  const { evolution, market } = engine.started ?? {};
  engine.executor = { ...engine.executor };
  const spent = Object.fromEntries(PHASES.map((phase) => [phase, 0])) as Record<Phase, number>;
  let counted = 0;
  const timed: [Phase, object | undefined, string[]][] = [
    ['rules', evolution?.evaluator, ['advise']],
    ['orders', engine.executor, ['finishOrders']],
    ['clearing', market, ['clear']],
    ['clearing', market?.auction, ['priceAmong']],
    ['marking', engine.executor, ['mark']],
    ['breeding', evolution, ['conceive', 'deliver']],
    ['voting', evolution?.vote, ['judge', 'vote']],
  ];
  for (const [phase, owner, names] of timed) {
    const methods = (owner ?? {}) as Record<string, (...args: unknown[]) => unknown>;
    for (const name of owner ? names : []) {
      const method = methods[name].bind(owner);
      methods[name] = (...args) => {
        const [start, countedBefore] = [performance.now(), counted];
        const result = method(...args);
        const own = performance.now() - start - (counted - countedBefore);
        spent[phase] += own;
        counted += own;
        return result;
      };
    }
  }
  return spent;
}

/** The least that any engine must do: read and write each agent's cash, shares, wealth and position once. */
function timeFloor(agents: number): number {
  const [cash, shares, wealth, position] = [1e5, 1, 1e5, 0].map((value) => new Float64Array(agents).fill(value));
  const bar = (price: number) => {
    for (let slot = 0; slot < agents; slot++) {
      cash[slot] += position[slot];
      shares[slot] += position[slot];
      wealth[slot] += 0.1 * (cash[slot] + shares[slot] * price - wealth[slot]);
      position[slot] = 1e-9 * wealth[slot];
    }
  };
  const times = Array.from({ length: 2e7 / agents }, (_, price) => {
    const start = performance.now();
    bar(price);
    return performance.now() - start;
  });
  return quantile(times, 0.5);
}

/** A model whose agents have just been made, with its phases timed from then on. */
function startModel(bars: Bar[], settings: Settings, isReference = false) {
  const model = new Model(settings);
  const { engine } = (model as unknown as ModelWithInternals).cycle;
  if (isReference) engine.Evaluator = ReferenceEvaluator;
  while (!engine.started) model.step(bars[model.barCount]);
  return { model, phases: timePhases(engine) };
}

async function measure({ preset, agents, isReference, bars: [untimed, timed] }: Trial): Promise<Measurement> {
  const practice = await realBars(4000);
  const bars = practice.slice(0, untimed + timed);
  // Small models first, so that no size is timed while the code is still being compiled. V8 compiles again for a second.
  for (const seed of [2, 3, 4]) {
    const { model } = startModel(practice, { preset, seed, population: { size: 300 } });
    for (const bar of practice.slice(model.barCount)) model.step(bar);
  }
  const before = process.memoryUsage.rss();
  const { model, phases } = startModel(bars, { preset, seed: 1, population: { size: agents } }, isReference);
  for (const bar of bars.slice(model.barCount, untimed)) model.step(bar);
  for (const phase of PHASES) phases[phase] = 0;
  const times = bars.slice(untimed).map((bar) => {
    const start = performance.now();
    model.step(bar);
    return performance.now() - start;
  });
  for (const phase of PHASES) phases[phase] /= timed;
  const peakMemory = 1024 * process.resourceUsage().maxRSS;
  const [median, slowest] = quantile(times, [0.5, 0.99]);
  return {
    mean: mean(times),
    median,
    slowest,
    phases,
    peakMemory,
    modelMemory: peakMemory - before,
    floor: timeFloor(agents),
    forecast: model.latest.forecast,
  };
}

if (process.send) process.send(await measure(JSON.parse(process.argv[2])));
