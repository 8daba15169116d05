import * as z from 'zod/mini';
import { ewMean } from '../../core/numbers.js';
import { clamp } from '../../core/portable-math.js';
import { VARIANCE_BARS } from './neutral-weights.js';
import { byCandidate, type Candidate, type TradedBar, type TransactionCost } from './policy.js';

/** Each account on paper trades only for an expected return above its own multiple of a trade's cost. */
export const HURDLES = [0.25, 0.5, 1, 2, 4];
/** Accounts are numbered by their hurdles. This one has no opinion, and the others are measured against it. */
export const NEUTRAL = HURDLES.length;

const MEMORY = 3000;
/** Before there is a record, it is as if so many bars at full size had gained nothing. */
const PRIOR_BARS = 20;
/** Trust grows from none to full between these numbers of standard errors. */
const LEAST_SCORE = 2.5;
const FULL_SCORE = 3.5;

/** A weight: what it was before the last close, what it is since, and what the change cost. */
const paperPosition = z.strictObject({ before: z.number(), held: z.number(), paid: z.number() });

/** Fading sums over an account's bars. Gains on the neutral account and the market's moves are in standard deviations. */
const evidence = z.strictObject({
  gains: z.number(),
  squares: z.number(),
  /** Of its exposure less the neutral one. */
  departures: z.number(),
  moves: z.number(),
  bars: z.number(),
  /** Of the weight that it traded and of its trades, less the neutral account's: what a rise in costs would have taken. */
  turnover: z.number(),
  trades: z.number(),
});
type Evidence = z.infer<typeof evidence>;

export const paperAccountsState = z.strictObject({
  securities: z.array(
    z.strictObject({ symbol: z.string(), positions: z.array(paperPosition).check(z.length(NEUTRAL + 1)) }),
  ),
  evidence: z.array(evidence).check(z.length(HURDLES.length)),
  /** Of each account's recent returns. */
  variances: z.array(z.number()).check(z.length(NEUTRAL + 1)),
});

const noEvidence = () =>
  HURDLES.map((): Evidence => ({ gains: 0, squares: 0, departures: 0, moves: 0, bars: 0, turnover: 0, trades: 0 }));

/** The gain in standard errors. What came of merely being out of a falling market, or in a rising one, does not count. */
function scoreOf({ gains, squares, departures, moves, bars }: Evidence): number {
  const fromDrift = Math.max(0, (departures * moves) / bars || 0);
  return (gains - fromDrift) / Math.sqrt(squares + PRIOR_BARS);
}

/** A contest of accounts that trade the forecasts on paper, to see whether any gains on staying neutral by more than luck. */
export class PaperAccounts {
  state: z.infer<typeof paperAccountsState> = {
    securities: [],
    evidence: noEvidence(),
    variances: new Array(NEUTRAL + 1).fill(0),
  };

  /** Gives each candidate its positions, and returns whether any has come or gone. */
  admit(candidates: readonly Candidate[]): boolean {
    const { securities } = this.state;
    this.state.securities = byCandidate(securities, candidates, (symbol) => ({
      symbol,
      positions: Array.from({ length: NEUTRAL + 1 }, () => ({ before: 0, held: 0, paid: 0 })),
    }));
    return this.state.securities !== securities;
  }

  /** The account with the best evidence. */
  get best(): number {
    const { evidence } = this.state;
    let best = 0;
    for (let account = 1; account < evidence.length; account++)
      if (scoreOf(evidence[account]) > scoreOf(evidence[best])) best = account;
    return best;
  }

  /** How far the best account is to be followed, from 0 to 1. */
  get trust(): number {
    return clamp((scoreOf(this.state.evidence[this.best]) - LEAST_SCORE) / (FULL_SCORE - LEAST_SCORE), 0, 1);
  }

  /** The recent standard deviation of an account's bar returns. */
  volatilityOf(account: number): number {
    return Math.sqrt(this.state.variances[account]);
  }

  held(account: number, security: number): number {
    return this.state.securities[security].positions[account].held;
  }

  /** Starts every account at this weight, at no cost. */
  endow(security: number, weight: number): void {
    for (const position of this.state.securities[security].positions) position.held = weight;
  }

  trade(account: number, security: number, weight: number, { cost, fixedCost, isOnSchedule }: TradedBar): void {
    const position = this.state.securities[security].positions[account];
    const wanted = isOnSchedule ? weight : position.held;
    position.before = position.held;
    position.paid = wanted === position.held ? 0 : Math.abs(wanted - position.held) * cost + fixedCost;
    position.held = wanted;
  }

  /** Takes in the newest bar, in which the market returned `change` above cash, with a standard deviation of `risk`. */
  learn(candidates: readonly Candidate[], change: number, risk: number): void {
    if (!(risk > 0)) return;
    const { evidence, variances } = this.state;
    const neutral = this.resultOf(NEUTRAL, candidates);
    variances[NEUTRAL] = ewMean(variances[NEUTRAL], neutral.gain * neutral.gain, VARIANCE_BARS);
    const kept = 1 - 1 / MEMORY;
    for (let account = 0; account < evidence.length; account++) {
      const own = this.resultOf(account, candidates);
      variances[account] = ewMean(variances[account], own.gain * own.gain, VARIANCE_BARS);
      const gain = (own.gain - neutral.gain) / risk;
      const sums = evidence[account];
      sums.gains = sums.gains * kept + gain;
      sums.squares = sums.squares * kept * kept + gain * gain;
      sums.departures = sums.departures * kept + (own.exposure - neutral.exposure);
      sums.moves = sums.moves * kept + change / risk;
      sums.bars = sums.bars * kept + 1;
      sums.turnover = sums.turnover * kept + (own.turnover - neutral.turnover) / risk;
      sums.trades = sums.trades * kept + (own.trades - neutral.trades) / risk;
    }
  }

  /** Takes off the evidence what its trades would have cost more. With no `extra`, that is unknown, and none is left. */
  charge(extra?: TransactionCost): void {
    if (!extra) this.state.evidence = noEvidence();
    else
      for (const sums of this.state.evidence)
        sums.gains -= Math.max(0, sums.turnover * extra.cost + sums.trades * extra.fixedCost);
  }

  /** An account's return over the newest bar after costs and above cash, and what it held of the securities that had that bar. */
  private resultOf(account: number, candidates: readonly Candidate[]) {
    const result = { gain: 0, exposure: 0, turnover: 0, trades: 0 };
    let financed = 0;
    let borrowFee = 0;
    for (let index = 0; index < candidates.length; index++) {
      const { bar } = candidates[index];
      if (!bar) continue;
      const { before, held, paid } = this.state.securities[index].positions[account];
      result.gain += before * bar.changeBeforeFill + held * (bar.change - bar.changeBeforeFill) - paid;
      result.gain -= held * bar.interest + Math.max(0, -held) * bar.borrowFee;
      if (bar.borrowFee > 0) financed += held;
      borrowFee = Math.max(borrowFee, bar.borrowFee);
      result.exposure += held;
      result.turnover += Math.abs(held - before);
      result.trades += Number(held !== before);
    }
    result.gain -= Math.max(0, financed - 1) * borrowFee;
    return result;
  }
}
