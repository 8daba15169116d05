import { option, type Reading } from '../reading.js';
import type { Entry } from '../table/row-reader.js';
import { FillerCheck } from './filler-check.js';
import { factorBetween, unitFactor } from './price-factor.js';
import { type Spike, SpikeCheck } from './spike-check.js';
import { SplitCheck } from './split-check.js';

/**
 * Warns of filler bars, spikes and splits, and skips the first two if it is told to. A bar waits for its verdict only
 * where that could skip it.
 */
export class PriceScreen {
  private readonly fillers = new FillerCheck((entry, isFiller) => this.afterFillerCheck(entry, isFiller));
  private readonly spikes = new SpikeCheck((entry, spike) => this.afterSpikeCheck(entry, spike));
  private readonly splits = new SplitCheck();
  /** Jumps that were checked for a split before it was known whether they come back. */
  private readonly checkedEarly = new Set<Entry>();
  private lastSound: Entry | undefined;
  private passed: Entry[] = [];

  constructor(private readonly reading: Reading) {}

  /** Takes finished entries, oldest first, and gives those that have passed. */
  push(entries: Entry[]): Entry[] {
    const { skipFillerBars } = this.reading.settings;
    for (const entry of entries) {
      this.fillers.push(entry);
      if (!skipFillerBars) this.checkForSpike(entry);
    }
    return this.passed.splice(0);
  }

  /** The next row may be long in coming, and a jump that has been handed on must not wait for its warning. */
  rest(): void {
    if (this.reading.settings.skipSpikes) return;
    for (const entry of this.spikes.waiting) {
      this.checkForSplit(entry);
      this.checkedEarly.add(entry);
    }
  }

  end(): Entry[] {
    this.fillers.end();
    this.spikes.end(!this.reading.settings.skipSpikes);
    for (const { line } of this.spikes.waiting) this.reading.warnings.add('QUOTE_JUMP_HELD', line);
    return this.passed.splice(0);
  }

  private afterFillerCheck(entry: Entry, isFiller: boolean): void {
    const { settings, warnings } = this.reading;
    if (isFiller && settings.skipFillerBars) warnings.add('QUOTE_FILLER_SKIPPED', entry.line);
    else if (settings.skipFillerBars) this.checkForSpike(entry);
    else if (isFiller) {
      const remedy = `a model would score them, and trade on them. The option ${option('skipFillerBars', true)} skips them`;
      warnings.add('QUOTE_FILLER_BARS', entry.line, remedy);
    }
  }

  private checkForSpike(entry: Entry): void {
    if (!this.reading.settings.skipSpikes) this.passed.push(entry);
    this.spikes.push(entry);
  }

  private afterSpikeCheck(entry: Entry, spike: Spike | undefined): void {
    const { settings, warnings } = this.reading;
    if (spike) {
      const price = entry.bar[spike.field] ?? 0;
      const cause = unitFactor(factorBetween(price, spike.usual))
        ? ', as when units such as pence and pounds are mixed'
        : '';
      const finding = `the ${spike.field} is ${price}, among prices near ${spike.usual}${cause}`;
      const remedy = `Correct it, or skip such bars with the option ${option('skipSpikes', true)}`;
      if (settings.skipSpikes) warnings.add('QUOTE_SPIKE_SKIPPED', entry.line, finding);
      else if (!entry.isExplained) warnings.add('QUOTE_PRICE_SPIKE', entry.line, `${finding}. ${remedy}`);
      if (spike.field !== 'close') this.lastSound = entry;
      if (this.lastSound) this.splits.resume(this.lastSound.bar, this.lastSound);
    } else {
      this.checkForSplit(entry);
      this.lastSound = entry;
      if (settings.skipSpikes) this.passed.push(entry);
    }
    if (this.checkedEarly.size > 0) this.checkedEarly.delete(entry);
  }

  private checkForSplit(entry: Entry): void {
    const split = this.checkedEarly.has(entry) ? undefined : this.splits.next(entry.bar, entry);
    if (!split || entry.isExplained) return;
    const remedy = split.isAdjustedFor
      ? `use adjusted prices, as with the option ${option('adjusted', true)}`
      : 'if it is a split, download prices that are adjusted for it' +
        (split.mayBeUnit ? '. If the unit changes, as from pence to pounds, put all prices in one' : '');
    const detail = `${split.description}. A model takes that for a real move: ${remedy}`;
    this.reading.warnings.add('QUOTE_LIKELY_SPLIT', entry.line, detail);
  }
}
