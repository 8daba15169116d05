import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { Option } from 'commander';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue } from '../core/validate.js';
import { refuseAdaptiveModelerFile } from '../node/files/file-error.js';
import { isLayoutFile } from './batch-style.js';

const BARE = ['update', 'runtoend', 'overwrite', 'saveatend', 'pauseatend', 'closeatend'];
const WITH_VALUE = ['runbatch', 'runbars', 'e', 'r', 'modelpath'];
/** The name ends at a colon or with the word, so /data/x.csv and /c/data are no switches. */
const SWITCH = new RegExp(`^/(${['c', ...BARE, ...WITH_VALUE].join('|')})(?::(.*))?$`, 'is');
const COMMAND_NAME = /^[a-z]+$/;

/** The switches by their names in lower case, and the other words. */
interface CommandLine {
  switches: Map<string, string | undefined>;
  files: string[];
  options: string[];
}

function misuse(message: string): AdaptiveMarketError {
  return new AdaptiveMarketError('USAGE_SWITCH', message);
}

export function isGuideSwitch(word: string): boolean {
  return SWITCH.test(word) && !existsSync(word);
}

function addSwitch({ switches }: CommandLine, word: string): void {
  const [, given, value] = SWITCH.exec(word) ?? [];
  const name = given.toLowerCase();
  if (switches.has(name)) throw misuse(`/${given} is given twice. Drop one.`);
  if (BARE.includes(name) && value !== undefined)
    throw misuse(`/${given} takes no value. Drop the colon and the rest.`);
  if (value === '' || (WITH_VALUE.includes(name) && value === undefined)) {
    throw misuse(`${showValue(word)} lacks its value. Write it as /${given}:VALUE, with no space.`);
  }
  switches.set(name, value);
}

/** The value of one of our own options is never a switch or a file, whatever it looks like. */
function split(words: readonly string[], known: readonly Option[]): CommandLine {
  const line: CommandLine = { switches: new Map(), files: [], options: [] };
  let isInList = false;
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (word === '--') {
      line.files.push(...words.slice(index + 1));
      break;
    }
    if (isGuideSwitch(word)) {
      addSwitch(line, word);
      isInList = false;
    } else if (word.startsWith('-')) {
      const option = known.find(({ long }) => long === word);
      line.options.push(word, ...(option?.required ? words.slice(++index, index + 1) : []));
      isInList = option?.variadic ?? false;
    } else (isInList ? line.options : line.files).push(word);
  }
  return line;
}

function asUpdate({ switches, files, options }: CommandLine): string[] {
  if (switches.size > 1) throw misuse('/Update goes with no other switch. Write: adaptive-market MODEL /Update');
  return ['update', ...options, '--', ...files];
}

function asBatch({ switches, files, options }: CommandLine): string[] {
  if (switches.has('runtoend') && switches.has('runbars')) throw misuse('Give /RunToEnd or /RunBars, not both.');
  const isConfig = (file: string) => extname(file).toLowerCase() === '.json' && !isLayoutFile(file);
  const configs = files.filter(isConfig);
  if (configs.length > 1) throw misuse(`There are ${configs.length} settings files. Give one.`);
  const namesSeries =
    switches.has('runbatch') || files.some(isLayoutFile) || options.some((word) => /^--series/.test(word));
  const exportsAll = switches.has('e') && !namesSeries;
  const values = {
    'batch-file': switches.get('runbatch'),
    runs: switches.get('c'),
    'first-run': switches.get('r'),
    bars: switches.get('runbars'),
    export: switches.get('e'),
    series: exportsAll ? 'all' : undefined,
    config: configs[0],
    'save-models': switches.has('saveatend') ? (switches.get('modelpath') ?? '.') : undefined,
  };
  // A script must not be left waiting for a Ctrl-C that nobody will press.
  const pauses = switches.has('pauseatend') && !switches.has('closeatend') && process.stdout.isTTY;
  return [
    'batch',
    ...Object.entries(values).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`])),
    ...(switches.has('runtoend') ? ['--to-end'] : []),
    ...(switches.has('overwrite') ? ['--overwrite'] : []),
    ...(pauses ? ['--pause-at-end'] : []),
    ...options,
    '--',
    ...files.filter((file) => !isConfig(file)),
  ];
}

/**
 * Rewrites a command line that has Adaptive Modeler's switches, such as `/C:5 spy.csv /E:out.csv`, as one of ours.
 * Any other comes back as it is. `words` are the arguments after the program's name.
 */
export function rewriteGuideSwitches(words: readonly string[], batchOptions: readonly Option[]): string[] {
  const [first = '', ...rest] = words;
  if (!first.startsWith('-') && !isGuideSwitch(first)) refuseAdaptiveModelerFile(first);
  if (!words.some(isGuideSwitch)) return /^[^-].*\.model$/is.test(first) ? ['view', ...words] : [...words];
  const isOurs = first === 'batch' || first === 'update';
  if (!isOurs && COMMAND_NAME.test(first) && !existsSync(first)) return [...words];
  const line = split(isOurs ? rest : words, batchOptions);
  if (line.switches.size === 0) return [...words];
  line.files.forEach(refuseAdaptiveModelerFile);
  if (line.switches.has('update')) return asUpdate(line);
  return first === 'update' ? [...words] : asBatch(line);
}
