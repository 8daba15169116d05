export { loadPlugins } from '../plugins.js';
export { readSettings } from '../settings-file.js';
