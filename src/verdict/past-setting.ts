import type { VerdictView } from './verdict.js';

/** The value that a setting had at each bar, worked back from its present one through the changes that were made. */
export function pastSetting<Value>(
  { settingChanges }: Pick<VerdictView, 'settingChanges'>,
  path: string,
  present: Value,
): (bar: number) => Value {
  const changes = settingChanges.filter(({ setting }) => setting === path);
  if (changes.length === 0) return () => present;
  let next = 0;
  return (bar) => {
    // Bars are mostly asked for in order.
    if (next > 0 && changes[next - 1].bar >= bar) next = 0;
    while (next < changes.length && changes[next].bar < bar) next++;
    return next < changes.length ? (changes[next].from as Value) : present;
  };
}
