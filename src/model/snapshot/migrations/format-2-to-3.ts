import { migrateAccounts } from './format-3-accounts.js';
import { migrateEngines } from './format-3-engine.js';
import { migrateTrades } from './format-3-trades.js';

/** Format 3 has forecasts over a horizon, and one account for a model and a portfolio. */
export function format2To3(document: unknown): unknown {
  migrateEngines(document);
  migrateTrades(document);
  migrateAccounts(document);
  return document;
}
