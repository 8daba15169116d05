import { messageOf } from '../../../core/errors.js';
import { decimal } from '../../../report/figures/format.js';
import { ask } from '../ui/dialog.js';
import { tell } from '../ui/toast.js';
import { command, download, hello } from './connection.js';
import { status } from './feed.js';
import { layout } from './layout-state.js';

export const downloadModel = () => download({ type: 'model', layout: layout.value });

/** Saves the model with this tab's layout. Gives false if the user would rather keep what the file holds. */
export async function save(replace = false): Promise<boolean> {
  const { saveName } = hello.value;
  if (saveName === undefined) return downloadModel().then(() => true);
  try {
    await command({ type: 'save', layout: layout.value, replace });
  } catch (error) {
    if ((error as Error).cause !== 'DASHBOARD_WOULD_REPLACE') throw error;
    const text = `${messageOf(error)} Saving over it loses that for good.`;
    const choice = await ask('Save over another model?', text, ['Download instead', 'Save over it']);
    if (choice === 'Download instead') return downloadModel().then(() => true);
    return choice !== undefined && save(true);
  }
  tell(`Saved to ${saveName}.`);
  return true;
}

/** Asks first, if the model on show holds work that no file does. */
export async function mayDiscardModel(): Promise<boolean> {
  const { isUnsaved, lastBar, liveExport } = status.value;
  if (!isUnsaved) return true;
  const rows = liveExport?.isOn ? ` ${liveExport.name} will start again too.` : '';
  const text = `The model on show, at bar ${decimal(lastBar, 0)}, has not been saved as it is now.${rows}`;
  const choice = await ask('Discard the present model?', text, ['Save it first', 'Discard it']);
  return choice === 'Save it first' ? save() : choice !== undefined;
}
