import { type FileHandle, open } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { AdaptiveMarketError, messageOf } from '../../../core/errors.js';
import { showValue } from '../../../core/validate.js';
import { CHUNK_BYTES } from '../../../quotes/limits.js';
import { printable } from '../../../quotes/reading.js';

/**
 * Where the text of quotes comes from: the path or `file:` URL of a file, `'-'` for standard input, `{ text }`, bytes,
 * or a stream of bytes or text.
 */
export type QuoteText = string | URL | Uint8Array | ArrayBuffer | { text: string } | AsyncIterable<Uint8Array | string>;

export type Piece = Uint8Array | string;

/** Input that can be read piece by piece. Nothing is opened before the first piece is asked for. */
export interface ChunkInput {
  /** What messages call it. */
  name: string;
  /** Whether the next chunk may be long in coming. */
  isLive: boolean;
  chunks: AsyncIterator<Piece>;
  release(): void;
}

const LONGEST_NAME = 300;

export function nameOfPath(path: string): string {
  return printable(path, LONGEST_NAME);
}

export function pathOf(file: string | URL): string {
  if (file instanceof URL && file.protocol === 'file:') return fileURLToPath(file);
  if (typeof file === 'string' && file !== '' && !/^https?:\/\/|\n/i.test(file)) return file;
  const remedy = String(file).includes('\n')
    ? 'Pass the content of a file as { text }.'
    : 'Download a remote file first.';
  const given = showValue(file instanceof URL ? file.href : file);
  throw new AdaptiveMarketError(
    'QUOTE_SOURCE_INVALID',
    `Expected the path of a quote file, but got ${given}. ${remedy}`,
  );
}

export function systemCodeOf(error: unknown): unknown {
  // Under Jest, Node's own errors are no instances of the sandbox's `Error`.
  return Object(error).code;
}

/** The coded error for a failure to read. */
export function readFailure(name: string, error: unknown): AdaptiveMarketError {
  if (error instanceof AdaptiveMarketError) return error;
  const failure = (code: `QUOTE_${string}`, message: string) =>
    new AdaptiveMarketError(code, `${name}: ${message}`, { cause: error });
  const code = systemCodeOf(error);
  if (code === 'ENOENT' || code === 'ENOTDIR')
    return failure('QUOTE_FILE_NOT_FOUND', 'there is no such file. Check the path.');
  if (code === 'EISDIR') return failure('QUOTE_NOT_A_FILE', 'this is a folder. Name a quote file in it.');
  return failure(
    'QUOTE_READ_FAILED',
    `reading failed (${messageOf(error)}). Check that it is readable, and try again.`,
  );
}

/** Reads from `position`, or with null from where the last read ended. */
export async function readBytes(file: FileHandle, position: number | null, length: number): Promise<Uint8Array> {
  const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, position);
  return buffer.subarray(0, bytesRead);
}

async function* fileChunks(path: string, checkSize?: (bytes: number) => void): AsyncGenerator<Piece> {
  const file = await open(path);
  try {
    checkSize?.((await file.stat()).size);
    for (let chunk = await readBytes(file, null, CHUNK_BYTES); chunk.length > 0; ) {
      yield chunk;
      chunk = await readBytes(file, null, CHUNK_BYTES);
    }
  } finally {
    await file.close();
  }
}

export async function* inPieces(chunks: Iterable<unknown> | AsyncIterable<unknown>): AsyncGenerator<Piece> {
  for await (const chunk of chunks) {
    if (typeof chunk !== 'string' && !(chunk instanceof Uint8Array)) {
      const message = `Expected a stream of text or bytes, but it gave ${showValue(chunk)}. For bars, use quoteSource.`;
      throw new AdaptiveMarketError('QUOTE_SOURCE_INVALID', message);
    }
    for (let start = 0; start < chunk.length; start += CHUNK_BYTES) {
      yield typeof chunk === 'string'
        ? chunk.slice(start, start + CHUNK_BYTES)
        : chunk.subarray(start, start + CHUNK_BYTES);
    }
  }
}

function inputOf(name: string, chunks: AsyncGenerator<Piece>, stream?: object): ChunkInput {
  // An error before the first read would end the process. Reading the stream reports it all the same.
  if (stream instanceof Readable) stream.on('error', () => {});
  return {
    name,
    isLive: stream !== undefined,
    chunks,
    release() {
      if (stream instanceof Readable) stream.destroy();
      chunks.return(undefined).catch(() => {});
    },
  };
}

/** `checkSize` gets the size of a file before it is read. */
export function openQuoteData(data: QuoteText, checkSize?: (bytes: number) => void): ChunkInput {
  if (data === '-') return inputOf('standard input', inPieces(process.stdin), process.stdin);
  if (typeof data === 'string' || data instanceof URL) {
    const path = pathOf(data);
    return inputOf(nameOfPath(path), fileChunks(path, checkSize));
  }
  if (data instanceof Uint8Array) return inputOf('the bytes', inPieces([data]));
  if (data instanceof ArrayBuffer) return inputOf('the bytes', inPieces([new Uint8Array(data)]));
  if (typeof data === 'object' && data !== null) {
    if (Symbol.asyncIterator in data) return inputOf('the stream', inPieces(data), data);
    if (typeof data.text === 'string') return inputOf('the text', inPieces([data.text]));
  }
  const message = `Expected a path, '-', { text }, bytes or a stream of quotes, but got ${showValue(data)}.`;
  throw new AdaptiveMarketError('QUOTE_SOURCE_INVALID', message);
}

/** The chunks, with coded errors. */
export async function* piecesOf({ name, chunks }: ChunkInput): AsyncGenerator<Piece> {
  try {
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) yield next.value;
  } catch (error) {
    throw readFailure(name, error);
  }
}
