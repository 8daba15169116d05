import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { decimal } from '../../core/number-format.js';
import { Forecaster } from '../../model/forecaster.js';
import { assertCanHoldModel, loadModel, saveModel } from '../../node/files/save-model.js';

/** Whether a model has been where another stands, and so holds all that the other has learned. */
function continues(model: Forecaster, earlier: Forecaster): boolean {
  const range = { fromBar: earlier.barCount, toBar: earlier.barCount };
  const markOf = (one: Forecaster) =>
    JSON.stringify([
      one.seed,
      ...(['security.price', 'forecast.price', 'simulator.wealth'] as const).map((name) =>
        one.history(name, {}, range),
      ),
    ]);
  return earlier.barCount === 0 || markOf(model) === markOf(earlier);
}

/** What saving a model would cost, in words; undefined if nothing. */
async function lossOfSaving(model: Forecaster, path: string): Promise<string | undefined> {
  if (!(await stat(path).catch(() => undefined))?.size) return undefined;
  await assertCanHoldModel(path);
  const held: unknown = await loadModel(path).catch(() => undefined);
  if (!(held instanceof Forecaster)) return 'a portfolio, or a model that cannot be compared with this one';
  if (continues(model, held)) return undefined;
  return `another model: preset ${held.settings.preset}, seed ${held.seed}, at bar ${decimal(held.barCount, 0)}`;
}

/** Writes the file that the page's Save stands for, and never unasked over a model that would be lost. */
export class ModelSaver {
  /** One save at a time, so that an earlier one cannot land on top of a later. */
  turn: Promise<unknown> = Promise.resolve();

  /** `owner` is the model that the file is known to hold, at some bar or other. */
  constructor(
    private readonly path: string,
    private owner: Forecaster | undefined,
  ) {}

  save(model: Forecaster, layout: string, mayReplace: boolean): Promise<void> {
    const saved = this.turn.then(async () => {
      const loss = mayReplace || model === this.owner ? undefined : await lossOfSaving(model, this.path);
      if (loss) throw new AdaptiveMarketError('DASHBOARD_WOULD_REPLACE', `${basename(this.path)} holds ${loss}.`);
      model.fileNotes.layout = layout;
      await saveModel(model, this.path);
      this.owner = model;
    });
    this.turn = saved.catch(() => {});
    return saved;
  }
}
