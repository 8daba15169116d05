import { describe, expect, test } from 'vitest';
import { DAY } from '../../../../src/core/bar.js';
import { Investor } from '../../../../src/signals/sizing/investor/investor.js';
import { candidatesOf } from '../../../support/candidates.js';
import { deviation, mean, sum, times } from '../../../support/engine.js';
import { about, normals, weekday } from '../../../support/random-walks.js';

const YEAR = 260;
const MANDATE = {
  ...{ enabled: true, policy: 'investor', neutral: 1, maxExposure: 1, volatilityTarget: 0, rebalance: 'bar' },
  ...{ allowShort: false, weights: 'equal', barsPerYear: YEAR, isNew: false, mustBeFlat: false },
};
const LEVERED = { allowShort: true, volatilityTarget: 0.1, maxExposure: 10 };

/** `describeAt` gives each security's yearly `sharpe`, its `move` in standard deviations, and any more of a candidate. */
function follow(bars, describeAt, changes = {}, timeOf = weekday) {
  const investor = new Investor();
  const mandate = { ...MANDATE, ...changes };
  const { barsPerYear } = mandate;
  const weights = [];
  const returns = [];
  for (let at = 0; at < bars; at++) {
    const candidates = candidatesOf(
      ...describeAt(at).map(({ sharpe = 0, move = 0, volatility = 0.01, bar, ...rest }, index) => ({
        ...{ standing: weights.at(-1)?.[index] ?? 0, edge: (sharpe * volatility) / Math.sqrt(barsPerYear), drift: 0 },
        ...{ volatility, barsPerYear, maxWeight: mandate.maxExposure, ...rest },
        bar: bar === null ? null : { change: move * volatility, ...bar },
      })),
    );
    returns.push(sum(candidates.map(({ standing, bar }) => standing * (bar?.change ?? 0))));
    weights.push(Array.from(investor.advise(candidates, { ...mandate, time: timeOf(at) })));
  }
  return { weights, last: weights.at(-1), returns, reason: investor.basis(mandate).reason };
}

const noise = times(14, (index) => normals(3001, index + 1));
const turnoverOf = (weights, index) =>
  sum(weights.slice(1).map((row, at) => Math.abs(row[index] - weights[at][index])));

describe('many securities', () => {
  test('are fully invested and long only, with most in the best forecast and no more than its limit', () => {
    const sharpes = [0.5, 0.1, 0, -0.5];
    const { weights, last } = follow(100, (at) =>
      sharpes.map((sharpe, index) => ({ sharpe, move: noise[index][at], maxWeight: 0.4 })),
    );
    expect(weights.map(sum)).toEqual(times(100, () => expect.closeTo(1, 8)));
    expect(last).toEqual([0.4, expect.any(Number), expect.any(Number), 0]);
    expect(last[1]).toBeGreaterThan(last[2]);
  });

  test('with no forecast, have the weights that the user gave', () => {
    const { last } = follow(20, () => times(2, () => ({ sharpe: Number.NaN })), { weights: { S0: 3, S1: 1 } });
    expect(last).toEqual([expect.closeTo(0.75, 9), expect.closeTo(0.25, 9)]);
  });

  test('ten that move alike are far fewer than ten bets', () => {
    const moveOf = (index, at) => (index < 10 ? 0.95 * noise[13][at] + 0.31 * noise[index][at] : noise[index][at]);
    const { last } = follow(800, (at) => times(12, (index) => ({ sharpe: 0.3, move: moveOf(index, at) })), LEVERED);
    expect(sum(last.slice(0, 10)) / mean(last.slice(10))).toBeLessThan(3.5);
  });

  test('are all short when all are expected to fall', () => {
    const { last } = follow(50, (at) => times(3, (index) => ({ sharpe: -0.3, move: noise[index][at] })), LEVERED);
    expect(Math.max(...last)).toBeLessThan(0);
  });

  test.each([
    ['long and short', LEVERED],
    ['long only', { ...LEVERED, allowShort: false }],
  ])('reach the volatility target, %s, though some close a day late', (_, mandate) => {
    const describeAt = (at) =>
      times(8, (index) => ({
        sharpe: 0.1 + 0.2 * Math.sin(at / 100 + index),
        move: 0.7 * noise[13][at + (index % 2)] + 0.71 * noise[index][at],
        volatility: 0.002 * (1 + index),
      }));
    const { returns } = follow(3000, describeAt, mandate);
    const months = times(125, (month) => sum(returns.slice(500 + 20 * month, 520 + 20 * month)));
    expect(deviation(months) * Math.sqrt(YEAR / 20)).toEqual(about(0.1, 0.15));
  });

  test('stop at the largest exposure, and say so', () => {
    const calm = (at) => times(4, (index) => ({ sharpe: 0.2, move: noise[index][at], volatility: 0.001 }));
    const { last, reason } = follow(200, calm, { ...LEVERED, maxExposure: 2 });
    expect(sum(last)).toBeCloseTo(2, 8);
    expect(reason).toContain('at the largest exposure');
  });

  test('one whose price has gone stale does not crowd the others out', () => {
    const describeAt = (at) =>
      times(12, (index) => ({ sharpe: 0.2, move: noise[index][at], volatility: index === 0 ? 1e-6 : 0.01 }));
    expect(deviation(follow(1000, describeAt, LEVERED).returns.slice(300)) * Math.sqrt(YEAR)).toEqual(about(0.1, 0.2));
  });

  test('a pegged one is held at no more than three times the usual weight, so that a break does not ruin', () => {
    const describeAt = (at) =>
      times(5, (index) => ({ sharpe: 0.2, move: noise[index][at], volatility: index === 0 ? 0.0005 : 0.01 }));
    const [pegged, ...others] = follow(800, describeAt, LEVERED).last;
    expect(pegged / mean(others)).toEqual(about(3, 0.2));
  });

  test('trade at most weekly, and least where costs are high', () => {
    const describeAt = (at) =>
      times(6, (index) => ({
        sharpe: 0.2 + 0.1 * Math.sin(at / 15 + 2 * (index >> 1)),
        move: noise[index][at],
        bar: { cost: index % 2 ? 0.005 : 0.00005 },
      }));
    const { weights } = follow(1000, describeAt, LEVERED);
    const changed = weights.flatMap((row, at) => (at > 0 && String(row) !== String(weights[at - 1]) ? [at] : []));
    expect(changed.length).toBeGreaterThan(20);
    expect(changed.filter((at) => at % 5 !== 0)).toEqual([]);
    expect(turnoverOf(weights, 1)).toBeLessThan(turnoverOf(weights, 0) / 2);
  });

  test('one with no bar keeps its weight, and nothing is bought with what it has yet to bring in', () => {
    const isClosed = (at) => at >= 50 && at < 60;
    const { weights } = follow(70, (at) => [
      { sharpe: 0.3, move: noise[0][at], bar: isClosed(at) ? null : {} },
      { sharpe: at < 50 ? -0.3 : 3, move: noise[1][at] },
    ]);
    expect(weights[59][0]).toBe(weights[49][0]);
    expect(Math.max(...weights.map(sum))).toBeLessThan(1 + 1e-8);
    expect(weights[69][1]).toBeGreaterThan(0.9);
  });

  test.each([
    ['hourly', 8760, DAY / 24, 3000],
    ['monthly', 12, 30.44 * DAY, 600],
  ])('on %s bars the target is still by the year', (_, barsPerYear, length, bars) => {
    const volatility = 0.2 / Math.sqrt(barsPerYear);
    const describeAt = (at) => times(4, (index) => ({ sharpe: 0.2, move: noise[index][at], volatility }));
    const { returns } = follow(bars, describeAt, { ...LEVERED, barsPerYear }, (at) => at * length);
    expect(deviation(returns.slice(bars / 2)) * Math.sqrt(barsPerYear)).toEqual(about(0.1, 0.2));
  });
});

describe('one security', () => {
  const endingWith = (late, mandate) => follow(1040, (at) => [at < 1000 ? {} : late], mandate);

  test('is held in full while all is as usual', () => {
    expect(endingWith({ sharpe: 0.3 })).toMatchObject({ last: [1], reason: expect.stringContaining('held in full') });
  });

  test('is held less in wild times, and says why', () => {
    expect(endingWith({ volatility: 0.02 })).toMatchObject({
      last: [about(0.55, 0.15)],
      reason: 'less than usual, since prices are swinging more than usual',
    });
  });

  test('is held less in a falling market, and says why', () => {
    expect(endingWith({ sharpe: -0.15, move: -0.5 })).toMatchObject({
      last: [about(0.5, 0.1)],
      reason: 'less than usual, since the market has been falling',
    });
    expect(endingWith({ sharpe: -0.15, move: 0.5 }).reason).toContain('the agents expect less');
  });

  test('is sold short only where that is allowed', () => {
    expect(endingWith({ sharpe: -1 }).last).toEqual([0]);
    expect(endingWith({ sharpe: -1 }, { allowShort: true }).last[0]).toBeLessThan(-0.9);
  });

  test('is levered up to the target, as far as the largest exposure allows', () => {
    const target = { volatilityTarget: 0.3, maxExposure: 5 };
    expect(endingWith({}, target).last[0]).toBeCloseTo(0.3 / (0.01 * Math.sqrt(YEAR)), 9);
    expect(endingWith({}, { ...target, maxExposure: 1.5 }).last).toEqual([1.5]);
  });

  test('a short that has grown as it lost gets new advice, so that it is cut back', () => {
    const { weights } = follow(60, (at) => [{ sharpe: -1, move: at > 30 ? 1 : 0 }], { allowShort: true });
    expect([...new Set(weights.flat())]).toEqual([-1, -0.95]);
  });
});
