import { resolveSettings, type Settings } from '../../model/settings.js';

/**
 * Starts the simulator halfway through a file that is too short to leave half its bars after the default start, unless
 * the settings name a start. `notice` is what to tell the user, if anything was changed.
 */
export function fitSimulatorStart(settings: Settings, barCount: number): { settings: Settings; notice?: string } {
  const { simulator, warmUpBars } = resolveSettings(settings);
  const startBar = Math.max(warmUpBars, Math.floor(barCount / 2));
  const isChosen = settings.simulator?.startBar !== undefined;
  if (isChosen || !simulator.enabled || startBar >= simulator.startBar) return { settings };
  return {
    settings: { ...settings, simulator: { ...settings.simulator, startBar } },
    notice: `With only ${barCount} bars, the simulator starts at bar ${startBar} instead of ${simulator.startBar}. Choose the bar with --set simulator.startBar=N. Only the commands move the start: in code, set simulator.startBar to ${startBar} for the same results.`,
  };
}
