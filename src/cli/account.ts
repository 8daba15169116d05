import { parse } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { AdaptiveMarketError } from '../core/errors.js';
import type { ModelFiles, SeriesFile } from '../model/file-notes.js';
import type { Forecaster } from '../model/forecaster.js';
import { Portfolio } from '../model/portfolio/portfolio.js';
import { listNames } from '../node/feeding/portfolio/plan-feed.js';
import { matchHoldings } from '../node/files/holdings/match-holdings.js';
import { checkOrdersPath, writeOrders } from '../node/files/holdings/orders-file.js';
import { type HoldingsFile, readHoldings } from '../node/files/holdings/read-holdings.js';
import { symbolOfModel } from '../simulation/account-rules.js';
import { misuse } from './exit-codes.js';
import { parseSeriesFile } from './input-option.js';
import { note } from './terminal.js';

export const ACCOUNT_GROUP = 'Your account:';

/** What `addAccountOptions` adds to a command's options. */
export interface AccountFlags {
  holdings?: string | false;
  cash?: number;
  orders?: string;
  cashRate?: number | SeriesFile;
}

/** "1,500" is an amount anywhere that it is typed into a shell. "1,5" is refused. */
function parseAmount(text: string): number {
  if (/^[+-]?(\d{1,15}|[1-9]\d{0,2}(,\d{3}){1,4})(\.\d*)?$/.test(text)) return Number(text.replaceAll(',', ''));
  throw new InvalidArgumentError('Expected an amount such as 25000 or 1234.50.');
}

function parseRate(text: string): number | SeriesFile {
  if (!/^[-+\d.,\s]*%?$/.test(text)) return parseSeriesFile(text);
  const rate = Number(text.replace(/\s*%$/, 'e-2') || Number.NaN);
  if (Math.abs(rate) < 1) return rate;
  throw new InvalidArgumentError('A rate is a fraction a year, so write 0.05 for 5%.');
}

export function addAccountOptions(command: Command): Command {
  const options = [
    new Option(
      '--holdings <file>',
      "Print the orders for what you hold: a broker's export, or a sheet of Symbol and Quantity with a row for Cash.",
    ),
    new Option(
      '--cash <amount>',
      "Your cash, in place of the file's. Alone, it gives the orders for a new account.",
    ).argParser(parseAmount),
    new Option('--orders <file>', 'Also write the orders to a CSV file.'),
    new Option(
      '--cash-rate <rate|file>',
      'What cash earns a year, such as 0.03, or a file of such rates by date.',
    ).argParser(parseRate),
  ];
  for (const option of options) command.addOption(option.helpGroup(ACCOUNT_GROUP));
  return command;
}

/** The flags laid over what a saved model remembers. A fixed rate ends a file of rates. */
export function accountFilesOf({ holdings, orders, cashRate }: AccountFlags, noted: ModelFiles | undefined) {
  const kept = holdings === false ? undefined : noted;
  return {
    holdings: holdings || kept?.holdings,
    orders: orders ?? kept?.orders,
    cashRates: typeof cashRate === 'number' ? undefined : (cashRate ?? noted?.cashRates),
  };
}

export type OwnOrders = Awaited<ReturnType<OwnAccount['ordersFor']>>;

/** The user's own holdings and cash, as a command was given them. */
export class OwnAccount {
  /** What the file calls a model's one security. */
  private symbol = '';

  private constructor(
    private readonly paths: Pick<ModelFiles, 'holdings' | 'orders'>,
    private readonly flags: AccountFlags & { follow?: boolean },
    private file: HoldingsFile,
  ) {}

  /** Undefined if no orders are asked for. */
  static async open(paths: OwnAccount['paths'], flags: OwnAccount['flags'], otherOutputs: readonly string[]) {
    const { holdings, orders } = paths;
    if (holdings === undefined && flags.cash === undefined) {
      if (flags.orders === undefined) return undefined;
      throw misuse('--orders needs an account. Add --holdings FILE or --cash AMOUNT.');
    }
    if (orders !== undefined) await checkOrdersPath(orders, otherOutputs);
    if (holdings === undefined) return new OwnAccount(paths, flags, { name: '', rows: [] });
    const file = await readHoldings(holdings).catch((error) => {
      if (flags.holdings || !(error instanceof AdaptiveMarketError)) throw error;
      const remedy = 'Those are the holdings of the last time. Name others with --holdings, or pass --no-holdings.';
      throw new AdaptiveMarketError(error.code, `${error.message} ${remedy}`, { cause: error });
    });
    return new OwnAccount(paths, flags, file);
  }

  /** Throws before the run if the holdings will not do. A model with no name for its security goes by its quote file's. */
  check(model: Forecaster | Portfolio, chosenSymbol?: string, quotesPath = ''): void {
    if (model instanceof Portfolio) return void this.match(model);
    const named = symbolOfModel(model.settings) || chosenSymbol;
    this.symbol = named || parse(quotesPath.replace(/\.(gz|zip)$/i, '')).name;
    const { holdings, others } = this.match(model);
    if (named || holdings.size > 0 || others.length === 0) return;
    throw misuse(
      `${this.file.name} has ${listNames(others.map(({ symbol }) => symbol))}. Say which security the quotes are of, held or not, with --set security=SYMBOL.`,
    );
  }

  /** Also tells what is left out, and writes the file of orders. */
  async ordersFor(model: Forecaster | Portfolio, dueOn: string | null) {
    const { paths, flags, symbol } = this;
    // Following may have taken days.
    if (flags.follow && paths.holdings && paths.holdings !== '-') this.file = await readHoldings(paths.holdings);
    const matched = this.match(model);
    const [holdings, cash] = [Object.fromEntries(matched.holdings), flags.cash ?? matched.cash ?? 0];
    for (const text of matched.notes) note(text);
    if (flags.cash === undefined && matched.cash === undefined)
      note(`${this.file.name}: Cash is taken as 0. Give it in one row called Cash, or with --cash.`);
    const isPortfolio = model instanceof Portfolio;
    const halted = isPortfolio
      ? model.symbols.filter((own) => matched.holdings.get(own) && !model.cycle.roster.has(own))
      : [];
    if (halted.length > 0) note(`Not trading, so left alone and not counted as wealth: ${listNames(halted)}.`);
    const plan = isPortfolio
      ? model.orders({ holdings, cash })
      : model.orders({ holdings: matched.holdings.get(symbol), cash });
    const orders = plan.orders.map((order) => ({ ...order, symbol: order.symbol || symbol }));
    if (paths.orders !== undefined) await writeOrders(paths.orders, orders, dueOn);
    return { orders, account: { holdings, cash, cashAfter: plan.cash, leftAlone: matched.others } };
  }

  /** A security that has left the portfolio still counts, so that it is sold. */
  private match(model: Forecaster | Portfolio) {
    const symbols = model instanceof Portfolio ? [...model.cycle.record.securities.keys()] : [this.symbol];
    return matchHoldings(this.file, symbols);
  }
}
