// One measurement for bench/engine.ts, in a process of its own so that its peak memory is its own.
import { mean, quantile } from 'simple-statistics';
import { Model } from '../../dist/index.js';
import type { AgentEngine } from '../../src/engine/agent-engine.js';
import type { Bar, Model as ModelWithInternals, Settings } from '../../src/index.js';
import { realBars } from './real-bars.js';

export interface Trial {
  preset: Settings['preset'];
  agents: number;
  /** Bars that are stepped before the clock starts, and then while it runs. */
  bars: [untimed: number, timed: number];
}

export const PHASES = ['Rules', 'Orders', 'Clearing', 'Marking', 'Breeding', 'Voting'] as const;
type Phase = (typeof PHASES)[number];

/** Times are milliseconds a bar. */
export interface Measurement {
  mean: number;
  median: number;
  slowest: number;
  phases: Record<Phase, number>;
  /** Resident bytes. */
  peakMemory: number;
}

/** Has the engine's methods add their own time, less that of the timed methods they call, to their phase. */
function timePhases(engine: AgentEngine): Record<Phase, number> {
  const { evolution, market } = engine.started ?? {};
  engine.executor = { ...engine.executor };
  const spent = Object.fromEntries(PHASES.map((phase) => [phase, 0])) as Record<Phase, number>;
  let counted = 0;
  const timed: [Phase, object | undefined, string[]][] = [
    ['Rules', evolution?.evaluator, ['advise']],
    ['Orders', engine.executor, ['finishOrders']],
    ['Clearing', market, ['clear']],
    ['Clearing', market?.auction, ['priceAmong']],
    ['Marking', engine.executor, ['mark']],
    ['Breeding', evolution, ['conceive', 'deliver']],
    ['Breeding', evolution?.regression?.recruiter, ['recruit']],
    ['Voting', evolution?.vote, ['learn', 'vote']],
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

/** A model whose agents have just been made, with its phases timed from then on. */
function startModel(bars: Bar[], settings: Settings) {
  const model = new Model(settings);
  const { engine } = (model as unknown as ModelWithInternals).cycle;
  while (!engine.started) model.step(bars[model.barCount]);
  return { model, phases: timePhases(engine) };
}

async function measure({ preset, agents, bars: [untimed, timed] }: Trial): Promise<Measurement> {
  const practice = await realBars(4000);
  const bars = practice.slice(0, untimed + timed);
  // Small models first, so that no size is timed while the code is still being compiled. V8 compiles again for a second.
  for (const seed of [2, 3]) {
    const { model } = startModel(practice, { preset, seed, population: { size: 300 } });
    for (const bar of practice.slice(model.barCount)) model.step(bar);
  }
  const { model, phases } = startModel(bars, { preset, seed: 1, population: { size: agents } });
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
  };
}

if (process.send) process.send(await measure(JSON.parse(process.argv[2])));
