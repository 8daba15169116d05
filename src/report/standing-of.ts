import { percent } from '../core/number-format.js';
import type { Forecaster } from '../model/forecaster.js';
import type { Standing } from './figures/advice.js';

/** Advice is not changed for a small step and is cut back to just under a limit, so it may lie this far below one. */
const NEAR_LIMIT = 0.85;

function reasonFor({ trading, barCount, verdictView }: Forecaster, exposure: number): string {
  const { sizing, signals } = trading.settings;
  if (exposure === 0 && signals.cashAtClose && trading.calendar.closesSession(barCount)) return 'the session has ended';
  // Changed settings act from the next bar on, so they do not explain this one's advice.
  const isChanged = (group: string) =>
    verdictView.settingChanges.some(({ bar, setting }) => bar === barCount && setting.startsWith(group));
  if (isChanged('sizing.') || !trading.sizingBasis) return 'advised before the sizing was changed';
  if (isChanged('simulator.')) return 'advised before the simulator was changed';
  const { hasEdge, most } = trading.sizingBasis;
  const neutral = Math.min(sizing.neutral, sizing.maxExposure);
  if (exposure === neutral) {
    const limit = sizing.maxExposure < sizing.neutral ? ', and at the largest exposure' : '';
    return `${hasEdge ? 'neutral for now' : 'no edge after costs'}${limit}`;
  }
  const side = `${exposure > neutral ? 'above' : 'below'} neutral (${percent(neutral, 0)})`;
  const isForRisk = most < neutral && exposure < neutral && exposure > (hasEdge ? NEAR_LIMIT * most : 0);
  if (isForRisk) return `${side}, within the volatility target`;
  if (hasEdge) return `${side}, on an edge that has paid after costs`;
  // With no edge, the advice leaves a neutral that is within the limits only to cut back a holding that has grown.
  return `${side}, ${most < neutral ? 'but too near it to trade' : 'cut back to the largest exposure'}`;
}

export function standingOf(model: Forecaster): Standing {
  const { position, forecast, expectedReturn, interval, exposure } = model.latest;
  const reason = model.settings.sizing.enabled && exposure !== undefined ? reasonFor(model, exposure) : undefined;
  return { position, price: model.value('security.price'), forecast, expectedReturn, interval, exposure, reason };
}
