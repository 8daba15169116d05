import * as z from 'zod/mini';
import { damaged } from '../../core/errors.js';
import { Allocator, allocatorState } from './allocator.js';
import { Investor, investorState } from './investor/investor.js';
import type { Policy } from './policy.js';
import { RuleFollower, ruleFollowerState } from './rule-follower.js';
import type { SizingSettings } from './settings.js';
import { Sizer, sizerState } from './sizer.js';

export const policyState = z.union([sizerState, allocatorState, investorState, ruleFollowerState]);

export type SavedPolicy = Policy & {
  saveState(): z.infer<typeof policyState>;
  loadState(state: z.infer<typeof policyState>): void;
};

export interface PolicyChoice {
  readonly sizing: SizingSettings;
  readonly forecast?: { readonly rule?: unknown };
}

/** The policy that the settings call for, with its saved state if it has one. */
export function policyFor(
  { sizing, forecast }: PolicyChoice,
  holder: 'model' | 'portfolio',
  state?: z.infer<typeof policyState>,
): SavedPolicy {
  const start = (policy: SavedPolicy, schema: z.ZodMiniObject) => {
    if (state && Object.keys(state).sort().join() !== Object.keys(schema.shape).sort().join())
      throw damaged('its sizing does not fit its settings');
    if (state) policy.loadState(state);
    return policy;
  };
  if (holder === 'model' && sizing.policy === 'trader') return start(new Sizer(), sizerState);
  if (forecast?.rule !== undefined) return start(new RuleFollower(), ruleFollowerState);
  return sizing.policy === 'trader' ? start(new Allocator(), allocatorState) : start(new Investor(), investorState);
}
