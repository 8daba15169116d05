import { migrateAccounts } from './format-3-accounts.js';
import { migrateEngines } from './format-3-engine.js';
import { migrateTrades } from './format-3-trades.js';

/** Read as a new portfolio's are, its files could give other bars than those that it has learned from. */
function keepReading(document: { kind: string; files?: object }): void {
  if (document.kind === 'portfolio')
    document.files = { ...(document.files ?? { quoteOptions: {}, revisionsAcceptedTo: 0 }), readsAsFormat2: true };
}

/** Format 3 has forecasts over a horizon, and one account for a model and a portfolio. */
export function format2To3(document: unknown): unknown {
  migrateEngines(document);
  migrateTrades(document);
  migrateAccounts(document);
  keepReading(document as { kind: string });
  return document;
}
