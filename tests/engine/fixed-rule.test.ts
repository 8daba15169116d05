import { expect, it } from 'vitest';
import { plantedBars } from '../../bench/support/patterns.js';
import { Ensemble, Model, parseRule, printRule } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { refusal, smallModel } from '../support/engine.js';
import { shareOfEdge } from '../support/planted.js';
import { smallSettings, stepAll } from '../support/snapshots.js';

const AFTER_A_RISE = '(advice (if_pos (isupbar 1 Rmarket) (pos Long FullLev) (pos Short LevUnit)) MktOrder)';

it('follows a fixed rule as it is, through the simulator and the verdict', () => {
  const bars = plantedBars(({ moves }) => 0.5 * moves[0], 400, 1).map(({ bar }) => bar);
  const settings = smallSettings({
    forecast: { rule: parseRule(AFTER_A_RISE) },
    simulator: { startBar: 20, spread: 0 },
  });
  const expected = bars.map(({ open, close }) => (close > open ? 1 : -0.2)).slice(19);
  let [cash, shares] = [100_000, 0];
  for (const [index, exposure] of expected.entries()) {
    const { close } = bars[19 + index];
    if (exposure === expected[index - 1]) continue;
    const wealth = cash + shares * close;
    [cash, shares] = [wealth * (1 - exposure), (wealth * exposure) / close];
  }
  for (const model of [new Model(settings), new Ensemble({ ...settings, runs: 2 })]) {
    const first = stepAll(model, bars.slice(0, 200));
    const restored = model.constructor.restore(model.snapshot());
    expect([...first, ...stepAll(restored, bars.slice(200))].slice(19).map(({ exposure }) => exposure)).toEqual(
      expected,
    );
    expect(restored.value('simulator.wealth')).toBeCloseTo(cash + shares * bars.at(-1).close, 4);
    expect(restored.verdict().finding).toBe('skill');
    expect(restored.verdict().cautions.map(({ code }) => code)).not.toContain('MARKET_STALLED');
  }
});

it('gives a fixed rule the position that it last asked for', () => {
  const model = smallModel({ forecast: { rule: '(advice (addpos Long LevUnit) MktOrder)' } });
  const exposures = stepAll(model, dailyBars(26)).slice(19);
  expect(exposures.map(({ exposure }) => exposure)).toEqual(
    [0.2, 0.4, 0.6, 0.8, 1, 1, 1].map((one) => expect.closeTo(one, 12)),
  );
});

it.each(['classic', 'consensus', 'trader'])('gives the first agents of %s the rules of the settings', (preset) => {
  const other = '(advice CurPos (tflim Rmarket 3))';
  const model = smallModel({ preset, genome: { rules: [parseRule(AFTER_A_RISE), other] } });
  stepAll(model, dailyBars(20));
  expect([0, 1].map((slot) => model.agent(slot).rule)).toEqual([AFTER_A_RISE, other]);
  expect(model.settings.genome.rules).toEqual([AFTER_A_RISE, other]);
  expect(printRule(Model.restore(model.snapshot()).agent(0).tree)).toBe(AFTER_A_RISE);
});

it('finds by a seeded rule what it would not find alone', () => {
  const side = (lag) => `(side_pos (isupbar ${lag} Rmarket))`;
  const rules = [`(advice (*_pos ${side(4)} (*_pos ${side(11)} ${side(17)})) MktOrder)`];
  const pattern = ({ moves }) => 0.4 * Math.sign(moves[3] * moves[10] * moves[16]);
  expect(shareOfEdge(new Model({ preset: 'trader', seed: 1, genome: { rules } }), pattern, 1000)).toBeGreaterThan(0.9);
});

it('refuses a rule that cannot be read, more rules than agents, and a change of them', () => {
  const calls = [
    () => smallModel({ forecast: { rule: '(advice Long MktOrder)' } }),
    () => smallModel({ genome: { rules: ['(advice'] } }),
    () => smallModel({ genome: { rules: Array(61).fill(AFTER_A_RISE) } }),
    () => smallModel().configure({ forecast: { rule: AFTER_A_RISE } }),
  ];
  expect(calls.map((call) => refusal(call).split(':')[0])).toEqual([
    'GENE_SYNTAX',
    'GENE_SYNTAX',
    'CONFIG_INVALID',
    'CONFIG_FIXED',
  ]);
});
