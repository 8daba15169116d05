import type { Forecaster } from '../../model/forecaster.js';

/**
 * The text of the dashboard's layout when it last saved a model. It outlasts a `loadModel` and `saveModel`, but is no
 * part of `snapshot()`. Only the dashboard reads it, so no layout can keep a model from opening.
 */
export const layoutOfModel = new WeakMap<Forecaster, string>();
