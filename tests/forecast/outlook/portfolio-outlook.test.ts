import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { JointRisk } from '../../../src/forecast/outlook/joint-risk.js';
import { Portfolio } from '../../../src/index.js';
import { alignByTime } from '../../../src/model/portfolio/align-by-time.js';
import { fixtureFolder } from '../../support/format-fixtures.js';
import { panelOf, SMALL_PORTFOLIO } from '../../support/panels.js';
import { about, normals, walk, weekday } from '../../support/random-walks.js';
import { areSameBytes, thrownCode } from '../../support/snapshots.js';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const BARS = 1500;
const MONTH = 0.01 * Math.sqrt(21);

/** It holds them in equal parts: with no breeding and few agents, it has no opinion. */
function holding(panel, settings) {
  const portfolio = new Portfolio(Object.keys(panel), { ...SMALL_PORTFOLIO, population: { size: 4 }, ...settings });
  for (const step of alignByTime(panel)) portfolio.step(step);
  return portfolio;
}

const market = normals(BARS, 1);
/** Moves of 1% that have this correlation with the market. */
const movesLike = (correlation, seed) =>
  normals(BARS, seed).map((own, bar) => 0.01 * (correlation * market[bar] + Math.sqrt(1 - correlation ** 2) * own));
const panelLike = (correlations) =>
  Object.fromEntries(correlations.map((correlation, index) => [`S${index}`, walk(movesLike(correlation, index + 2))]));

describe("a portfolio's volatility", () => {
  it.each([
    ['alike', [1, 1, 1, 1], 1],
    ['independent', [0, 0, 0, 0], 1 / 2],
    ['half alike', [0.7, 0.7, 0.7, 0.7], Math.sqrt((1 + 3 * 0.49) / 4)],
    ['hedged', [1, -0.8], Math.sqrt((1 - 0.8) / 2)],
  ])('knows securities that are %s', (_, correlations, share) => {
    expect(holding(panelLike(correlations)).outlook(21).volatility).toEqual(about(share * MONTH, 0.15));
  });

  it('does not take the time before a late start for calm', () => {
    const { S0, S1 } = panelLike([1, 0.9]);
    const { volatility, securities } = holding({ S0, S1: S1.slice(-100) }).outlook(21);
    const [one, other] = [securities.S0.volatility, securities.S1.volatility];
    expect(volatility).toEqual(about(Math.sqrt(one ** 2 + other ** 2 + 2 * 0.9 * one * other) / 2, 0.05));
  });

  it("gives a security that has had one bar the others' risk", () => {
    const { S0, S1 } = panelLike([1, 0]);
    const portfolio = holding({ S0, S1: S1.slice(-1) });
    const { securities, volatility } = portfolio.outlook(21);
    const [one, other] = Object.values(portfolio.latest.securities).map(({ weight }) => weight);
    expect(securities.S1).toBeUndefined();
    expect(volatility).toBeCloseTo(Math.sqrt(one ** 2 + other ** 2 + one * other) * securities.S0.volatility, 6);
  });

  it('copes with holidays', () => {
    const { S0, S1 } = panelLike([1, 1]);
    const { volatility } = holding({ S0, S1: S1.filter((_, bar) => bar % 17 !== 5) }).outlook(21);
    expect(volatility).toEqual(about(MONTH, 0.15));
  });

  it('counts days, and what is passed on overnight, where markets close at different hours', () => {
    // The early market learns of the late one's move on the next day.
    const late = walk(movesLike(1, 2), (bar) => weekday(bar) + 21 * HOUR);
    const early = walk([0, ...movesLike(1, 2).slice(0, -1)], (bar) => weekday(bar) + 6 * HOUR);
    expect(holding({ early, late, later: late.map((bar) => ({ ...bar })) }).outlook(21).volatility).toEqual(
      about(MONTH, 0.15),
    );
  });

  it('holds a share for five of the seven bars of a coin', () => {
    const coin = walk(movesLike(0, 2), (bar) => weekday(0) + bar * DAY);
    const share = walk(movesLike(0, 3)).filter(({ time }) => time <= coin.at(-1).time);
    const { volatility, securities } = holding({ coin, share }, { weights: { share: 1 } }).outlook(70);
    expect(volatility).toEqual(about(0.01 * Math.sqrt(50), 0.12));
    expect(securities.share.volatility).toEqual(about(0.01 * Math.sqrt(70), 0.12));
  });

  it('nets a short against a long', () => {
    const joint = new JointRisk(BARS, 0.3);
    for (const risk of [0.05, -0.03]) joint.add({ risk, moves: Float64Array.from(market) });
    expect(joint.volatilityOver(21)).toBeCloseTo(0.02, 8);
  });
});

it('gives the value at risk and the shortfall of the advised weights', () => {
  const portfolio = holding(panelLike([0.7, 0.7, 0.7]));
  const { securities, expectedReturn, valueAtRisk, expectedShortfall } = portfolio.outlook(5);
  const weighted = Object.entries(portfolio.latest.securities).map(
    ([symbol, { weight }]) => weight * securities[symbol].expectedReturn,
  );
  expect(expectedReturn).toBeCloseTo(weighted[0] + weighted[1] + weighted[2], 12);
  expect(valueAtRisk).toEqual(about(1.645 * 0.01 * Math.sqrt((5 * 1.98) / 3), 0.1));
  // Between the normal curve's and that of Student's t with three degrees of freedom.
  expect(expectedShortfall / valueAtRisk).toBeGreaterThan(1.25);
  expect(expectedShortfall / valueAtRisk).toBeLessThan(1.65);
  expect(portfolio.outlook(5, { level: 0.99 }).valueAtRisk).toBe(valueAtRisk);
});

it('risks half as much with half in cash', () => {
  const [whole, half] = [1, 0.5].map((neutral) => holding(panelLike([0.7, 0.7]), { sizing: { neutral } }).outlook(21));
  expect(half.volatility).toEqual(about(whole.volatility / 2, 0.01));
});

it('risks nothing with all in cash', () => {
  const outlook = holding(panelLike([0.7, 0.7]), { sizing: { neutral: 0 } }).outlook(21);
  expect(outlook).toMatchObject({ expectedReturn: 0, volatility: 0, valueAtRisk: 0, expectedShortfall: 0 });
});

it("gives each security's step at one bar, changes nothing, and is the same after a restore", () => {
  const portfolio = holding(panelOf(3, 200), SMALL_PORTFOLIO);
  const snapshot = portfolio.snapshot();
  for (const [symbol, { expectedReturn, volatility, interval }] of Object.entries(portfolio.latest.securities))
    expect(portfolio.outlook(1).securities[symbol]).toEqual({ expectedReturn, volatility, interval });
  expect(Portfolio.restore(snapshot).outlook(63)).toEqual(portfolio.outlook(63));
  expect(areSameBytes(portfolio.snapshot(), snapshot)).toBe(true);
});

it("keeps an investor's premium for holding beyond its horizon", () => {
  const portfolio = holding(panelLike([0.5, 0.5]), { preset: 'investor', population: { size: 20 } });
  const [sooner, later] = [100, 200].map((bars) => Math.log1p(portfolio.outlook(bars).securities.S0.expectedReturn));
  const { drift } = portfolio.explain('S0');
  expect(drift).not.toBe(0);
  expect(Math.abs((later - sooner) / (100 * drift) - 1)).toBeLessThan(0.2);
});

it('is learned from the history of a portfolio of format 2', () => {
  const portfolio = Portfolio.restore(readFileSync(new URL('watchlist.portfolio', fixtureFolder(2))));
  const { securities, volatility, valueAtRisk } = portfolio.outlook(21);
  // The fixture's securities share moves of 1%, and have their own of 1% to 1.7%.
  expect(securities.A.volatility).toEqual(about(0.014 * Math.sqrt(21), 0.3));
  expect(volatility).toEqual(about(0.013 * Math.sqrt(21), 0.3));
  expect(valueAtRisk).toBeGreaterThan(volatility);
});

it('has no answer during warm-up, and refuses bad arguments', () => {
  const portfolio = holding(panelOf(2, 5));
  expect(portfolio.outlook(5)).toBeUndefined();
  expect(thrownCode(() => portfolio.outlook(0))).toBe('CONFIG_INVALID');
});

it('follows securities that are added with their past, or removed', () => {
  const { S0, S1, S2 } = panelLike([0.7, 0.7, 0.7]);
  const portfolio = holding({ S0: S0.slice(0, -1), S1: S1.slice(0, -1) });
  portfolio.add('S2', S2.slice(0, -1));
  portfolio.remove('S1');
  expect(portfolio.outlook(21).securities).toEqual({ S0: expect.anything(), S2: undefined });
  portfolio.step({ S0: S0.at(-1), S2: S2.at(-1) });
  const { securities, volatility } = portfolio.outlook(21);
  expect(securities.S2.volatility).toEqual(about(MONTH, 0.2));
  expect(volatility).toEqual(about(Math.sqrt(1.49 / 2) * MONTH, 0.2));
});

it('adds up 2,000 holdings', () => {
  const joint = new JointRisk(400, 0.3);
  for (let seed = 2; seed < 2002; seed++) {
    const moves = normals(400, seed).map((own, round) => 0.5 * market[round] + Math.sqrt(0.75) * own);
    joint.add({ risk: 1 / 2000, moves: Float64Array.from(moves) });
  }
  expect(joint.volatilityOver(1)).toEqual(about(0.5, 0.12));
});
