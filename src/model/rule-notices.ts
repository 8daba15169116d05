import type { NoticeLog } from '../core/notice-log.js';
import { missingInputsIn } from '../genome/named-input.js';
import type { ResolvedSettings } from './settings.js';

/**
 * Tells of the user's rules that name an input which the bars lack, since their verdict would be of something else. Only
 * a portfolio's fixed rule `idles` then. The others go by their arguments, as rules without names do.
 */
export function noteMissingInputs(
  log: NoticeLog,
  at: { bar: number; time: number },
  { forecast, genome }: Pick<ResolvedSettings, 'forecast' | 'genome'>,
  { names, idles }: { names: readonly string[]; idles: boolean },
): void {
  const isFixed = forecast.rule !== undefined;
  const rules = isFixed ? [forecast.rule] : (genome.rules ?? []);
  const missing = new Set(rules.flatMap((rule) => missingInputsIn(String(rule), names)));
  const effect =
    isFixed && idles
      ? 'Nothing is held until a security has it.'
      : "The rule's numbers choose the input instead, which is 0 if there is none.";
  for (const name of missing) {
    const message = `${isFixed ? 'forecast.rule' : 'genome.rules'} names the input ${name}, which the bars lack (they have: ${names.join(', ') || 'none'}). ${effect}`;
    log.add({ ...at, code: 'RULE_INPUT_MISSING', message });
  }
}
