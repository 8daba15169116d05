import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { checkNesting } from '../../core/check-nesting.js';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { printable } from '../../quotes/reading.js';
import { decoderFor } from '../../quotes/text/byte-decoder.js';
import { fileError, refuseAdaptiveModelerFile } from './file-error.js';

/** A kind of JSON file that users write or edit. */
interface JsonFileKind<Content> {
  /** Such as "settings file". */
  noun: string;
  mostMebibytes: number;
  /** The error for a file that is not of this kind. The problem is a sentence without its full stop. */
  invalid(problem: string): AdaptiveMarketError;
  check(content: unknown): Content;
}

const MEBIBYTE = 1024 * 1024;

async function parse(bytes: Buffer, { noun, mostMebibytes, invalid }: JsonFileKind<unknown>): Promise<unknown> {
  if (bytes.length > mostMebibytes * MEBIBYTE)
    throw invalid(`It is larger than ${mostMebibytes} MiB, which no ${noun} is`);
  const text = (await decoderFor(bytes))?.decode(bytes) ?? bytes.toString();
  try {
    return JSON.parse(text);
  } catch (error) {
    throw invalid(
      text.includes('\0') ? 'It is not text' : `It is not valid JSON (${printable(messageOf(error), 200)})`,
    );
  }
}

/** Reads and checks a file. Whatever is wrong with it is told after its path. */
export async function readJsonFile<Content>(path: string, kind: JsonFileKind<Content>): Promise<Content> {
  refuseAdaptiveModelerFile(path);
  const bytes = await buffer(createReadStream(path, { end: kind.mostMebibytes * MEBIBYTE })).catch((error: unknown) =>
    Promise.reject(fileError('read', path, error)),
  );
  try {
    const content = await parse(bytes, kind);
    checkNesting(content, { code: kind.invalid('').code, noun: 'field' });
    return kind.check(content);
  } catch (error) {
    if (!(error instanceof AdaptiveMarketError)) throw error;
    throw new AdaptiveMarketError(error.code, `${path}: ${error.message}`);
  }
}
