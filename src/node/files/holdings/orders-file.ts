import { access, constants, readFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { formatWallTime } from '../../../core/bar.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { actionOf } from '../../../report/figures/orders-table.js';
import type { OrderPlan } from '../../../simulation/orders.js';
import { csvText, guardText } from '../export/csv-text.js';
import { fileError } from '../file-error.js';
import { realPathOf } from '../real-path.js';
import { targetOf, writeAtomically } from '../write-atomically.js';

const HEADER = ['Symbol', 'Action', 'Quantity', 'Price', 'Cost', 'StaleSince', 'DueOn'];
/** Also as a spreadsheet saves it again. */
const START = new RegExp(`^\\W*${HEADER.join('\\W+')}\\b`);

const textOf = (path: string) => readFile(path, 'utf8').catch(() => '');

/** Throws before the run if the file could not be written, or would replace anything but earlier orders. */
export async function checkOrdersPath(path: string, otherOutputs: readonly string[]): Promise<void> {
  const target = await targetOf(path);
  await access(dirname(target), constants.W_OK).catch((error) => Promise.reject(fileError('write', path, error)));
  const text = await textOf(target);
  // The path may come from a stranger's model file.
  const isFree = text === '' ? /\.csv$/i.test(target) : START.test(text);
  if (isFree && !otherOutputs.map(realPathOf).includes(realPathOf(path))) return;
  throw new AdaptiveMarketError(
    'USAGE_ORDERS',
    `The orders cannot go to ${path}. Give --orders a .csv file of its own: a new one, or one of earlier orders.`,
  );
}

/** With no orders it writes the header alone, so that old ones are never left to be placed again. */
export async function writeOrders(path: string, orders: OrderPlan['orders'], dueOn: string | null): Promise<void> {
  const rows = orders.map(({ symbol, quantity, price, cost, staleSince }) => [
    guardText(symbol),
    actionOf(quantity),
    ...[Math.abs(quantity), price, cost.toFixed(2)].map(String),
    staleSince === undefined ? '' : formatWallTime(staleSince),
    dueOn ?? '',
  ]);
  const text = await csvText([HEADER, ...rows]);
  if (text !== (await textOf(path))) await writeAtomically(path, text);
}
