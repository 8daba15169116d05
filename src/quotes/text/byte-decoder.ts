import { SAMPLE_ROWS } from '../limits.js';
import { option, type Reading } from '../reading.js';
import { countKnownNames } from '../table/column-name.js';

const ONLY_IN_NODE = 'Read it with readQuotes, in Node, or';
const SIGNATURES = [
  { start: [0x50, 0x4b, 0x03, 0x04], is: 'a workbook or a zip archive', remedy: `${ONLY_IN_NODE} save it as CSV` },
  { start: [0x1f, 0x8b], is: 'compressed with gzip', remedy: `${ONLY_IN_NODE} unpack it first` },
  { start: [0x50, 0x41, 0x52, 0x31], is: 'a Parquet file', remedy: `${ONLY_IN_NODE} export it as CSV` },
  { start: [0xd0, 0xcf, 0x11, 0xe0], is: 'an old or locked Excel workbook', remedy: 'Save the sheet as xlsx or CSV' },
  { start: [0x28, 0xb5, 0x2f, 0xfd], is: 'compressed with zstd', remedy: 'Unpack it first' },
  { start: [0xfd, 0x37, 0x7a, 0x58], is: 'compressed with xz', remedy: 'Unpack it first' },
  { start: [0x42, 0x5a, 0x68, 0x39], is: 'compressed with bzip2', remedy: 'Unpack it first' },
  { start: [0x37, 0x7a, 0xbc, 0xaf], is: 'a 7z archive', remedy: 'Unpack it first' },
  { start: [0x25, 0x50, 0x44, 0x46], is: 'a PDF document', remedy: 'Download the quotes as CSV' },
  { start: [0xff, 0xfe, 0x00, 0x00], is: 'UTF-32 text', remedy: 'Save it as UTF-8' },
];
const SIGNATURE_LENGTH = 4;
/** In order of preference. Digits and delimiters are the same in all, so the choice affects only names and signs. */
const CODE_PAGES = [
  'windows-1252',
  'windows-1250',
  'windows-1251',
  'windows-1254',
  'windows-1253',
  'macintosh',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
  'windows-874',
  'windows-1255',
  'windows-1256',
];
const NAME_BYTES = 4096;
const LONGEST_HELD = 1 << 20;
const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** Some versions of Node 20 take windows-1252 for Latin-1, and so lose the euro sign, unless they are streaming. */
function decodeLegacy(bytes: Uint8Array, codePage: string): string {
  return new TextDecoder(codePage).decode(bytes, { stream: true });
}

/** The code page under which the most column names are known. */
function likeliestCodePage(bytes: Uint8Array): string {
  const scores = CODE_PAGES.map((codePage) => {
    const text = decodeLegacy(bytes.subarray(0, NAME_BYTES), codePage);
    return countKnownNames(text.split(/[,;|\t\r\n"]/, SAMPLE_ROWS).filter((cell) => /\P{ASCII}/u.test(cell)));
  });
  return CODE_PAGES[scores.indexOf(Math.max(...scores))];
}

function wideEncodingOf([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && fourth === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && third === 0)) return 'utf-16be';
  return undefined;
}

/** Turns chunks of bytes into text, whatever their encoding and wherever they are cut. */
export class ByteDecoder {
  encoding = 'utf-8';
  private held: Uint8Array = new Uint8Array(0);
  private hasStarted = false;
  /** Set once the encoding is certain. Until then whole lines are tried as UTF-8. */
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private readonly strictUtf8 = new TextDecoder('utf-8', { fatal: true });

  constructor(private readonly reading: Reading) {}

  get isHolding(): boolean {
    return this.held.length > 0;
  }

  /** `nextLine` is the number of the line that the text goes on with. */
  decode(chunk: Uint8Array, isLast: boolean, nextLine: number): string {
    const bytes = joinBytes(this.held, chunk);
    if (!this.hasStarted && (isLast || bytes.length >= SIGNATURE_LENGTH)) this.start(bytes);
    let end = this.hasStarted ? bytes.length : 0;
    if (this.hasStarted && !this.decoder && !isLast) {
      const lineEnd = Math.max(bytes.lastIndexOf(LINE_FEED), bytes.lastIndexOf(CARRIAGE_RETURN)) + 1;
      // ASCII reads alike in every encoding, so the bracket that ends JSON need not wait for a line end.
      const isWhole = /[\]}]/.test(String.fromCharCode(bytes[bytes.length - 1])) && bytes[bytes.length - 2] < 0x80;
      if (!isWhole)
        end =
          bytes.length - lineEnd < LONGEST_HELD
            ? lineEnd
            : bytes.findLastIndex((byte) => byte < 0x30) + 1 || bytes.length;
    }
    this.held = new Uint8Array(bytes.subarray(end));
    const ready = bytes.subarray(0, end);
    if (this.decoder) return this.decoder.decode(ready, { stream: true });
    try {
      return this.strictUtf8.decode(ready);
    } catch {
      return this.decodeAsCodePage(ready, nextLine);
    }
  }

  private decodeAsCodePage(bytes: Uint8Array, nextLine: number): string {
    if (this.encoding === 'utf-8') this.encoding = likeliestCodePage(bytes);
    const text = decodeLegacy(bytes, this.encoding).replace(/^ï»¿/, '');
    if (this.reading.warnings.count('QUOTE_ENCODING_INFERRED') === 0) {
      const line = nextLine + text.slice(0, text.search(/\P{ASCII}/u)).split(/\r\n?|\n/).length - 1;
      const detail = `it was read as ${this.encoding}, which the option ${option('encoding')} overrides`;
      this.reading.warnings.add('QUOTE_ENCODING_INFERRED', line, detail);
    }
    return text;
  }

  private start(bytes: Uint8Array): void {
    this.hasStarted = true;
    const binary = SIGNATURES.find(({ start }) => start.every((byte, index) => bytes[index] === byte));
    if (binary) throw this.reading.error('QUOTE_NOT_TEXT', undefined, `this is ${binary.is}. ${binary.remedy}.`);
    const encoding = this.reading.settings.encoding ?? wideEncodingOf(bytes);
    if (encoding === undefined) return;
    this.decoder = new TextDecoder(encoding);
    this.encoding = this.decoder.encoding;
  }
}
