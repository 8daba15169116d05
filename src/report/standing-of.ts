import { percent } from '../core/number-format.js';
import type { Forecaster } from '../model/forecaster.js';
import type { Standing } from './figures/advice.js';

/** Advice that has left neutral within so many bars has an edge, and is only passing through. */
const RECENT_BARS = 250;

function reasonFor(model: Forecaster, exposure: number): string {
  const { trading, firstBar, lastBar, settingChanges } = model.verdictView;
  const { sizing, signals } = trading.settings;
  const isFlatForTheNight = (bar: number) => signals.cashAtClose && trading.calendar.closesSession(bar);
  const neutral = Math.min(sizing.neutral, sizing.maxExposure);
  if (exposure === 0 && isFlatForTheNight(lastBar)) return 'the session has ended';
  // Changed settings act from the next bar on, so they do not explain this one's advice.
  if (settingChanges.some(({ bar, setting }) => bar === lastBar && setting.startsWith('sizing.'))) {
    return 'advised before the sizing was changed';
  }
  if (exposure !== neutral) {
    const side = `${exposure > neutral ? 'above' : 'below'} neutral (${percent(neutral, 0)})`;
    const isForRisk = sizing.volatilityTarget > 0 && exposure > 0 && exposure < neutral;
    return `${side}, ${isForRisk ? 'within the volatility target' : 'on an edge that has paid after costs'}`;
  }
  for (let bar = Math.max(firstBar, lastBar - RECENT_BARS); bar < lastBar; bar++) {
    const past = trading.columns.standingSignal.at(bar);
    if (past !== neutral && !Number.isNaN(past) && !isFlatForTheNight(bar)) return 'neutral for now';
  }
  return 'no edge after costs';
}

export function standingOf(model: Forecaster): Standing {
  const { position, forecast, expectedReturn, interval, exposure } = model.latest;
  const reason = model.settings.sizing.enabled && exposure !== undefined ? reasonFor(model, exposure) : undefined;
  return { position, price: model.value('security.price'), forecast, expectedReturn, interval, exposure, reason };
}
