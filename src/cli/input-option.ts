import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Option } from 'commander';
import { showValue } from '../core/validate.js';
import type { InputNote, SeriesFile } from '../model/file-notes.js';
import { type Noun, startAnew } from '../node/feeding/stored/stored-bars.js';
import { checkInputName } from '../quotes/inputs/input-join.js';
import { misuse } from './exit-codes.js';

export interface InputFlags {
  input?: string[];
}

export function inputOption(): Option {
  return new Option(
    '--input <name=file>',
    "Another series for the agents to read, as of each bar's close: VIX=vix.csv, or RATE=macro.csv#Rate for a column. A portfolio also takes a table or a folder with a series for each symbol. Repeatable.",
  ).argParser((text: string, earlier: string[] = []) => [...earlier, text]);
}

/** Reads FILE or FILE#COLUMN. */
export function parseSeriesFile(file: string): SeriesFile {
  const [, path, column] = (!existsSync(file) && /^(.+)#([^#]+)$/.exec(file)) || [];
  if (path === undefined) return { path: resolve(file) };
  return { path: resolve(path), column: /^[1-9]\d*$/.test(column) ? Number(column) : column };
}

function parseInput(text: string): InputNote {
  const [, name, file] = /^([^=]*)=(.+)$/s.exec(text) ?? [];
  if (name === undefined || file === '-') {
    throw misuse(`--input takes a name and a file, such as VIX=vix.csv, but got ${showValue(text)}.`);
  }
  checkInputName(name);
  return { name, ...parseSeriesFile(file) };
}

/** The inputs of a command. A model that has some keeps them in their order, and may be given other files for them. */
export function inputsFrom(
  { input = [] }: InputFlags,
  noted: readonly InputNote[] = [],
  noun: Noun = 'model',
): InputNote[] | undefined {
  const given = input.map(parseInput);
  const twice = given.find(({ name }, index) => given.findIndex((other) => other.name === name) < index);
  if (twice) throw misuse(`Two inputs are named ${twice.name}. Give each a name of its own.`);
  if (noted.length === 0) return given.length > 0 ? given : undefined;
  const unknown = given.find(({ name }) => !noted.some((note) => note.name === name));
  if (!unknown) return noted.map((note) => given.find(({ name }) => name === note.name) ?? note);
  throw misuse(
    `The ${noun} has no input ${unknown.name}, only ${noted.map(({ name }) => name).join(', ')}. For other inputs, ${startAnew(noun)}.`,
  );
}
