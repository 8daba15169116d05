export { Ensemble, type EnsembleMember, type EnsembleResult, type EnsembleSettings } from './ensemble.js';
export type { SettingChange } from './settings-history.js';
