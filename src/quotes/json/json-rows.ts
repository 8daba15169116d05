import { messageOf } from '../../core/errors.js';
import { MAX_COLUMNS, MAX_JSON_LENGTH, SAMPLE_ROWS } from '../limits.js';
import { option, printable, quoted, type Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import type { Urgency } from '../table/table-reader.js';
import { errorIn, isEmptyAnswer } from './empty-answer.js';
import { flatten, isLoneBar, isObject, type QuoteRecord, recordsIn, zoneIn } from './records-in.js';

function parse(text: string): { value: unknown } | { error: unknown } {
  try {
    return { value: JSON.parse(text) };
  } catch (error) {
    // Python writes NaN where JSON has null.
    const mended = text.replace(/([:,[]\s{0,99})(?:NaN|-?Infinity)(?=\s{0,99}[,\]}])/g, '$1null');
    return mended === text ? { error } : parse(mended);
  }
}

const cellOf = (value: unknown) => (value === null || typeof value === 'object' ? '' : String(value ?? '').trim());

/** A key may begin late, as a security does that is listed later. Past the limit, the table is refused anyway. */
function namesIn(records: readonly Record<string, unknown>[]): Set<string> {
  const names = new Set<string>();
  for (const [index, record] of records.entries()) {
    if (names.size > MAX_COLUMNS) break;
    if (index < SAMPLE_ROWS || Object.keys(record).some((key) => !names.has(key)))
      for (const [name] of flatten(record)) names.add(name);
  }
  return names;
}

/** Takes JSON or JSON Lines, cut anywhere, to rows of cells. The keys of the records so far become the header. */
export class JsonRows {
  /** The number of the next record. */
  nextLine = 1;
  private text = '';
  /** Undefined until the first line has ended. */
  private isLines: boolean | undefined;
  private names = new Set<string>();
  private firstText: string | undefined;
  private answerWithoutBars: unknown;
  private hasRows = false;

  constructor(
    private readonly reading: Reading,
    private readonly onRow: (row: Row) => void,
  ) {
    reading.warnings.unit = 'record';
  }

  get hasUnfinishedLine(): boolean {
    return /\S/.test(this.text);
  }

  get heldText(): number {
    return this.text.length;
  }

  push(chunk: string): void {
    this.firstText ??= chunk.slice(0, 200).replace(/\s+/g, ' ');
    if (this.text.length + chunk.length > MAX_JSON_LENGTH) {
      throw this.reading.tooLarge(`it holds more than ${MAX_JSON_LENGTH / 1024 / 1024} MiB of JSON in one piece`);
    }
    this.text += chunk;
    if (this.isLines === false || !/[\r\n]/.test(chunk)) return;
    const lines = this.text.split(/[\r\n]+/);
    const unended = lines.pop() ?? '';
    const values = lines.filter((line) => line.trim() !== '').map(parse);
    if (values.length > 0) this.isLines ??= 'value' in values[0];
    if (this.isLines === false) return;
    this.text = unended;
    const fault = values.findIndex((parsed) => 'error' in parsed);
    const isRefused = fault >= 0 && !this.reading.settings.skipInvalidRows;
    this.emit(
      (isRefused ? values.slice(0, fault) : values).flatMap((parsed) =>
        'value' in parsed ? this.recordsOf(parsed.value) : ['invalid'],
      ),
    );
    if (!isRefused) return;
    const remedy = `Correct it. The option ${option('skipInvalidRows', true)} skips such rows`;
    throw this.reading.error('QUOTE_ROW_INVALID', this.nextLine, `this line is not valid JSON. ${remedy}.`);
  }

  settle(urgency: Urgency): void {
    const text = this.text.trim();
    const parsed = text !== '' && (urgency === 'end' || /[\]}]$/.test(text)) ? parse(text) : undefined;
    if (parsed && 'value' in parsed) {
      this.text = '';
      this.emit(this.recordsOf(parsed.value));
    }
    if (urgency !== 'end') return;
    if (parsed && 'error' in parsed) {
      const cause = `this JSON is cut short or not valid (${printable(messageOf(parsed.error), 100)})`;
      if (!this.isLines)
        throw this.reading.error('QUOTE_NOT_A_TABLE', undefined, `${cause}. Download the quotes again.`);
      this.reading.warnings.add('QUOTE_LAST_ROW_CUT', this.nextLine);
    }
    if (this.hasRows) return;
    const error = errorIn(this.answerWithoutBars);
    let detail = `it starts with ${quoted(this.firstText ?? '')}`;
    if (error) detail = `it tells of an error (${printable(error, 200)})`;
    else if (isEmptyAnswer(this.answerWithoutBars)) detail = 'its list is empty, as for a span without trading';
    const cause = `this JSON holds no list of dated prices: ${detail}`;
    throw this.reading.error('QUOTE_NOT_A_TABLE', undefined, `${cause}. Download the quotes again.`);
  }

  private recordsOf(value: unknown): (QuoteRecord | string)[] {
    this.reading.declaredZone ??= zoneIn(value);
    const isHeader =
      Array.isArray(value) && !this.hasRows && value.length > 1 && value.every((cell) => typeof cell === 'string');
    const records = recordsIn(value) ?? (isLoneBar(value) || isHeader ? [value as QuoteRecord] : undefined);
    if (!records) this.answerWithoutBars ??= value;
    return records ?? ['undated'];
  }

  private emit(records: readonly (QuoteRecord | string)[]): void {
    if (!this.hasRows && records.some(isObject)) {
      this.names = namesIn(records.filter(isObject));
      this.onRow({ cells: [...this.names], line: this.nextLine });
    }
    for (const record of records) {
      const line = this.nextLine++;
      if (typeof record === 'string') {
        this.reading.warnings.add(record === 'invalid' ? 'QUOTE_INVALID_SKIPPED' : 'QUOTE_TEXT_SKIPPED', line);
        continue;
      }
      const values = isObject(record) ? new Map(flatten(record)) : undefined;
      const cells = values ? Array.from(this.names, (name) => values.get(name)) : (record as unknown[]);
      for (const [name, value] of values ?? [])
        if (!this.names.has(name) && cellOf(value) !== '')
          this.reading.warnings.add('QUOTE_KEY_IGNORED', line, quoted(name));
      this.hasRows = true;
      this.onRow({ cells: cells.map(cellOf), line });
    }
  }
}
