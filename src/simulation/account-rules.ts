import { AdaptiveMarketError } from '../core/errors.js';
import type { AdviceSettings } from '../signals/adviser.js';
import type { SizingSettings } from '../signals/sizing/settings.js';
import type { SecuritiesSettings, SimulatorSettings, TradingCosts } from './settings.js';

/** An order is worth its fixed fee once it is so many times as large. */
export const FEES_PER_ORDER = 100;

export interface AccountSettings extends AdviceSettings {
  readonly simulator: SimulatorSettings;
  readonly securities: SecuritiesSettings;
  readonly security?: string | number | undefined;
}

/** All that decides how an account follows advice. */
export interface AccountRules extends SimulatorSettings, Pick<SizingSettings, 'rebalance' | 'maxExposure'> {
  readonly allowShort: boolean;
  readonly maxWeight: number;
  /** By symbol, which is empty for a model's security. */
  readonly securities: SecuritiesSettings;
  /** Whether positions that have drifted from their targets are traded back to them. Otherwise only new advice is a trade. */
  readonly tradesDrift: boolean;
  /** Makes a late fill pay the bars' own bid and ask too, as `fill: 'bidAsk'` does at the close. */
  readonly paysQuotes?: boolean;
}

/** What holds for one security. */
export interface HoldingTerms extends TradingCosts {
  readonly maxWeight: number;
  /** The units of the price in one contract of a future, which ties up no cash. Undefined for anything else. */
  readonly contractSize?: number | undefined;
  /** The shares that are traded at a time; 0 for fractions. */
  readonly lot: number;
  /** The least value for which a position is changed. One is opened for a tenth of that, and closed for any. */
  readonly leastOrder: number;
}

export const isPortfolio = ({ weights }: AdviceSettings) => weights !== undefined;

/** What a model calls its security: its `security` setting, or else the only symbol in `securities`. */
export function symbolOfModel({ security, securities }: AccountSettings): string {
  const symbols = Object.keys(securities);
  if (security !== undefined || symbols.length < 2) return String(security ?? symbols[0] ?? '');
  throw new AdaptiveMarketError(
    'CONFIG_INVALID',
    'A model has one security, and "securities" names several. Set "security" to the one that it is.',
  );
}

export function accountRules(settings: AccountSettings): AccountRules {
  const { simulator, sizing, signals, securities, maxWeight = sizing.maxExposure } = settings;
  const { rebalance, maxExposure } = sizing;
  const rules = { ...simulator, rebalance, maxExposure, maxWeight, allowShort: signals.allowShort };
  if (isPortfolio(settings)) return { ...rules, securities, tradesDrift: true };
  const symbol = symbolOfModel(settings);
  return {
    ...rules,
    securities: Object.hasOwn(securities, symbol) ? { '': securities[symbol] } : {},
    tradesDrift: false,
  };
}

/** What the setting `securities` has for a symbol, which may be any text. */
export const ownSettingsOf = ({ securities }: Pick<AccountRules, 'securities'>, symbol: string) =>
  Object.hasOwn(securities, symbol) ? securities[symbol] : {};

/** As the simulator trades it: in fractions. */
export function termsOf(rules: AccountRules, symbol: string): HoldingTerms {
  const own = ownSettingsOf(rules, symbol);
  const fixedFee = own.fixedFee ?? rules.fixedFee;
  return {
    costUnit: rules.costUnit,
    spread: own.spread ?? rules.spread,
    slippage: own.slippage ?? rules.slippage,
    variableFee: own.variableFee ?? rules.variableFee,
    fixedFee,
    maxWeight: own.maxWeight ?? rules.maxWeight,
    contractSize: own.contractSize,
    lot: 0,
    leastOrder: rules.tradesDrift ? FEES_PER_ORDER * fixedFee : 0,
  };
}

/** Throws for settings of single securities that do not fit the others. */
export function assertTermsApply(settings: AccountSettings): void {
  const rules = accountRules(settings);
  for (const symbol of Object.keys(rules.securities)) {
    const { costUnit, spread, slippage } = termsOf(rules, symbol);
    const name = `securities.${symbol || symbolOfModel(settings)}`;
    if (costUnit === 'fraction' && Math.abs(spread / 2 + slippage) >= 1) {
      throw new AdaptiveMarketError(
        'CONFIG_INVALID',
        `Invalid setting "${name}": half the spread plus slippage must be less than the price. Write 0.001 for 0.1%.`,
      );
    }
    if (!isPortfolio(settings) && !settings.sizing.enabled && rules.securities[symbol].maxWeight !== undefined)
      throw new AdaptiveMarketError('CONFIG_INVALID', `${name}.maxWeight needs sizing. Turn on sizing.enabled.`);
  }
}
