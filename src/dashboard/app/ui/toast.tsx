import { messageOf } from '../../../core/errors.js';
import { Store, useStore } from '../state/store.js';
import { IconButton } from './controls.js';

const toast = new Store<{ text: string; isError: boolean } | undefined>();

/** Good news goes by itself; an error stays until it is dismissed. */
export function tell(text: string, isError = false): void {
  const shown = { text, isError };
  toast.set(shown);
  if (!isError) setTimeout(() => toast.value === shown && toast.set(undefined), 4000);
}

/** Does something that the user asked for, and tells them if it fails. */
export async function attempt(work: Promise<unknown> | (() => unknown)): Promise<void> {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    tell(messageOf(error), true);
  }
}

export function Toast() {
  const shown = useStore(toast);
  return (
    <div role="status">
      {shown && (
        <div class={shown.isError ? 'toast error' : 'toast'}>
          <span>{shown.text}</span>
          <IconButton icon="close" label="Dismiss" onClick={() => toast.set(undefined)} />
        </div>
      )}
    </div>
  );
}
