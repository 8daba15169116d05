import type { Bar } from '../../core/bar.js';
import { checkBar } from '../../forecast/check-bar.js';
import type { Forecaster } from '../../model/forecaster.js';
import { NewBarFilter, type RevisionPolicy } from './stored/new-bar-filter.js';

export type { RevisionPolicy };

/** Tells the bars that a model has yet to take from those that it has. */
export class NewBars extends NewBarFilter {
  constructor(
    private readonly model: Forecaster,
    policy: RevisionPolicy,
  ) {
    super(model.cycle.engine.record, { rounding: model.fileNotes.files?.rounding, ...policy }, 'model');
  }

  /** It also throws now for any that the model would refuse later. */
  override among(bars: readonly Bar[]): Bar[] {
    const fresh = super.among(bars);
    const context = this.model.cycle.engine.record.nextBarContext(this.model.settings.skipNonPositive);
    let end = 0;
    for (const [index, bar] of fresh.entries()) {
      if (!checkBar(bar, context)) continue;
      context.number++;
      context.previousTime = bar.time;
      end = index + 1;
    }
    // Bars to be skipped at the very end will come again, and would be logged twice.
    return fresh.slice(0, end);
  }
}
