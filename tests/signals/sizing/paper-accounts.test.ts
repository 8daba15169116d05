import { expect, it } from 'vitest';
import { PaperAccounts } from '../../../src/signals/sizing/paper-accounts.js';
import { candidatesOf } from '../../support/candidates.js';

/** The second account holds `weightAt` of a security that moves by `changeAt`, and the others hold nothing. */
function contest(bars, weightAt, changeAt, bar = {}) {
  const accounts = new PaperAccounts();
  for (let at = 0; at < bars; at++) {
    const candidates = candidatesOf({ bar: { ...bar, change: changeAt(at) } });
    accounts.admit(candidates);
    accounts.trade(1, 0, weightAt(at), candidates[0].bar);
    accounts.learn(candidates, changeAt(at), 0.01);
  }
  return accounts;
}
const side = (at) => (at % 2 ? 1 : -1);
const zigzag = (at) => 0.01 * side(at);

it('trusts an account as its gain grows from 2.5 to 3.5 standard errors', () => {
  // After n gains of one standard deviation the score is about n / √(n + 20).
  const trusts = [14, 18, 24].map((bars) => contest(bars, side, zigzag).trust);
  expect(trusts).toEqual([0, expect.closeTo(18 / Math.sqrt(38) - 2.5, 1), 1]);
  expect(contest(24, side, zigzag).best).toBe(1);
});

it('does not count what costs or interest take, or what a rising market gave', () => {
  const always = () => 1;
  expect(contest(200, side, zigzag, { cost: 0.005 }).trust).toBe(0);
  expect(contest(200, always, () => 0.01).trust).toBe(0);
  const half = (at) => Math.max(0, side(at));
  expect([0, 0.01].map((interest) => contest(200, half, zigzag, { interest }).trust)).toEqual([1, 0]);
});

it('charges the evidence for a rise in costs as if it had paid them', () => {
  const charged = contest(200, side, zigzag);
  charged.charge({ cost: 0.004, fixedCost: 0 });
  const paid = contest(200, side, zigzag, { cost: 0.004 });
  expect(charged.state.evidence[1].gains).toBeCloseTo(paid.state.evidence[1].gains, 8);
});
