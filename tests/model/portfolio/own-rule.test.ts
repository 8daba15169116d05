import { expect, test } from 'vitest';
import { defineGene, Model, Portfolio, printRule } from '../../../src/index.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../../support/panels.js';
import { thrownCode } from '../../support/snapshots.js';

const FACTORS = { S0: 0.123456, S1: -0.5, S2: 1, S3: 0.123457 };
const steps = stepsOf(panelOf(4, 40)).map((step) =>
  Object.fromEntries(
    Object.entries(step).map(([symbol, bar]) => [
      symbol,
      { ...bar, custom: [-FACTORS[symbol], FACTORS[symbol]], customNames: ['Other', 'Value'] },
    ]),
  ),
);
const genes = [defineGene({ name: 'factor', returns: 'Position', evaluate: ({ custom }) => custom(1, 1) })];

function following(settings, taken = steps) {
  const portfolio = new Portfolio(Object.keys(FACTORS), { ...SMALL_PORTFOLIO, ...settings }, { genes });
  for (const step of taken) portfolio.step(step);
  return portfolio;
}
const each = ({ latest }, field) => Object.values(latest.securities).map((security) => security[field]);
const codesOf = (subject) => subject.notices().map(({ code }) => code);

test.each(['trader', 'investor'])('under %s, the position is the score, and scales the neutral weight', (preset) => {
  const settings = { preset, forecast: { rule: '(advice factor MktOrder)' }, weights: { S0: 2, S1: 1, S2: 1, S3: 4 } };
  const longOnly = following(settings);
  expect(each(longOnly, 'score')).toEqual(Object.values(FACTORS));
  expect(each(longOnly, 'weight')).toEqual([0.123456 / 4, 0, 1 / 8, 0.123457 / 2]);
  expect(each(following({ ...settings, signals: { allowShort: true } }), 'weight')[1]).toBe(-0.5 / 8);

  const restored = Portfolio.restore(following(settings, steps.slice(0, 30)).snapshot(), { genes });
  for (const step of steps.slice(30)) restored.step(step);
  expect(restored.snapshot()).toEqual(longOnly.snapshot());
});

test('a rule can rank the securities by an input that it names', () => {
  const scores = each(following({ forecast: { rule: '(advice (inputrank:Value 1) MktOrder)' } }), 'score');
  expect(scores).toEqual([-1 / 3, -1, 1, 1 / 3].map((rank) => expect.closeTo(rank, 9)));
});

test('a rule that names a missing input holds nothing, and says so', () => {
  const portfolio = following({ forecast: { rule: '(advice (inputrank:Valeu 1) MktOrder)' } });
  expect(each(portfolio, 'weight')).toEqual([0, 0, 0, 0]);
  expect(portfolio.notices()).toMatchObject([
    { code: 'RULE_INPUT_MISSING', message: expect.stringContaining('Other, Value') },
  ]);
});

test('genome.rules that name a missing input say so too', () => {
  const rules = ['(advice (inputrank:value 1) MktOrder)', '(advice (inputrank:Valeu 1) MktOrder)'];
  expect(following({ genome: { rules } }, steps.slice(0, 12)).notices()).toMatchObject([
    { code: 'RULE_INPUT_MISSING', message: expect.stringContaining('genome.rules names the input Valeu') },
  ]);
});

test("a model's rule finds its input by name too, and says if it cannot", () => {
  const modelOn = (input) => {
    const rule = `(advice (${input}) MktOrder)`;
    const model = new Model({ preset: 'investor', warmUpBars: 10, signals: { allowShort: true }, forecast: { rule } });
    for (const { S0 } of steps) model.step(S0);
    return [Math.sign(model.latest.exposure), codesOf(model)];
  };
  expect(modelOn('inputsize:Value 1 1')).toEqual([1, []]);
  expect(modelOn('inputsize:Other 1 2')).toEqual([-1, []]);
  expect(modelOn('inputsize:Valeu 1 1')).toEqual([-1, ['RULE_INPUT_MISSING']]);
});

test('a rule that cannot be read is refused at once', () => {
  expect(thrownCode(() => new Portfolio(['A'], { forecast: { rule: '(advice factor MktOrder)' } }))).toBe(
    'GENE_SYNTAX',
  );
});

test('genome.rules are among the first agents, and read an input by its name', () => {
  const rules = ['(advice factor MktOrder)', '(advice (inputrank:Value 1) MktOrder)'];
  const portfolio = following({ genome: { rules } }, steps.slice(0, 12));
  expect([0, 1].map((id) => printRule(portfolio.agent(id).tree))).toEqual([rules[0], rules[1].replace('1', '2')]);
});

test('a model follows its rule at once under investor, and under trader says that it does not', () => {
  const modelUnder = (preset) => {
    const model = new Model({ preset, warmUpBars: 10, forecast: { rule: '(advice factor MktOrder)' } }, { genes });
    for (const { S0 } of steps) model.step(S0);
    return [model.latest.exposure, codesOf(model)];
  };
  expect(modelUnder('investor')).toEqual([0.123456, []]);
  expect(modelUnder('trader')).toEqual([1, ['RULE_ON_TRIAL']]);
});
