import { checkNesting } from '../../core/check-nesting.js';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { type Layout, layoutSchema } from '../layout.js';
import { BUILT_IN_LAYOUTS } from './built-in-layouts.js';

type LayoutName = keyof typeof BUILT_IN_LAYOUTS;

export const isLayoutName = (name: unknown): name is LayoutName =>
  typeof name === 'string' && Object.hasOwn(BUILT_IN_LAYOUTS, name);

/** Takes what a layout file holds. */
export function checkLayout(layout: unknown): Layout {
  const subject = { code: 'DASHBOARD_INVALID_LAYOUT', noun: 'layout field' } as const;
  checkNesting(layout, subject);
  return validate(layoutSchema, layout, subject);
}

/** Takes a built-in layout's name, or what a layout file holds. */
export function resolveLayout(layout: unknown, model: Forecaster): Layout {
  if (!isLayoutName(layout)) return checkLayout(layout);
  const { market, sizing } = model.settings;
  const hasAgents = model instanceof Model;
  return checkLayout(
    BUILT_IN_LAYOUTS[layout]({ hasAgents, hasAuction: hasAgents && market.enabled, isSized: sizing.enabled }),
  );
}

/** The layout that was saved with a model, or else the overview. */
export function savedLayoutOf(model: Forecaster): Layout {
  const text = model.fileNotes.layout;
  try {
    return resolveLayout(text === undefined ? 'overview' : JSON.parse(text), model);
  } catch (cause) {
    const message = `The layout that was saved with the model cannot be used. Name another, such as "overview". ${messageOf(cause)}`;
    throw new AdaptiveMarketError('DASHBOARD_INVALID_LAYOUT', message, { cause });
  }
}

/** A built-in layout whose panels are untouched is fitted anew to a model of another kind. Any other stays. */
export function carriedOver(layout: Layout, former: Forecaster, model: Forecaster): Layout {
  const isShown = ({ panels }: Layout) => JSON.stringify(panels) === JSON.stringify(layout.panels);
  const name = Object.keys(BUILT_IN_LAYOUTS).find((one) => isShown(resolveLayout(one, former)));
  const fitted = name === undefined ? layout : resolveLayout(name, model);
  return isShown(fitted) ? layout : { ...layout, panels: fitted.panels, dock: fitted.dock };
}
