import { type Command, Option } from 'commander';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue, validate } from '../core/validate.js';
import { flagOf } from '../quotes/reading.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../quotes/settings.js';
import { READ_OPTIONS } from '../quotes/stamp-options.js';

type OptionName = keyof ReadQuotesOptions;

const DELIMITERS = new Map([
  ['comma', ','],
  ['semicolon', ';'],
  ['tab', '\t'],
  ['\\t', '\t'],
  ['space', ' '],
  ['pipe', '|'],
]);

const parseCount = (text: string) => (/^\d+$/.test(text) ? Number(text) : text);

function parseColumn(text: string): string | number | null {
  if (text === 'none') return null;
  return /^\d+$/.test(text) ? Number(text) : text;
}

/** Reads "date=1,close=Last,custom=VIX,custom=Rate". A comma starts a new pair only where a field follows it. */
function parseColumns(text: string): unknown {
  const columns = new Map<string, unknown>();
  const custom: unknown[] = [];
  for (const pair of text.split(/,(?=\s*[\w-]+=)/)) {
    const [, field, column] = /^\s*([\w-]+)=(.+)$/.exec(pair) ?? [];
    if (field === undefined) {
      const message = `--columns takes pairs such as date=1,close=Last, but got ${showValue(pair)}.`;
      throw new AdaptiveMarketError(READ_OPTIONS.code, message);
    }
    const choice = parseColumn(column.trim());
    if (field === 'custom' && choice !== null) custom.push(choice);
    columns.set(field, field === 'custom' ? custom : choice);
  }
  return Object.fromEntries(columns);
}

/** Each option with what its flag takes, if anything, and how that text becomes its value. */
const FLAGS: Record<OptionName, { takes?: string; parse?: (text: string) => unknown; help?: string }> = {
  adjusted: {},
  symbol: { takes: 'symbol' },
  table: { takes: 'name' },
  columns: {
    takes: 'pairs',
    parse: parseColumns,
    help: 'Which column holds what, by name or position: date=1,close=Last,volume=none,custom=VIX.',
  },
  header: {},
  skipLines: { takes: 'count', parse: parseCount },
  encoding: { takes: 'name' },
  delimiter: {
    takes: 'character',
    parse: (text) => DELIMITERS.get(text) ?? text,
    help: 'The character between cells, or comma, semicolon, tab, space or pipe.',
  },
  decimal: { takes: 'point|comma' },
  roundTo: { takes: 'decimals', parse: parseCount },
  dateOrder: { takes: 'dmy|mdy|ymd' },
  dateFormat: { takes: 'format' },
  timeFormat: { takes: 'format' },
  timeZone: { takes: 'zone' },
  order: {
    takes: 'order',
    help: 'The order of the rows: oldest-first, newest-first, or unsorted to have them sorted.',
  },
  duplicates: { takes: 'first|last|all' },
  skipInvalidRows: {},
  skipSpikes: {},
  skipFillerBars: {},
  lastBar: { takes: 'auto|forming|finished' },
  resample: { takes: 'size' },
  stamps: { takes: 'start|end' },
  dayEnd: { takes: 'time' },
};
const NAMES = Object.keys(FLAGS) as OptionName[];
const HELP_GROUP = 'Reading the quote file (detected unless given):';

/** Adds the flags that override what the quote reader detects. */
export function addQuoteOptions(command: Command): Command {
  for (const name of NAMES) {
    const { takes, help = readOptionsSchema.shape[name].description } = FLAGS[name];
    command.addOption(new Option(takes ? `${flagOf(name)} <${takes}>` : flagOf(name), help).helpGroup(HELP_GROUP));
    if (name === 'header')
      command.addOption(new Option('--no-header', 'No row names the columns.').helpGroup(HELP_GROUP));
  }
  return command;
}

/** The options for `readQuotes`, `streamQuotes` or `followQuotes` among a command's parsed flags. */
export function quoteOptionsFrom(flags: object): ReadQuotesOptions {
  const given = NAMES.flatMap((name) => {
    const value: unknown = Reflect.get(flags, name);
    const { parse } = FLAGS[name];
    return value === undefined ? [] : [[name, parse && typeof value === 'string' ? parse(value) : value]];
  });
  const options = Object.fromEntries(given);
  validate(readOptionsSchema, options, READ_OPTIONS);
  return options;
}
