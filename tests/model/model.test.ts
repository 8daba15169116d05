import { describe, expect, it } from 'vitest';
import { Model, parseRule } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { agentsOf, refusal, smallModel } from '../support/engine.js';
import { depthOf, sizeOf } from '../support/genomes.js';
import { stepAll } from '../support/snapshots.js';

const bars = dailyBars(120);
const firstForecastAt = (model, given = bars) => 1 + stepAll(model, given).findIndex(({ forecast }) => forecast > 0);

describe('the start', () => {
  it('has no forecast, agents or depth until the warm-up is over', () => {
    const model = smallModel();
    const empty = {
      forecast: undefined,
      riseProbability: undefined,
      signal: undefined,
      position: 'cash',
      isTradeDue: false,
    };
    expect([model.latest, model.barCount, model.lastTime]).toEqual([empty, 0, undefined]);
    expect(stepAll(model, bars.slice(0, 19)).at(-1)).toEqual(empty);
    expect(model.depth()).toBeUndefined();
    expect(refusal(() => model.agent(0))).toMatch(/^MODEL_WARMING_UP/);
    expect(model.step(bars[19]).forecast).toBeGreaterThan(0);
    expect([model.barCount, model.lastTime]).toEqual([20, bars[19].time]);
  });

  it('comes at bar 100 by default, and can come at bar 1', () => {
    expect(firstForecastAt(new Model({ population: { size: 20 } }))).toBe(100);
    expect(firstForecastAt(smallModel({ warmUpBars: 1 }))).toBe(1);
  });

  // Bar 31 is at midnight UTC on Monday 14 February.
  it.each([
    ['2000-02-14', 0, 31],
    ['2000-02-12', 0, 31],
    [Date.UTC(2000, 1, 14), 0, 31],
    [Date.UTC(2000, 1, 14) + 1, 0, 32],
    [new Date('2000-02-14'), 0, 31],
    ['2000-02-14', -300, 32],
    ['2000-02-14T09:00', 540, 31],
    ['2000-02-14T09:00:00Z', 540, 32],
    ['2000-02-14T09:00:00+09:00', 0, 31],
    ['1990-01-01', 0, 20],
    ['2030-01-01', 0, 0],
  ])('set to %j, with bars at an offset of %i minutes, comes at bar %i', (start, utcOffset, bar) => {
    const given = bars.slice(0, 35).map((quote) => ({ ...quote, utcOffset }));
    expect(firstForecastAt(smallModel({ start }), given)).toBe(bar);
  });
});

describe('the seed', () => {
  it('is drawn when none is given, and then repeats the run', () => {
    const [drawn, other] = [0, 1].map(() => new Model({ warmUpBars: 20, population: { size: 60 } }));
    expect(drawn.seed).not.toBe(other.seed);
    expect(stepAll(new Model(drawn.settings), bars)).toEqual(stepAll(drawn, bars));
  });

  it('gives other agents when it differs, even only above 32 bits', () => {
    const rules = [0, 1, -1, 2 ** 32].map((seed) => {
      const model = smallModel({ seed });
      stepAll(model, bars.slice(0, 20));
      expect(model.seed).toBe(seed);
      return JSON.stringify(agentsOf(model));
    });
    expect(new Set(rules).size).toBe(4);
  });
});

describe('an agent', () => {
  const model = smallModel();
  stepAll(model, bars);

  it('has figures that fit each other and its rule', () => {
    const { close } = bars.at(-1);
    for (const [slot, agent] of agentsOf(model).entries()) {
      const wealth = agent.cash + agent.shares * close;
      expect(agent).toMatchObject({
        slot,
        wealth,
        position: (agent.shares * close) / wealth,
        tree: parseRule(agent.rule),
        genomeSize: sizeOf(agent.tree),
        genomeDepth: depthOf(agent.tree),
        breedingFitness: agent.age >= 15 ? expect.any(Number) : undefined,
        replacementFitness: agent.age > 0 ? expect.any(Number) : undefined,
        desiredPosition: agent.age > 0 ? expect.any(Number) : undefined,
      });
    }
    expect(agentsOf(model).some(({ age }) => age === 0)).toBe(true);
  });

  it('is a copy', () => {
    const agent = model.agent(3);
    const before = structuredClone(agent);
    agent.cash = 0;
    agent.tree.args.length = 0;
    expect(model.agent(3)).toEqual(before);
  });

  it.each([-1, 60, 1.5, Number.NaN, '0', undefined])('is not found in slot %s', (slot) => {
    expect(refusal(() => model.agent(slot))).toMatch(/^MODEL_NO_SUCH_AGENT: .*0 to 59/);
  });
});

it('keeps its insides out of its enumerable properties', () => {
  expect(Object.keys(smallModel()).sort()).toEqual(['history', 'series', 'subscribe', 'table', 'value']);
});
