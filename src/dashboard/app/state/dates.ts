import { withDatesAs } from '../../../core/date-format.js';
import { layout } from './layout-state.js';
import { useStore } from './store.js';

export const useDateFormat = () => useStore(layout, ({ dateFormat }) => dateFormat);

/** Gives what rewrites the ISO dates in a text as the layout asks. */
export function useDates(): (text: string) => string {
  const format = useDateFormat();
  return (text) => withDatesAs(format, text);
}
