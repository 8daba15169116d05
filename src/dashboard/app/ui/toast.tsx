import { messageOf } from '../../../core/errors.js';
import { Store, useStore } from '../state/store.js';
import { IconButton } from './controls.js';

interface Manner {
  isError?: boolean;
  action?: { label: string; act(): void };
}

const toast = new Store<({ text: string } & Manner) | undefined>();

/** Good news goes by itself, and later if it offers an action; an error stays until it is dismissed. */
export function tell(text: string, manner: Manner = {}): void {
  const shown = { text, ...manner };
  toast.set(shown);
  if (!manner.isError) setTimeout(() => toast.value === shown && toast.set(undefined), manner.action ? 12_000 : 4000);
}

/** Does something that the user asked for, and tells them if it fails. */
export async function attempt(work: Promise<unknown> | (() => unknown)): Promise<void> {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    tell(messageOf(error), { isError: true });
  }
}

export function Toast() {
  const shown = useStore(toast);
  return (
    <div role="status">
      {shown && (
        <div class={shown.isError ? 'toast error' : 'toast'}>
          <span>{shown.text}</span>
          {shown.action && (
            <button
              type="button"
              onClick={() => {
                toast.set(undefined);
                shown.action?.act();
              }}
            >
              {shown.action.label}
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={() => toast.set(undefined)} />
        </div>
      )}
    </div>
  );
}
