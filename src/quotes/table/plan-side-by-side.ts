import { isMissing } from '../cells/number.js';
import { columnsOption, listQuoted, option, printable, quoted } from '../reading.js';
import { isClose } from './column-labels.js';
import { meaningOf } from './column-name.js';
import { detectDecimalMark } from './decimal-detection.js';
import { findStamps, noteTable, planPrices } from './plan-table.js';
import type { Row } from './row.js';
import type { Sample } from './sample.js';
import type { Group, SideBySide } from './shape.js';
import { type Stamps, stampColumns } from './stamp-column.js';
import { mentions } from './symbol-columns.js';
import type { TablePlan } from './table-plan.js';

/** The header has named a group's columns, so few rows are enough to check them. */
const ROWS_CHECKED = 50;

function rowsWith(rows: readonly Row[], columns: readonly number[], most = Infinity): Row[] {
  const found: Row[] = [];
  for (const row of rows)
    if (columns.some((column) => !isMissing(row.cells[column] ?? '')) && found.push(row) >= most) break;
  return found;
}

const closesOf = ({ fields }: Group) => [...fields].filter(([, field]) => isClose(meaningOf(field))).map(([at]) => at);

/** The groups that are asked for: all of them, or the one that the option `symbol` names. */
function chooseGroups({ groups, sample, hasFields }: SideBySide): Group[] {
  const { reading, headerLine } = sample;
  const { symbol } = reading.settings;
  const symbols = listQuoted(groups.map((group) => group.symbol));
  const byOption = option('symbol', printable(groups[0].symbol));
  if (symbol === undefined) {
    if (reading.allSymbols) return groups;
    const byColumn = columnsOption({ close: (closesOf(groups[0])[0] ?? 1) + 1 });
    const message = `it has several securities side by side, in the columns ${sample.list(groups.flatMap(closesOf))}. Choose one with the option ${byColumn} or ${byOption}, or read them all with readSecurities or the command portfolio.`;
    throw reading.error(hasFields ? 'QUOTE_AMBIGUOUS_COLUMNS' : 'QUOTE_NO_CLOSE_COLUMN', headerLine, message);
  }
  const tests = [
    (name: string) => name === symbol,
    (name: string) => name.toLowerCase() === symbol.toLowerCase(),
    (name: string) => mentions(name, symbol),
  ];
  const fitting = tests.map((test) => groups.filter((group) => test(group.symbol))).find(({ length }) => length === 1);
  if (fitting) return fitting;
  const message = `no single security is called ${quoted(symbol)}, among ${symbols}. Choose one as with the option ${byOption}.`;
  throw reading.error('QUOTE_COLUMN_NOT_FOUND', headerLine, message);
}

/** Each group's dates. Those that share their columns get the same, and empty columns take the format of others. */
function stampsOfGroups(sample: Sample, groups: readonly Group[]): Stamps[] {
  const found = new Map<string, Stamps | undefined>();
  const keyOf = ({ stamps }: Group) => [...stamps.keys()].join();
  for (const group of groups) {
    if (found.has(keyOf(group))) continue;
    const rows = rowsWith(sample.rows, [...group.stamps.keys()]);
    found.set(keyOf(group), rows.length > 0 ? findStamps(sample.part(group.stamps, rows)) : undefined);
  }
  const { date } = [...found.values()].find(Boolean) ?? findStamps(sample);
  return groups.map(
    (group) =>
      found.get(keyOf(group)) ?? { date: { ...date, column: Math.min(...group.stamps.keys()) }, time: undefined },
  );
}

/** Plans each security as a table of its own columns. The dates and the decimal mark are worked out once. */
export function planSideBySide(shape: SideBySide, delimiter: string): TablePlan {
  const { sample, strays } = shape;
  const { names, reading } = sample;
  const chosen = chooseGroups(shape);
  const closes = new Map(chosen.map((group) => [group, closesOf(group)]));
  const groups = chosen.filter((group) => chosen.length === 1 || closes.get(group)?.length);
  const stamps = stampsOfGroups(sample, groups);
  const prices = [...closes.values()].flat();
  const others = groups.flatMap((group) => [...group.fields.keys()].filter((at) => !closes.get(group)?.includes(at)));
  const decimal = detectDecimalMark(sample, { prices, others, stamps: stamps.flatMap(stampColumns) }, delimiter);
  const widths = { width: names.findLastIndex(Boolean) + 1, paddedWidth: names.length };

  const plans = groups.map((group, index): TablePlan => {
    const priced = rowsWith(sample.rows, closes.get(group) ?? [], ROWS_CHECKED);
    const part = sample.part(
      new Map([...group.stamps, ...group.fields]),
      priced.length > 0 ? priced : sample.rows.slice(0, ROWS_CHECKED),
    );
    const plan = planPrices(part, delimiter, { ...stamps[index], decimal });
    const shown = names.map((name, column) => (plan.custom.includes(column) ? part.names[column] : name));
    return Object.assign(plan, widths, { names: shown, columns: reading.allSymbols && part.columns });
  });
  if (reading.settings.symbol !== undefined) return noteTable(sample, plans[0]);

  const table = { ...plans[0], notes: [], groups: new Map(groups.map(({ symbol }, index) => [symbol, plans[index]])) };
  const skipped = [...strays, ...chosen.flatMap((group) => (groups.includes(group) ? [] : [...group.fields.keys()]))];
  const plan = noteTable(sample, table);
  if (skipped.length > 0) plan.notes.push(['QUOTE_COLUMNS_SKIPPED', sample.headerLine, sample.list(skipped)]);
  return plan;
}
