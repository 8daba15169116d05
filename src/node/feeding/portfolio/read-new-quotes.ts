import { basename, parse } from 'node:path';
import type { ReadMark } from '../../../model/file-notes.js';
import type { Portfolio } from '../../../model/portfolio/portfolio.js';
import { lastBarOf } from '../../../simulation/traded-bar.js';
import { nameOfPath } from '../../files/quotes/quote-text.js';
import { readQuotesBySymbol } from '../../files/quotes/read-by-symbol.js';
import { readGrownFile } from '../../files/quotes/read-grown-file.js';
import { type PanelOptions, readPanel } from '../../files/quotes/read-panel.js';

/** The time of a security's last bar, if history has one. Any other starts afresh, from all of its file. */
function lastTimesIn(saved: Portfolio | undefined): Map<string, number> {
  const times = new Map<string, number>();
  if (!saved) return times;
  const { record, engine } = saved.cycle;
  const joined = new Map(saved.fileNotes.files?.portfolio?.securities.map(({ symbol, since }) => [symbol, since]));
  for (const { symbol, lastTime } of engine.securities) {
    const first = Math.max(record.history.firstBar, (joined.get(symbol) ?? 0) + 1);
    if (lastBarOf(record.of(symbol), record.history.lastBar, first) >= first) times.set(symbol, lastTime);
  }
  return times;
}

/** A portfolio's quotes, less the old rows of files that have only grown, and the marks that let the next update do so. */
export async function readNewQuotes(sources: readonly string[], options: PanelOptions, saved: Portfolio | undefined) {
  const { quoteOptions } = options;
  const noted = saved?.fileNotes.files;
  const asFormat2 = noted?.readsAsFormat2;
  const [oldMarks, lastTimes] = [new Map(noted?.readMarks), lastTimesIn(saved)];
  const readMarks: [string, ReadMark][] = [];
  const readFile = async (path: string) => {
    const grown = await readGrownFile(path, {
      read: (bytes, part) => readQuotesBySymbol(bytes, quoteOptions, { name: nameOfPath(path), asFormat2, ...part }),
      options: quoteOptions,
      mark: oldMarks.get(basename(path)),
      lastTimeOf: (symbol) => lastTimes.get(symbol || parse(path).name),
    });
    if (grown?.mark) readMarks.push([basename(path), grown.mark]);
    return grown?.all;
  };
  return { panel: await readPanel(sources, { ...options, known: saved?.symbols, asFormat2, readFile }), readMarks };
}
