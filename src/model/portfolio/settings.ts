import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import { optional, real, withDefault } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import { exposure } from '../../signals/sizing/settings.js';
import { assertTermsApply } from '../../simulation/account-rules.js';
import { portfolioPresetOf } from '../presets.js';
import {
  changeSettings,
  everySymbol,
  isGroup,
  mergeSettings,
  type ResolvedSettings,
  resolveSettings,
  type Settings,
  savedSettings,
} from '../settings.js';
import { differences } from '../settings-history.js';

/** A model's settings, which hold for all the securities, and two of a portfolio's own. Every field is optional. */
export interface PortfolioSettings extends Settings {
  /**
   * The weights with no opinion: equal, in inverse proportion to volatility, or your own by symbol. Yours are scaled to
   * add up, and a symbol that is left out is not held. Default: `'equal'`.
   */
  weights?: 'equal' | 'inverseVolatility' | Readonly<Record<string, number>>;
  /** The largest weight of one security, long or short. `sizing.maxExposure` limits their sum. Default: 1, or `sizing.maxExposure` if that is more. */
  maxWeight?: number;
}

export type ResolvedPortfolioSettings = ResolvedSettings &
  Readonly<Required<Pick<PortfolioSettings, 'weights' | 'maxWeight'>>>;

/** These lie over the preset and under the user's own. */
const DEFAULTS: Settings = {
  preset: 'trader',
  historyBars: 20_000,
  evolution: { fitness: 'regression' },
  market: { enabled: false },
  forecast: { source: 'consensus' },
  signals: { allowShort: false },
  sizing: { enabled: true },
};

const ownWeight = real({ min: 0, max: 1e15 });
const ownSettings = z.looseObject({
  weights: withDefault(
    z.union(
      [z.enum(['equal', 'inverseVolatility']), z.record(z.string(), ownWeight)],
      'expected "equal", "inverseVolatility" or weights from 0 up by symbol',
    ),
    'equal',
  ),
  maxWeight: optional(exposure),
});

/** What only makes sense for one security, by its setting. */
const UNSUPPORTED: Record<string, (settings: ResolvedSettings) => boolean> = {
  'evolution.fitness': ({ evolution }) => evolution.fitness !== 'regression',
  'market.enabled': ({ market }) => market.enabled,
  'signals.cashAtClose': ({ signals }) => signals.cashAtClose,
  'signals.accuracyFilter': ({ signals }) => signals.accuracyFilter.enabled,
};

/** These are about the agents' own trading, which a portfolio's agents do not do, or about signals that it does not give. */
const IGNORED =
  /^(population\.(wealth|position|fractionalShares|fixedFee|variableFee|priceBand)|evolution\.selection|market\.tickSize|forecast\.bestAgentsShare|signals\.(cashOutsideRange|accuracyFilter))\b/;

/** Those that differ from `before`, by default from the preset's, and will have no effect. */
export function ignoredSettings(
  settings: ResolvedPortfolioSettings,
  before = resolvePortfolioSettings({ preset: settings.preset, seed: 0 }),
): string[] {
  return differences(before, settings).flatMap(({ setting }) => (IGNORED.test(setting) ? [setting] : []));
}

const usualMaxWeight = ({ sizing }: ResolvedSettings) => Math.max(1, sizing.maxExposure);

function complete(input: unknown, resolve: (shared: Settings) => ResolvedSettings): ResolvedPortfolioSettings {
  const subject = { code: 'CONFIG_INVALID', unknownCode: 'CONFIG_UNKNOWN', noun: 'setting' } as const;
  const { weights: checked, maxWeight, ...shared } = validate(ownSettings, input, subject);
  const weights = isGroup(checked) ? everySymbol((input as { weights: object }).weights, ownWeight) : checked;
  const settings = resolve(shared);
  const unsupported = Object.keys(UNSUPPORTED).find((name) => UNSUPPORTED[name](settings));
  if (unsupported) {
    throw new AdaptiveMarketError(
      'CONFIG_INVALID',
      `A portfolio cannot change the setting "${unsupported}". Leave it out.`,
    );
  }
  const whole = { ...settings, weights: Object.freeze(weights), maxWeight: maxWeight ?? usualMaxWeight(settings) };
  assertTermsApply(whole);
  return Object.freeze(whole);
}

export function resolvePortfolioSettings(input: PortfolioSettings = {}): ResolvedPortfolioSettings {
  return complete(input, (shared) => {
    const defaults = mergeSettings(DEFAULTS, portfolioPresetOf(shared.preset));
    return resolveSettings(mergeSettings(defaults, shared) as Settings);
  });
}

export function savedPortfolioSettings(saved: object): ResolvedPortfolioSettings {
  return complete(saved, savedSettings);
}

/** New weights replace the old ones whole. */
export function changePortfolioSettings(
  { weights, maxWeight, ...present }: ResolvedPortfolioSettings,
  changes: PortfolioSettings,
): ResolvedPortfolioSettings {
  const ownMaxWeight = maxWeight === usualMaxWeight(present) ? undefined : maxWeight;
  const input = isGroup(changes)
    ? { ...changes, weights: changes.weights ?? weights, maxWeight: changes.maxWeight ?? ownMaxWeight }
    : changes;
  return complete(input, (shared) => changeSettings(present, shared));
}
