import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { withoutNegativeZero } from '../../core/numbers.js';
import { clamp } from '../../core/portable-math.js';
import { defineGene, type GeneContext, type GeneMarket, type UserGene } from '../define-gene.js';
import { type Gene, type GeneType, gene } from '../gene.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import type { MarketTapes } from '../inputs/market-tapes.js';
import { MAX_LAG } from '../layout.js';
import { LARGEST_VALUE } from './formulas.js';

const toLag = (lag: number) => clamp(Math.round(lag) || 1, 1, MAX_LAG);

function marketOf({ open, high, low, close, volume, bid, ask }: MarketTapes): GeneMarket {
  return {
    open: (lag) => open.at(toLag(lag)),
    high: (lag) => high.at(toLag(lag)),
    low: (lag) => low.at(toLag(lag)),
    close: (lag) => close.at(toLag(lag)),
    volume: (lag) => volume.at(toLag(lag)),
    bid: (lag) => bid.at(toLag(lag)) || close.at(toLag(lag)),
    ask: (lag) => ask.at(toLag(lag)) || close.at(toLag(lag)),
  };
}

function contextOf(inputs: GeneInputs, perAgent: boolean): GeneContext {
  return {
    real: marketOf(inputs.real),
    virtual: marketOf(inputs.virtual),
    get wallTime() {
      return inputs.wallTime;
    },
    get weekday() {
      return inputs.weekday;
    },
    get agent() {
      if (!perAgent) throw new Error('it reads context.agent, so it needs perAgent: true');
      return { position: inputs.agent.position(), recentReturn: inputs.agent.recentReturn() };
    },
    custom: (index, lag) => inputs.custom[index]?.at(toLag(lag)) ?? 0,
  };
}

function toUserValue(type: GeneType, value: number, context: GeneContext): number | boolean | GeneMarket {
  if (type === 'Bool') return value !== 0;
  if (type === 'Market') return value === 0 ? context.real : context.virtual;
  return value;
}

function toEngineValue(type: GeneType, result: unknown, context: GeneContext): number {
  if (type === 'Bool') return result ? 1 : 0;
  if (type === 'Market') return result === context.virtual ? 1 : 0;
  const value = typeof result === 'number' && Number.isFinite(result) ? result : 0;
  if (type === 'Lag') return toLag(value);
  if (type === 'Digit') return clamp(Math.round(value), 0, 9);
  if (type === 'Direction') return Math.sign(value);
  if (type === 'Leverage') return clamp(value, 0, 1);
  return clamp(value, -LARGEST_VALUE, LARGEST_VALUE);
}

/** Wraps a user's gene so that it keeps the engine's rules: a finite number of the right type, and no throw. */
export function userGene(unchecked: UserGene): Gene {
  const definition = defineGene(unchecked);
  const { name, returns, args = [], description = '', perAgent = false } = definition;
  const contexts = new WeakMap<GeneInputs, GeneContext>();

  const evaluate = (inputs: GeneInputs, ...values: number[]) => {
    const context = contexts.get(inputs) ?? contextOf(inputs, perAgent);
    contexts.set(inputs, context);
    let result: unknown;
    try {
      // Adding 0 turns −0 into 0, the one thing that the two evaluators may disagree on.
      result = definition.evaluate(
        context,
        ...args.map((type, index) => toUserValue(type, withoutNegativeZero(values[index]), context)),
      );
    } catch (cause) {
      inputs.failure ??= new AdaptiveMarketError(
        'GENE_FAILED',
        `Gene "${name}" threw at bar ${inputs.bar}: ${messageOf(cause)}. It counted as 0 and the bar was processed. Fix its evaluate function.`,
        { cause },
      );
    }
    return toEngineValue(returns, result, context);
  };
  return gene(name, returns, [...args], description, evaluate, { scope: perAgent ? 'agent' : 'bar' });
}
