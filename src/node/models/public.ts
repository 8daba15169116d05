export { loadPlugins } from '../plugins.js';
export { readSettings } from '../settings-file.js';
export { loadModel, saveModel } from './save-model.js';
