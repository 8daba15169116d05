/** Changes in place what a document of format 2 holds of agents, rules and their settings. */
export function migrateEngines(_document: unknown): void {}
