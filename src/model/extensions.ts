import * as z from 'zod/mini';
import { optional } from '../core/schema.js';
import { validate } from '../core/validate.js';
import type { UserSeries } from '../dataseries/series-access.js';
import type { UserGene } from '../genome/define-gene.js';

/** Your own genes and series. Each model has its own: there is no global registry. */
export interface Extensions {
  /** From `defineGene`. They are selected unless `genome.genes` turns them off. */
  genes?: readonly UserGene[];
  /** From `defineSeries`. */
  series?: readonly UserSeries[];
}

const extensionsSchema = z.strictObject({
  genes: optional(z.array(z.unknown()).check(z.maxLength(1000))),
  series: optional(z.array(z.unknown())),
});

/** The definitions themselves are checked where they are taken in. */
export function checkExtensions(extensions: Extensions = {}): Extensions {
  validate(extensionsSchema, extensions, { code: 'CONFIG_INVALID', unknownCode: 'CONFIG_UNKNOWN', noun: 'extension' });
  return extensions;
}
