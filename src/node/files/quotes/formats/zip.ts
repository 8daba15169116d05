import { type UnzipFileInfo, unzipSync } from 'fflate';
import { crc32 } from '../../../../core/crc32.js';
import { MAX_FILE_BYTES } from '../../../../quotes/limits.js';
import { quoted, type Reading } from '../../../../quotes/reading.js';
import { chooseTables } from './choose-table.js';

/** Folders, and what macOS and other programs hide. */
const NO_CONTENT = /[/\\]$|(?:^|[/\\])(?:__MACOSX[/\\]|(?:\.[^./\\]|~\$))/;
/** In order of preference, since a download may come with a report or a readme. */
const DATA_FILES = [
  /\.(?:csv|tsv|jsonl?|ndjson|xlsx|parquet|gz)$/i,
  /(?<!readme|licen[cs]e)\.(?:txt|prn|asc|dat|zip)$/i,
];
/** What starts a file's entry in the directory at the archive's end, and where its fields are. */
const ENTRY = { signature: 'PK\x01\x02', flags: 8, checksum: 16 };
const IS_ENCRYPTED = 1;
const STORED_OR_DEFLATED = [0, 8];

interface Member extends UnzipFileInfo {
  checksum: number;
  isLocked: boolean;
}

/** No file is unpacked beyond the size that the archive gives for it, or used unless it has the checksum given. */
export class ZipArchive {
  /** By name, without the "./" that some programs put before it. */
  private readonly members = new Map<string, Member>();

  constructor(
    private readonly bytes: Uint8Array,
    private readonly reading: Reading,
  ) {
    const files: UnzipFileInfo[] = [];
    unzipSync(bytes, { filter: (file) => !files.push(file) });
    // fflate tells neither flags nor checksums. The entries are the last of their kind in the archive.
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    const starts: number[] = [];
    while (starts.length < files.length)
      starts.push(buffer.lastIndexOf(ENTRY.signature, (starts.at(-1) ?? buffer.length) - 1, 'latin1'));
    for (const file of files) {
      const start = starts.pop() ?? 0;
      const isLocked = (buffer[start + ENTRY.flags] & IS_ENCRYPTED) !== 0;
      const member = { ...file, isLocked, checksum: buffer.readUInt32LE(start + ENTRY.checksum) };
      this.members.set(file.name.replace(/^(?:\.[/\\])+/, ''), member);
    }
  }

  get names(): string[] {
    return [...this.members.keys()];
  }

  sizeOf(names: readonly string[]): number {
    return names.reduce((sum, name) => sum + (this.members.get(name)?.originalSize ?? 0), 0);
  }

  unzip(names: readonly string[]): Map<string, Uint8Array> {
    if (this.sizeOf(names) > MAX_FILE_BYTES) throw this.reading.tooLarge();
    const members = names.flatMap((name) => this.members.get(name) ?? []);
    for (const { name, isLocked, compression } of members) {
      if (!isLocked && STORED_OR_DEFLATED.includes(compression)) continue;
      const cause = isLocked ? 'is locked with a password' : 'is packed by a method that is not read here';
      throw this.reading.error(
        'QUOTE_NOT_TEXT',
        undefined,
        `${quoted(name)} in this zip file ${cause}. Unpack it first.`,
      );
    }
    const wanted = new Set(members.map(({ name }) => name));
    const files = unzipSync(this.bytes, { filter: ({ name }) => wanted.has(name) });
    const wrong = members.find(({ name, checksum }) => crc32(files[name]) !== checksum);
    if (wrong) throw new Error(`${quoted(wrong.name)} fails its checksum`);
    return new Map(members.map(({ name }, index) => [names[index], files[name]]));
  }

  /** The files of quotes in it. */
  quoteFiles(): Map<string, Uint8Array> {
    const names = this.names.filter((name) => !NO_CONTENT.test(name));
    if (names.includes('content.xml') || names.includes('[Content_Types].xml')) {
      const message = 'this is a document, but no xlsx workbook. Save the sheet as xlsx or CSV.';
      throw this.reading.error('QUOTE_NOT_TEXT', undefined, message);
    }
    const likely = () =>
      DATA_FILES.map((pattern) => names.filter((name) => pattern.test(name))).find(({ length }) => length > 0) ?? names;
    return this.unzip(chooseTables(names, likely, 'file', this.reading));
  }
}
