import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue } from '../core/validate.js';
import type { Extensions } from '../model/extensions.js';
import { PRESET_NAMES } from '../model/presets.js';
import { mergeSettings, resolveSettings, type Settings } from '../model/settings.js';
import { ownFile, readSettingsFile } from '../node/files/settings-file.js';
import { loadPlugins } from '../node/plugins.js';
import { misuse } from './exit-codes.js';
import { warn } from './terminal.js';

/** The name by which the user's own default settings are asked for. */
export const OWN_SETTINGS = 'mine';
const HELP_GROUP = 'Settings:';
/** Some genes have ">=" or "<=" in their names. */
const ASSIGNMENT = /^([^=].*?)(?<![<>])=(.*)$/s;

/** What `addSettingsOptions` adds to a command's options. */
export interface SettingsFlags {
  preset?: Settings['preset'];
  seed?: number;
  config?: string;
  set?: string[];
  plugin?: string[];
  skipNonPositive?: boolean;
  /** Only of the commands that have `addAccountOptions`. A file of rates is no setting. */
  cashRate?: number | object;
}

/** A parser for an option that takes a whole number. */
export function wholeNumber(least = Number.MIN_SAFE_INTEGER, most = Infinity): (text: string) => number {
  return (text) => {
    const value = /^[+-]?\d+$/.test(text) ? Number(text) : Number.NaN;
    if (Number.isSafeInteger(value) && value >= least && value <= most) return value;
    const range = ` from ${least} ${most < Infinity ? `to ${most}` : 'up'}`;
    throw new InvalidArgumentError(`Expected a whole number${least >= 0 ? range : ''}.`);
  };
}

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

export function pluginOption(): Option {
  return new Option('--plugin <module>', 'A module that exports your own genes or series. Repeatable.').argParser(
    collect,
  );
}

/** The flags that also make sense for a model that exists: --config, --set, --skip-non-positive and --plugin. */
export function addChangeOptions(command: Command): Command {
  const options = [
    new Option('--config <file>', `A JSON settings file, as init writes, or ${OWN_SETTINGS} for your own default.`),
    new Option('--set <path=value>', 'One setting, such as population.size=500. Repeatable.').argParser(collect),
    new Option('--skip-non-positive', 'Skip bars with a price of zero or less instead of refusing them.'),
    pluginOption(),
  ];
  for (const option of options) command.addOption(option.helpGroup(HELP_GROUP));
  return command;
}

/** Adds --preset, --seed, --config, --set, --skip-non-positive and --plugin. */
export function addSettingsOptions(command: Command, preset: Settings['preset'] = 'classic'): Command {
  const options = [
    new Option('--preset <name>', `The defaults for all other settings. Default: ${preset}.`).choices(PRESET_NAMES),
    new Option('--seed <number>', 'The same seed gives the same results. Default: drawn, and shown.').argParser(
      wholeNumber(),
    ),
  ];
  for (const option of options) command.addOption(option.helpGroup(HELP_GROUP));
  return addChangeOptions(command);
}

export function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // JSON has no ".5" or "+1".
    return /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text;
  }
}

/** Turns "a.b=1" into { a: { b: 1 } }. The value is JSON if it can be, and otherwise text. */
function parseAssignment(text: string): Settings {
  const [, path, value] = ASSIGNMENT.exec(text) ?? [];
  if (path === undefined) {
    throw misuse(`--set takes path=value, such as population.size=500, but got ${showValue(text)}.`);
  }
  return path.split('.').reduceRight((inner, key) => ({ [key.trim()]: inner }), parseValue(value)) as Settings;
}

export const ownSettingsFile = () => ownFile('settings.json');

/** A command may ask twice, and a pipe can be read only once. */
const filesRead = new WeakMap<SettingsFlags, ReturnType<typeof readSettingsFile>>();

async function readConfig(flags: SettingsFlags, checkFile: (settings: Settings) => unknown = resolveSettings) {
  const { config } = flags;
  if (config === undefined) return { settings: {} as Settings, quotes: undefined };
  const isOwn = config === OWN_SETTINGS && !existsSync(config);
  if (isOwn && !existsSync(ownSettingsFile())) {
    throw new AdaptiveMarketError(
      'CONFIG_FILE_INVALID',
      `You have no settings of your own yet (${ownSettingsFile()}). Write them with: adaptive-market init ${OWN_SETTINGS} --preset trader`,
    );
  }
  const file = filesRead.get(flags) ?? readSettingsFile(isOwn ? ownSettingsFile() : config, checkFile);
  filesRead.set(flags, file);
  return file;
}

/** The quote file that the settings file names, if any. */
export async function namedQuotes(flags: SettingsFlags): Promise<string | undefined> {
  return (await readConfig(flags)).quotes;
}

/** The file on the command line, or else the one that the settings file names. */
export async function quoteFileFrom(given: string | undefined, flags: SettingsFlags): Promise<string> {
  const file = given ?? (await namedQuotes(flags));
  if (file !== undefined) return file;
  throw new AdaptiveMarketError(
    'USAGE_NO_QUOTES',
    'Name a quote file, or pass --config with a settings file that has one as "quotes". With none at hand, try: adaptive-market demo',
  );
}

/** The flags laid over the settings file, unchecked and with no defaults. */
export async function givenSettings(
  flags: SettingsFlags,
  checkFile?: (settings: Settings) => unknown,
): Promise<Settings> {
  const { config, preset, seed, skipNonPositive, cashRate, set = [] } = flags;
  const { settings: inFile } = await readConfig(flags, checkFile);
  if (preset && inFile.preset && preset !== inFile.preset) {
    warn(`${config} is for the ${inFile.preset} preset. What it sets still overrides the ${preset} preset.`);
  }
  const interest = typeof cashRate === 'number' ? { simulator: { cashRate } } : {};
  const layers = [inFile, { preset, seed, skipNonPositive }, interest, ...set.map(parseAssignment)];
  return layers.reduce<unknown>(mergeSettings, {}) as Settings;
}

/** The checked settings for a new model, with no defaults filled in, and what the plug-ins export. */
export async function settingsFrom(flags: SettingsFlags): Promise<{ settings: Settings; extensions: Extensions }> {
  const settings = await givenSettings(flags);
  resolveSettings(settings);
  return { settings, extensions: await loadPlugins(flags.plugin) };
}
