import { mean } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { RandomStream } from '../../../src/core/random-stream.js';
import { Portfolio } from '../../../src/index.js';
import { judgePortfolio } from '../../../src/verdict/portfolio/compute-portfolio-verdict.js';
import { refusal } from '../../support/engine.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../../support/panels.js';
import { closesOf, nextReturn, noise, range, spearman, verdictOn } from '../../support/scripted-portfolio.js';
import { stepAll } from '../../support/snapshots.js';

const DAY = 86_400_000;
const codesOf = ({ cautions }) => cautions.map(({ code }) => code);

describe('the rank correlation', () => {
  it("is the mean of Spearman's over the bars, for the portfolio and its rivals", () => {
    const { random, closes } = noise(5, 500);
    const scores = closes.map((own) => own.map((_, bar) => nextReturn(own, bar) + 0.03 * random.normal() || 0));
    const { finding, evidence } = verdictOn(5, 500, (at, bar) => ({ close: closes[at][bar], score: scores[at][bar] }));
    const meanFrom = (first, scoreOf) =>
      mean(
        range(first, 499).map((bar) =>
          spearman(
            closes.map((own, at) => scoreOf(own, bar, at)),
            closes.map((own) => nextReturn(own, bar)),
          ),
        ),
      );
    const { portfolio, equalWeights, reversal, momentum } = evidence.contenders;
    expect(finding).toBe('skill');
    expect(evidence.rankCorrelation).toMatchObject({ bars: 499, estimate: portfolio.rankCorrelation });
    expect(portfolio.rankCorrelation).toBeCloseTo(
      meanFrom(1, (_, bar, at) => scores[at][bar]),
      12,
    );
    expect(reversal.rankCorrelation).toBeCloseTo(
      meanFrom(2, (own, bar) => -nextReturn(own, bar - 1)),
      12,
    );
    // The last closes that are 365.25 days old, and a twelfth of that.
    expect(momentum.rankCorrelation).toBeCloseTo(
      meanFrom(367, (own, bar) => own[bar - 31] / own[bar - 366]),
      12,
    );
    expect(equalWeights.rankCorrelation).toBeNull();
  });

  it("takes a security's next bar for its next return, and never a zero for a missing one", () => {
    // S2 rises fastest and trades every other day. A zero would rank it last.
    const { evidence } = verdictOn(3, 201, (at, bar) => ({
      close: at === 2 && bar % 2 === 0 ? undefined : 100 * (1.001 + 0.001 * at) ** bar,
      score: at,
    }));
    expect(evidence.rankCorrelation.estimate).toBeCloseTo(1, 12);
  });

  it('takes no return across the end of a security', () => {
    const { evidence } = verdictOn(2, 200, (at, bar) => {
      if (at === 1 && bar === 50) return { weight: Number.NaN, ended: true };
      return { close: (at === 1 && bar > 50 ? 10 : 100) * (1.001 + 0.001 * at) ** bar, score: at };
    });
    expect(evidence.rankCorrelation).toMatchObject({ estimate: 1, bars: 197 });
  });

  it('allows for trials, and for bars that repeat each other', () => {
    const random = new RandomStream(3, 'spells');
    const draws = range(0, 1002).map(() => (random.uniform() < 0.56 ? 1 : -1));
    const testOf = (signAt, trials) => {
      const closes = closesOf(2, 1000, (at, bar) => (at === 1 ? 0.01 * signAt(bar) : 0));
      return verdictOn(2, 1000, (at, bar) => ({ close: closes[at][bar], score: at }), { trials }).evidence
        .rankCorrelation;
    };
    const independent = testOf((bar) => draws[bar], 7);
    expect(independent.statistic).toBeCloseTo(independent.estimate * Math.sqrt(999), 0);
    expect(independent.adjustedPValue).toBeCloseTo(7 * independent.pValue, 12);
    const inSpells = testOf((bar) => draws[Math.floor(bar / 10)], 1);
    expect(Math.abs(inSpells.statistic / (inSpells.estimate * Math.sqrt(999)))).toBeLessThan(0.5);
  });

  it('claims skill on about one panel of noise in twenty, even for slow scores', () => {
    const findings = range(1, 60).map((seed) => {
      const { closes } = noise(4, 150, seed);
      return verdictOn(4, 150, (at, bar) => ({ close: closes[at][bar], score: -closes[at][bar] })).finding;
    });
    expect(findings.filter((finding) => finding !== 'noEvidence').length).toBeLessThanOrEqual(7);
  });

  it('says when skill has faded', () => {
    const { closes } = noise(5, 600);
    const { finding, sentence } = verdictOn(5, 600, (at, bar) => ({
      close: closes[at][bar],
      score: (bar < 380 ? 1 : -0.01) * nextReturn(closes[at], bar) + (bar < 380 ? 0 : at),
    }));
    expect(finding).toBe('fadedSkill');
    expect(sentence).toMatch(/\. No evidence of skill since 2002-02/);
  });
});

describe('the sentence', () => {
  it('does not let skill at ranking pass for money', () => {
    // S0 gains a little on nine days in ten, and loses it all on the tenth.
    const closes = closesOf(2, 400, (at, bar) => (at === 1 ? 0 : bar % 10 === 0 ? -0.009 : 0.001));
    const { finding, sentence, evidence } = verdictOn(2, 400, (at, bar) => ({
      close: closes[at][bar],
      score: -at,
      weight: 1 - at,
    }));
    expect(finding).toBe('skill');
    expect(evidence.rankCorrelation.estimate).toBeCloseTo(0.8, 2);
    expect(evidence.returnGap.estimate).toBeCloseTo(0, 5);
    expect(sentence).toContain('but even before costs the higher-ranked did not clearly');
  });

  const { closes } = noise(2, 400);
  const seer = (at, bar) => {
    const isBest = nextReturn(closes[at], bar) > nextReturn(closes[1 - at], bar);
    return { close: closes[at][bar], open: closes[at][bar - 1], score: Number(isBest), weight: Number(isBest) };
  };

  it('tells of a clear lead, and cautions that it needs the close', () => {
    const verdict = verdictOn(2, 400, seer, { settings: { simulator: { spread: 1e-4 } } });
    expect(verdict.sentence).toMatch(
      /^Hold the advised weights\. The advice left equal weights in 100% .* [\d,.]+ points a year more than staying there\. Evidence/,
    );
    expect(codesOf(verdict)).toEqual(['NEEDS_THE_CLOSE']);
    expect(verdict.sentence).toContain(verdict.cautions[0].message);
    expect(verdict.evidence.returnByFill.nextClose).toBeLessThan(verdict.evidence.returnByFill.close / 10);
  });

  it('tells when the lead was all won long ago', () => {
    const { sentence } = verdictOn(2, 400, (at, bar) => ({ ...seer(at, bar), ...(bar > 200 && { weight: 0.5 }) }));
    expect(sentence).toContain('more than staying there, though not clearly since 2001-09-25');
  });

  it('does not round a tiny lead to zero', () => {
    const faint = (at, bar) => ({ close: closes[0][bar] * (1 + 1e-8 * at) ** bar, score: 0, weight: at });
    expect(verdictOn(2, 400, faint).sentence).toMatch(/under 0\.01 points a year more/);
  });

  it('tells when costs take the lead away', () => {
    const { sentence } = verdictOn(2, 400, seer, { settings: { simulator: { spread: 0.03 } } });
    expect(sentence).toMatch(/points a year less than staying there\. In all it lost 9\d\.\d%\. Evidence/);
  });

  it("does not credit the forecasts with what the user's own weights earned", () => {
    const steady = (at, bar) => ({ close: closes[0][bar] * (1 + 0.001 * at) ** bar, score: 0, weight: at });
    const { sentence } = verdictOn(2, 400, steady, { settings: { weights: { S1: 1 } } });
    expect(sentence).toMatch(/^Keep your neutral weights\. The advice never left your neutral weights\. No evidence/);
  });
});

describe('the rivals', () => {
  it('earn what their weights do', () => {
    // Two securities that take turns to gain 25% and lose 20%. The last loser always wins next.
    const { contenders } = verdictOn(2, 120, (at, bar) => ({ close: (at + bar) % 2 ? 125 : 100, score: 0 })).evidence;
    expect(Math.log1p(contenders.equalWeights.totalReturn)).toBeCloseTo(119 * Math.log(1.025), 9);
    expect(Math.log1p(contenders.reversal.totalReturn)).toBeCloseTo(Math.log(1.025) + 118 * Math.log(1.25), 9);
  });

  it('re-rank momentum at the start of a month, once there is a year of history', () => {
    const { contenders } = verdictOn(2, 500, (at, bar) => ({
      close: 100 * (at ? 1.0001 : 1) ** bar,
      score: 0,
    })).evidence;
    // Half in each until 1 February 2002, which is bar 397, and then all in the winner.
    expect(1 + contenders.momentum.totalReturn).toBeCloseTo(((1 + 1.0001 ** 396) / 2) * 1.0001 ** 103, 9);
  });
});

describe('cautions', () => {
  const { closes } = noise(2, 200);

  it('name a tick that is wider than the simulated spread', () => {
    const verdict = verdictOn(2, 200, (at, bar) => ({ close: Math.round(10 * closes[at][bar]) / 100, score: 0 }));
    expect(codesOf(verdict)).toEqual(['COSTS_TOO_LOW']);
  });

  it('put ruin first', () => {
    const { sentence, evidence } = verdictOn(2, 200, (at, bar) => ({
      close: closes[at][bar] * (at === 1 && bar >= 150 ? 5 : 1),
      score: 0,
      weight: -at,
    }));
    expect(sentence).toMatch(/^The account was ruined on 2001-05-30/);
    expect(evidence.excessReturn.equalWeights).toBeNull();
  });
});

describe("a portfolio's verdict", () => {
  const panel = panelOf(4, 260, { reversal: 0.4 });
  const symbols = Object.keys(panel);
  const settings = { ...SMALL_PORTFOLIO, simulator: { startBar: 30, spread: 0.001 } };

  it.each(['close', 'nextOpen'])("matches the simulator's account through holidays and a removal: %s", (fill) => {
    const portfolio = new Portfolio(symbols, { ...settings, simulator: { ...settings.simulator, fill } });
    for (const [at, { S1, S3, ...bars }] of stepsOf(panel).entries()) {
      if (at === 200) portfolio.remove('S3');
      portfolio.step({ ...bars, ...(at % 7 !== 1 && { S1 }), ...(at < 200 && { S3 }) });
    }
    const before = portfolio.snapshot();
    const verdict = portfolio.verdict();
    expect(verdict.evidence.firstBar).toBe(30);
    expect(1e5 * (1 + verdict.evidence.contenders.portfolio.totalReturn)).toBeCloseTo(
      portfolio.history('simulator.wealth').at(-1).value,
      6,
    );
    expect(verdict.notes[0]).toMatch(/^Of 4 securities, S3 left the portfolio.*survivors/);
    expect(JSON.parse(JSON.stringify(verdict))).toEqual(verdict);
    const { details, ...brief } = judgePortfolio(portfolio.cycle.verdictView);
    expect({ ...brief, ...details() }).toEqual(verdict);
    expect(Portfolio.restore(before).verdict()).toEqual(verdict);
    expect(Buffer.compare(portfolio.snapshot(), before)).toBe(0);
  });

  it('says so if the advice never left equal weights, late starts and holidays included', () => {
    const portfolio = new Portfolio(symbols, { ...settings, simulator: { startBar: 30, spread: 0.2 } });
    for (const [at, { S1, S3, ...bars }] of stepsOf(panel).entries())
      portfolio.step({ ...bars, ...(at % 7 !== 1 && { S1 }), ...(at >= 99 && { S3 }) });
    const { sentence, evidence } = portfolio.verdict();
    expect(sentence).toMatch(/^Keep equal weights\. The advice never left equal weights\. .*has not acted on it\.$/);
    expect(evidence.contenders.portfolio.totalReturn).toBeCloseTo(evidence.contenders.equalWeights.totalReturn, 9);
  });

  it("keeps the rivals' past when the limits change, also once restored", () => {
    const portfolio = new Portfolio(symbols, settings);
    stepAll(portfolio, stepsOf(panel));
    const { contenders } = portfolio.verdict().evidence;
    portfolio.configure({ maxWeight: 0.3, signals: { allowShort: true }, sizing: { neutral: 0, maxExposure: 0.5 } });
    expect(Portfolio.restore(portfolio.snapshot()).verdict().evidence.contenders).toEqual(contenders);
    expect(portfolio.settingChanges()).toContainEqual({ bar: 260, setting: 'maxWeight', from: 1, to: 0.3 });
  });

  it('says that nothing can be learned from bars that never share a time', async () => {
    const portfolio = new Portfolio(['S0', 'S1'], settings);
    await portfolio.run({ S0: panel.S0, S1: panel.S1.map((bar) => ({ ...bar, time: bar.time + DAY / 4 })) });
    const verdict = portfolio.verdict();
    expect(verdict).toMatchObject({ finding: 'tooFewBars', evidence: null });
    expect(codesOf(verdict)).toEqual(['BARS_NOT_ALIGNED']);
    expect(verdict.sentence).toContain('100% of the bars came at a time when no other security had one');
  });

  it('has too few bars at the start, and refuses a bad option', () => {
    const portfolio = new Portfolio([], settings);
    expect(portfolio.verdict()).toMatchObject({ finding: 'tooFewBars', cautions: [] });
    expect(refusal(() => portfolio.verdict({ trials: 0 }))).toMatch(/^USAGE_INVALID_OPTION/);
  });
});
