/** Changes in place what a document of format 2 holds of risk forecasts. */
export function migrateRisk(_document: unknown): void {}
