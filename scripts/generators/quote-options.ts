import * as z from 'zod';
import { readOptionsSchema } from '../../src/quotes/settings.js';
import { comment, type JsonSchema, sourceFile, typeOf } from './typescript.js';

export function quoteOptionsType(): string {
  const schema = z.toJSONSchema(readOptionsSchema, { io: 'input' }) as JsonSchema;
  return sourceFile('the schema in settings.ts', [
    `${comment('Overrides for the quote reader. An option that has no default is detected when it is left out.')}
    export interface ReadQuotesOptions ${typeOf(schema)}`,
  ]);
}
