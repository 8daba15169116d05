import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { phrase } from '../../../src/engine/explanation/phrase.js';
import { Simplifier } from '../../../src/engine/explanation/simplifier.js';
import { completeQuote } from '../../../src/forecast/bar-record.js';
import { ReferenceEvaluator } from '../../../src/genome/evaluation/reference-evaluator.js';
import { GeneInputs } from '../../../src/genome/inputs/gene-inputs.js';
import { Form } from '../../../src/genome/layout.js';
import { Model } from '../../../src/model/model.js';
import { Portfolio } from '../../../src/model/portfolio/portfolio.js';
import { formatExplanation } from '../../../src/report/text/format-explanation.js';
import { dailyBars } from '../../support/bars.js';
import { ALL_GENES, refusal, smallModel, sum } from '../../support/engine.js';
import { genomeRig } from '../../support/genomes.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../../support/panels.js';
import { normals, walk } from '../../support/random-walks.js';
import { areSameBytes } from '../../support/snapshots.js';

function wordsFor(text, type) {
  const { graph, nodeOf } = genomeRig();
  return phrase(new Simplifier(graph, new GeneInputs(1, 0.2)).simplify(nodeOf(text, type)));
}

describe('a simplified rule', () => {
  it.each([
    ['(pos Short (+_lev LevUnit LevUnit))', 'Position', 'short 40%'],
    ['(pos Cash (if_lev IsMon LevUnit FullLev))', 'Position', 'cash'],
    ['(pos (if_dir IsFri Long Short) LevUnit)', 'Position', 'if it is Friday then long 20% else short 20%'],
    ['(close (+_lag Bar (+_lag 3 Bar)) Vmarket)', 'Quote', 'the close 5 bars back on the virtual market'],
    ['(if_quote IsMon (if_quote (not IsMon) EMA10 EMA20) EMA20)', 'Quote', 'the 20-bar exponential average'],
    ['(and (not (not IsMon)) (or IsMon IsTue))', 'Bool', 'it is Monday'],
    [
      '(or (>_quote EMA10 EMA10) (>_quote EMA10 (min 9 Rmarket)))',
      'Bool',
      'the 10-bar exponential average is above the lowest of the last 9 closes',
    ],
    ['(scale (* (roc Bar 5) Bar Short))', 'Position', '(the change over the last 5 bars × −1)'],
    ['(advice CurPos (lim EMA50 EMA10 4 Cash))', 'Advice', 'stay as it is at the 50-bar exponential average'],
    [
      '(mfi<=20 (bsmin 1 Rmarket) Rmarket)',
      'Bool',
      'the ((the bars since the lowest of the last close) + 9)-bar money flow index is 20 or less',
    ],
    [
      '(lim EMA50 EMA10 1 Long)',
      'Limit',
      'the 50-bar exponential average, moved a tenth of the gap towards the 10-bar exponential average',
    ],
    [
      '(lim EMA50 EMA10 4 Short)',
      'Limit',
      'the 50-bar exponential average, moved 4 tenths of the gap away from the 10-bar exponential average',
    ],
    ['(rsi>=80 5 Rmarket)', 'Bool', 'the 14-bar RSI is 80 or more'],
    [
      '(*_pos (sharp_pos (unrest 10)) (move 1))',
      'Position',
      'the direction of the excess volatility of the last 10 bars times the last move',
    ],
    ['(hours 22 6)', 'Position', 'the hours from 22:00 to 4:00'],
  ])('%s reads as in a sentence', (text, type, words) => {
    expect(wordsFor(text, type)).toBe(words);
  });

  it('has words for every built-in gene', () => {
    const { graph, creator } = genomeRig({ genes: ALL_GENES, minInitialDepth: 3 });
    const simplifier = new Simplifier(graph, new GeneInputs(1, 0.2));
    const texts = Array.from({ length: 3000 }, () => phrase(simplifier.simplify(creator.genome())));
    expect(texts.filter((text) => /undefined|NaN|_|\w\(/.test(text))).toEqual([]);
  });

  it('is cut to a readable length', () => {
    let text = 'IsMon';
    for (let lag = 1; lag < 40; lag++) text = `(${lag % 2 ? 'and' : 'or'} (isupbar ${lag} Rmarket) ${text})`;
    const words = wordsFor(text, 'Bool');
    expect(words).toMatch(/^the bar 39 back rose and \(the bar 38 back rose or .*…/);
    expect(words.length).toBeLessThanOrEqual(300);
  });

  it('gives the same advice as the rule itself', () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const { graph, creator } = genomeRig({ genes: ALL_GENES, minInitialDepth: 4, maxInitialDepth: 7 }, seed);
        const inputs = new GeneInputs(1, 0.2);
        const genome = creator.genome();
        const simplifier = new Simplifier(graph, inputs);
        const advice = simplifier.simplify(genome);
        const evaluate = ({ gene, args, value }, part) => {
          if (value !== undefined) return value;
          if (gene.form === Form.Advice) return evaluate(args[part]);
          return gene.evaluate(inputs, ...args.map((argument) => evaluate(argument, part)));
        };
        const columns = { genome: [genome], desiredPosition: [], advisedLimit: [] };
        for (const bar of dailyBars(12, { seed })) {
          inputs.push(bar.time, completeQuote(bar), completeQuote({ close: bar.open }), [bar.volume]);
          new ReferenceEvaluator(graph, inputs).advise(columns);
          expect(Math.max(-1, Math.min(1, evaluate(simplifier.positionOf(advice)))) + 0).toBe(
            columns.desiredPosition[0],
          );
          expect(evaluate(advice, 1)).toBe(columns.advisedLimit[0]);
        }
      }),
    );
  });
});

describe('explain', () => {
  it('names the planted cause in a consensus, the same after a restore', () => {
    const model = new Model({ preset: 'consensus', seed: 1, population: { size: 300 } });
    let close = 100;
    for (const bar of dailyBars(900)) {
      close *= (bar.close / bar.open) * (new Date(bar.time).getUTCDay() === 1 ? 1.012 : 0.997);
      model.step({ time: bar.time, close });
    }
    const { source, rules } = model.explain({ count: 3 });
    expect([source, rules.length]).toEqual(['consensus', 3]);
    expect(rules[0]).toMatchObject({ text: expect.stringContaining('it is Friday'), direction: 'up' });
    expect(model.agent(rules[0].slot).rule).toContain('IsFri');
    expect(Model.restore(model.snapshot()).explain({ count: 3 })).toEqual(model.explain({ count: 3 }));
  });

  it.each(['virtualMarket', 'bestAgents'])('weighs rules by their orders for %s, and changes nothing', (source) => {
    const [model, twin] = [0, 1].map(() => smallModel({ forecast: { source, bestAgentsShare: 0.3 } }));
    expect(model.explain()).toBeUndefined();
    for (const bar of dailyBars(90)) {
      expect(model.step(bar)).toEqual(twin.step(bar));
      model.explain();
    }
    const { rules, drift } = model.explain({ count: 1000 });
    const weights = rules.map(({ weight }) => weight);
    expect(sum(weights)).toBeCloseTo(1, 9);
    expect(weights).toEqual(weights.toSorted((a, b) => b - a));
    expect(sum(rules.map(({ agents }) => agents))).toBeLessThanOrEqual(source === 'bestAgents' ? 18 : 60);
    expect(drift).toBeUndefined();
    expect(Model.restore(model.snapshot()).explain({ count: 1000 }).rules).toEqual(rules);
  });

  it('refuses a bad count', () => {
    expect(refusal(() => smallModel().explain({ count: 0 }))).toMatch(/^CONFIG_INVALID: .*count/);
  });
});

/** A move carries on if the one before it rose, and otherwise turns round. Only a bred rule can say so. */
function fickle(seed) {
  const moves = normals(599, seed).map((move) => 0.01 * move);
  for (let at = 2; at < moves.length; at++) moves[at] += 0.6 * moves[at - 1] * Math.sign(moves[at - 2]);
  return walk(moves);
}

describe("a portfolio's rules", () => {
  it('come with the age, parents and track record of the agent, and asking changes nothing', () => {
    const [portfolio, twin] = [0, 1].map(
      () => new Portfolio(['S0', 'S1', 'S2', 'S3'], { ...SMALL_PORTFOLIO, population: { size: 100 } }),
    );
    expect(refusal(() => portfolio.agent(0))).toMatch(/^MODEL_WARMING_UP/);
    let bred = 0;
    for (const [at, step] of stepsOf({ S0: fickle(1), S1: fickle(2), S2: fickle(3), S3: fickle(4) }).entries()) {
      for (const one of [portfolio, twin]) one.step(step);
      for (const { slot, age, generation, parents } of at % 20
        ? []
        : (portfolio.explain('S0', { count: 40 })?.rules ?? [])) {
        expect(portfolio.agent(slot)).toMatchObject({ age, generation });
        for (const parent of parents.map(({ slot }) => portfolio.agent(slot))) {
          expect(parent.generation).toBeLessThan(generation);
          expect(parent.offspring).toBeGreaterThan(0);
          bred++;
        }
      }
    }
    expect(bred).toBeGreaterThan(0);
    const explanation = portfolio.explain();
    const records = explanation.rules.map(({ trackRecord }) => trackRecord);
    expect(Math.max(...records.map(({ tStatistic }) => Math.abs(tStatistic)))).toBeGreaterThan(4);
    expect(Math.max(...records.map(({ outcomes }) => outcomes))).toBe(4 * (portfolio.barCount - 10));
    expect(formatExplanation({ ...explanation, seed: 1 })).toMatch(/\(age \d+, generation \d+; t = /);
    expect(areSameBytes(portfolio.snapshot(), twin.snapshot())).toBe(true);
    expect(Portfolio.restore(portfolio.snapshot()).explain()).toEqual(explanation);
    expect(refusal(() => portfolio.agent(100))).toMatch(/^MODEL_NO_SUCH_AGENT/);
  });

  it('name their inputs, and tell a prior from what was learned', async () => {
    const genome = { priors: [{ rule: '(advice (inputyield:Carry 1 1) MktOrder)', sharpe: 0.4 }] };
    const portfolio = new Portfolio(['S0', 'S1', 'New'], { ...SMALL_PORTFOLIO, preset: 'investor', genome });
    const withCarry = (bars, carry) => bars.map((bar) => ({ ...bar, custom: [carry], customNames: ['Carry'] }));
    const { S0, S1 } = panelOf(2, 100);
    await portfolio.run({ S0: withCarry(S0, 0.1), S1: withCarry(S1, -0.1) });
    expect(portfolio.explain('S1').rules.find(({ slot }) => slot === 0)).toMatchObject({
      text: 'Carry against its risk',
      direction: 'down',
      age: 90,
      parents: [],
      trackRecord: { priorSharpe: 0.4 },
    });
    const { rule, positions } = portfolio.agent(0);
    expect(rule).toContain('Carry');
    expect([Math.sign(positions.S0), Math.sign(positions.S1), positions.New]).toEqual([1, -1, undefined]);
  });
});
