import { expect, test } from 'vitest';
import { costCurve } from '../../../src/report/html/cost-chart.js';
import { Contest } from '../../../src/verdict/contest.js';
import { modelAt } from '../../support/dashboard.js';

test('each point is what a model that paid that spread has earned', () => {
  const model = modelAt(400, {
    preset: 'consensus',
    simulator: { startBar: 40, spread: 0.001, slippage: 0.0002, variableFee: 0.0001 },
  });
  const { evidence } = model.verdict();
  const curve = costCurve(new Contest(model.verdictView, evidence.firstBar), evidence);
  expect(curve.simulated).toBeCloseTo(0.0016, 12);
  expect(curve.reach).toBeGreaterThan(curve.simulated);
  for (const name of ['model', 'alwaysLong']) {
    const point = curve[name].at(-1);
    const { contenders } = modelAt(400, {
      preset: 'consensus',
      simulator: { startBar: 40, spread: point.spread },
    }).verdict().evidence;
    expect(point.return).toBeCloseTo(contenders[name].annualReturn, 10);
  }
});
