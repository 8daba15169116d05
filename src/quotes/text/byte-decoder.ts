import { option, type Reading } from '../reading.js';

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
const UTF8_MARK = [0xef, 0xbb, 0xbf];
/** The encodings that jschardet may choose among: first those that `TextDecoder` has another name for. */
const LABELS: Record<string, string> = {
  ...{ 'utf-16-le': 'utf-16le', 'utf-16-be': 'utf-16be', MacRoman: 'macintosh' },
  ...{ CP874: 'windows-874', CP932: 'shift_jis', CP949: 'euc-kr' },
};
const ENCODINGS = [
  ...Object.keys(LABELS),
  ...'utf-8 utf-16 big5 gb18030 cp1250 cp1251 cp1252 cp1253 cp1254 cp1255 cp1256'.split(' '),
];
const NOT_ASCII = /[^\t-~]/;
const LONGEST_HELD = 1 << 20;

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/**
 * jschardet knows prose, and figures mislead it. So it is shown, once each, the words that are not ASCII. UTF-16
 * cannot be cut into words, so there letters stand in for the figures.
 */
function sampleOf(bytes: Uint8Array): string {
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  if (text.includes('\0')) return text.replace(/[!-?]/g, 'e');
  return [...new Set(text.match(/[@-\xff]+/g))].filter((word) => NOT_ASCII.test(word)).join(' ');
}

const asUtf8 = (bytes: Uint8Array) => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);

/** The decoder that jschardet finds. Undefined for ASCII, which reads alike in all, and is spared loading the library. */
export async function decoderFor(bytes: Uint8Array): Promise<InstanceType<typeof TextDecoder> | undefined> {
  if (!NOT_ASCII.test(asUtf8(bytes))) return undefined;
  const { detect } = await import('jschardet');
  const name = detect(sampleOf(bytes), { detectEncodings: ENCODINGS }).encoding ?? 'utf-8';
  // Its "UTF-16" stands for either order of bytes.
  return new TextDecoder(name === 'UTF-16' && bytes[0] === 0xfe ? 'utf-16be' : (LABELS[name] ?? name));
}

/** Turns chunks of bytes into text, wherever they are cut. */
export class ByteDecoder {
  private held: Uint8Array = new Uint8Array(0);
  private hasStarted = false;
  private decoder: InstanceType<typeof TextDecoder> | undefined;

  constructor(private readonly reading: Reading) {
    if (reading.settings.encoding !== undefined) this.decoder = new TextDecoder(reading.settings.encoding);
  }

  get encoding(): string {
    return this.decoder?.encoding ?? 'utf-8';
  }

  get isHolding(): boolean {
    return this.held.length > 0;
  }

  /** `nextLine` is the number of the line that the text goes on with. */
  async decode(chunk: Uint8Array, isLast: boolean, nextLine: number): Promise<string> {
    const joined = joinBytes(this.held, chunk);
    // The mark is no part of the text, which need not be UTF-8 if rows were added by another program.
    const bytes = joined.subarray(
      UTF8_MARK.every((byte, at) => joined[at] === byte) && !this.decoder ? UTF8_MARK.length : 0,
    );
    const binary = !this.hasStarted && SIGNATURES.find(({ start }) => start.every((byte, at) => bytes[at] === byte));
    if (binary) throw this.reading.error('QUOTE_NOT_TEXT', undefined, `this is ${binary.is}. ${binary.remedy}.`);
    this.hasStarted ||= bytes.length >= SIGNATURE_LENGTH;
    const text = this.decoder ? '' : asUtf8(bytes);
    const firstOther = text.search(NOT_ASCII);
    // The library needs a line or a record to go by, and no half of a character.
    const isTelling = firstOther < 0 || (/[\r\n\]}]/.test(text) && bytes[bytes.length - 1] < 0x80);
    const mustWait = !isLast && bytes.length < LONGEST_HELD && !(this.hasStarted && isTelling);
    this.held = new Uint8Array(mustWait ? bytes : []);
    if (mustWait) return '';
    if (firstOther >= 0) this.decoder = await decoderFor(bytes);
    if (firstOther >= 0 && !this.encoding.startsWith('utf')) {
      const line = nextLine + text.slice(0, firstOther).split(/\r\n?|\n/).length - 1;
      const detail = `it was read as ${this.encoding}, which the option ${option('encoding')} overrides`;
      this.reading.warnings.add('QUOTE_ENCODING_INFERRED', line, detail);
    }
    // Unless they are streaming, some versions of Node 20 take windows-1252 for Latin-1, and so lose the euro sign.
    return this.decoder?.decode(bytes, { stream: true }) ?? text;
  }
}
