import * as z from 'zod/mini';
import { evolutionSettings, populationSettings } from '../agents/settings.js';
import { checkNesting } from '../core/check-nesting.js';
import { AdaptiveMarketError, damaged } from '../core/errors.js';
import type { Expect, SameShape } from '../core/same-shape.js';
import { group, integer, optional, withDefault } from '../core/schema.js';
import { validate } from '../core/validate.js';
import { forecastSettings } from '../forecast/settings.js';
import { printRule, type Rule } from '../genome/rule.js';
import { genomeSettings } from '../genome/settings.js';
import { tradingSettings } from '../simulation/paper-trader.js';
import { securitySettings, yearlyRate } from '../simulation/settings.js';
import { marketSettings } from '../virtual-market/settings.js';
import { PRESET_NAMES, PRESETS } from './presets.js';
import type { ResolvedSettings, Settings } from './settings.generated.js';

const isoTime = z.union([z.iso.date(), z.iso.datetime({ offset: true, local: true })]);

// A name such as 7203 is a number to `--set`.
const label = z.union([z.string().check(z.maxLength(200)), z.number()], 'expected text of up to 200 characters');

export const settingsSchema = z.strictObject({
  preset: withDefault(
    z.enum(PRESET_NAMES),
    'classic',
    'The defaults for all other settings: `classic` forecasts by the clearing price, `consensus` by a vote of skilled agents, `trader` also says how much to hold after costs, and `investor` does so for edges that take weeks. Fixed once the model is made.',
  ),
  name: optional(label, 'What you call the model. The commands show it in their answers, reports and dashboards.'),
  security: optional(label, 'What you call the security, such as "S&P 500". It is shown beside `name`.'),
  seed: optional(
    z.int(),
    'The same seed, settings and bars give the same results. Left out, one is drawn: read it from `model.seed`. Fixed once the model is made.',
  ),
  start: optional(
    z.union([isoTime, z.number()], 'expected an ISO date such as "1990-01-31", or epoch milliseconds'),
    "No forecast is made before this time: earlier bars only warm the model up. Epoch milliseconds, or an ISO date, read on the market's wall clock unless it has a zone. Fixed once the model is made.",
  ),
  warmUpBars: withDefault(
    integer({ min: 1, max: 1e9 }),
    100,
    'The bars that are read before the first forecast. Fixed once the model is made.',
  ),
  historyBars: withDefault(
    integer({ min: 300, max: 1e7 }),
    100_000,
    'The bars of history that are kept; in a portfolio, 20,000 by default. Fixed once the model is made.',
  ),
  skipNonPositive: withDefault(
    z.boolean(),
    false,
    'Whether a bar with a price of zero or less is skipped, with a notice, rather than refused.',
  ),
  population: group(populationSettings, 'The agents and how they trade.'),
  genome: group(genomeSettings, "The agents' rules."),
  evolution: group(evolutionSettings, 'Breeding and replacement.'),
  market: group(marketSettings, 'The virtual market.'),
  forecast: group(forecastSettings, 'How the forecast is made.'),
  ...tradingSettings,
});

export type { ResolvedSettings, Settings };

/** Fails to compile when the generated types have fallen behind the schema. Run `npm run generate`. */
export type SettingsAreCurrent = [
  Expect<SameShape<Settings, z.input<typeof settingsSchema>>>,
  Expect<SameShape<ResolvedSettings, z.output<typeof settingsSchema> & { seed: number }>>,
];

const FIXED: Record<string, (settings: ResolvedSettings) => unknown> = {
  preset: ({ preset }) => preset,
  seed: ({ seed }) => seed,
  start: ({ start }) => start,
  warmUpBars: ({ warmUpBars }) => warmUpBars,
  historyBars: ({ historyBars }) => historyBars,
  'population.size': ({ population }) => population.size,
  'genome.rules': ({ genome }) => JSON.stringify(genome.rules),
  'genome.priors': ({ genome }) => JSON.stringify(genome.priors),
  'sizing.policy': ({ sizing }) => sizing.policy,
  'forecast.horizon': ({ forecast }) => forecast.horizon,
  'forecast.rule': ({ forecast }) => forecast.rule,
  'evolution.fitness': ({ evolution }) => evolution.fitness === 'regression',
  'evolution.skillMemory': ({ evolution }) => evolution.fitness === 'regression' && evolution.skillMemory,
};

export function isGroup(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** Lays `changes` over `base`, group by group. `undefined` changes nothing. */
export function mergeSettings(base: unknown, changes: unknown): unknown {
  const written = withRulesAsText(changes);
  checkNesting(written, { code: 'CONFIG_INVALID', noun: 'setting' });
  return merge(base, written);
}

/** A tree may be deeper than settings and saved models can be. */
function withRulesAsText(settings: unknown): unknown {
  if (!isGroup(settings)) return settings;
  const { genome, forecast } = settings;
  const textOf = (rule: unknown) => (isGroup(rule) ? printRule(rule as unknown as Rule) : rule);
  return {
    ...settings,
    ...(isGroup(genome) && Array.isArray(genome.rules) && { genome: { ...genome, rules: genome.rules.map(textOf) } }),
    ...(isGroup(forecast) && { forecast: { ...forecast, rule: textOf(forecast.rule) } }),
  };
}

function merge(base: unknown, changes: unknown): unknown {
  if (changes === undefined) return base;
  if (changes instanceof Date) return changes.getTime();
  if (!isGroup(changes)) return changes;
  const merged = new Map(isGroup(base) ? Object.entries(base) : []);
  for (const [key, change] of Object.entries(changes)) {
    const value = merge(merged.get(key), change);
    if (value === undefined) continue;
    merged.set(key, value);
  }
  return Object.fromEntries(merged);
}

function freeze<T>(value: T): T {
  if (typeof value === 'object' && value !== null) Object.values(value).forEach(freeze);
  return Object.freeze(value);
}

/** Settings by symbol, checked once more one by one, since a zod record drops the key `__proto__`. */
export function everySymbol<Schema extends z.ZodMiniType>(
  given: object,
  schema: Schema,
): Record<string, z.output<Schema>> {
  const subject = { code: 'CONFIG_INVALID', unknownCode: 'CONFIG_UNKNOWN', noun: 'setting' } as const;
  return Object.fromEntries(Object.entries(given).map(([symbol, own]) => [symbol, validate(schema, own, subject)]));
}

function parse(input: unknown): ResolvedSettings {
  const settings = validate(settingsSchema, input, {
    code: 'CONFIG_INVALID',
    unknownCode: 'CONFIG_UNKNOWN',
    noun: 'setting',
  });
  const { securities = {} } = input as Settings;
  settings.securities = everySymbol(securities, securitySettings);
  return freeze({ ...settings, seed: settings.seed ?? crypto.getRandomValues(new Uint32Array(1))[0] >>> 1 });
}

/** Checks a user's settings, and fills in the preset, the defaults and a seed. */
export function resolveSettings(input: Settings = {}): ResolvedSettings {
  const preset = PRESET_NAMES.find((name) => name === input?.preset) ?? 'classic';
  return parse(mergeSettings(PRESETS[preset], input));
}

/**
 * Checks the settings of a saved model. No preset lies under them: a setting that they lack would silently take today's
 * value, so a migration must write it out.
 */
export function savedSettings(saved: object): ResolvedSettings {
  const settings = parse(saved);
  const missing = firstMissing(saved, settings);
  if (missing) throw damaged(`it lacks the setting "${missing}"`);
  return settings;
}

function firstMissing(saved: unknown, whole: unknown): string | undefined {
  if (!isGroup(saved) || !isGroup(whole)) return undefined;
  for (const [key, value] of Object.entries(whole)) {
    if (saved[key] === undefined && value !== undefined) return key;
    const within = firstMissing(saved[key], value);
    if (within) return `${key}.${within}`;
  }
  return undefined;
}

export function changeSettings(present: ResolvedSettings, changes: Settings): ResolvedSettings {
  const changed = parse(mergeSettings(present, changes));
  for (const [name, read] of Object.entries(FIXED)) {
    if (read(changed) === read(present)) continue;
    throw new AdaptiveMarketError(
      'CONFIG_FIXED',
      `Setting "${name}" cannot change once the model is made. Make a new model with it.`,
    );
  }
  return changed;
}

const cashRateChange = z.strictObject({ simulator: z.strictObject({ cashRate: yearlyRate }) });

/**
 * The new settings if nothing changes but a valid rate of interest. That may change at every bar, and only the account
 * reads it, while checking and applying all settings takes longer than a bar.
 */
export function withCashRate<Present extends ResolvedSettings>(
  present: Present,
  changes: unknown,
): Present | undefined {
  const { data } = cashRateChange.safeParse(changes);
  return data && Object.freeze({ ...present, simulator: Object.freeze({ ...present.simulator, ...data.simulator }) });
}
