import { fold } from '../../../quotes/cells/fold.js';
import { isNumber } from '../../../quotes/cells/number.js';
import type { Row } from '../../../quotes/table/row.js';

/** What brokers and people call each column, the most telling name first. */
const NAMES = {
  symbol:
    'symbol,ticker,ticker symbol,stock symbol,symbol cusip,symbol isin,symbole,simbolo,kurzel,epic,code,instrument,' +
    'financial instrument,tradingsymbol,contract,security,security id,asset,coin,stock,fund,etf,holding,investment,' +
    'isin,wkn,name,product,wertpapier,description',
  quantity:
    'quantity,qty,shares,share count,number of shares,no of shares,units,contracts,position,pos,position size,' +
    'anzahl,stuck,stuckzahl,menge,bestand,quantite,cantidad,quantita,quantidade,aantal,antal,' +
    'held,holding,holdings,count,number,size,amount,balance',
  value: 'market value,mkt val,current value,total value,position value,value,wert,kurswert,valeur,amount,balance',
  side: 'side,long short,direction',
  kind: 'security type,instrument type,asset category,asset class,asset type,product type,sec type,type',
  detail: 'datadiscriminator,levelofdetail,level of detail',
  ofTrades: 'action,trade date,transaction,transaction type,date time,buy sell',
};

/** The name in lower case, without a remark as in "Qty (Quantity)" or a filler as in "Shares held". */
function plainName(cell: string): string {
  return fold(cell)
    .replace(/\(.*\)|\[.*\]/, '')
    .replace(/[^a-z]+/g, ' ')
    .trim()
    .replace(/ (?:held|owned)$/, '');
}

function columnsCalled(kind: keyof typeof NAMES, names: readonly string[]): number[] {
  return NAMES[kind].split(',').flatMap((name) => (names.includes(name) ? [names.indexOf(name)] : []));
}

/** Where a table of holdings has what. */
export interface HoldingsColumns {
  /** All that may name the security. */
  readonly symbols: readonly number[];
  readonly quantity: number;
  /** The worth in money, which is all that some brokers give of cash. */
  readonly value?: number | undefined;
  readonly side?: number | undefined;
  /** What sort of security it is, and whether the row is a position or one of its tax lots. */
  readonly kind?: number | undefined;
  readonly detail?: number | undefined;
}

/** Undefined for a row that is no header. A broker's export may go on with other tables, such as its trades. */
export function readHeader({ cells }: Row): HoldingsColumns | 'trades' | 'other' | undefined {
  if (cells.some(isNumber)) return undefined;
  const names = cells.map(plainName);
  const named = columnsCalled('symbol', names);
  const quantity = columnsCalled('quantity', names).find((column) => named.some((other) => other !== column));
  if (quantity === undefined) return named.length > 0 && names.filter(Boolean).length > 2 ? 'other' : undefined;
  if (columnsCalled('ofTrades', names).length > 0) return 'trades';
  const [value, side, kind, detail] = (['value', 'side', 'kind', 'detail'] as const).map(
    (one) => columnsCalled(one, names)[0],
  );
  return { symbols: named.filter((column) => column !== quantity), quantity, value, side, kind, detail };
}

/** For a sheet without a header, each of whose rows is a symbol and a number. */
export function inferColumns(rows: readonly Row[]): HoldingsColumns | undefined {
  const filled = rows.map(({ cells }) => cells.flatMap((cell, column) => (cell === '' ? [] : [column])));
  const first = rows.findIndex(({ cells }, index) => filled[index].length > 1 && cells.some(isNumber));
  const widths = filled.slice(first).map(({ length }) => length);
  const pairs = widths.filter((width) => width === 2).length;
  if (first < 0 || pairs <= widths.length / 2 || widths.some((width) => width > 2)) return undefined;
  // A header that was not understood, such as "Symbol,Weight", says that the numbers are something else.
  if (filled[first - 1]?.length > 1) return undefined;
  const [left, right] = filled[first];
  // A symbol may be a number too, and then comes first.
  return isNumber(rows[first].cells[right])
    ? { symbols: [left], quantity: right }
    : { symbols: [right], quantity: left };
}
