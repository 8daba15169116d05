import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import { suggestNearest } from '../../core/nearest-match.js';
import { optional, withDefault } from '../../core/schema.js';
import { showValue } from '../../core/validate.js';
import type { GeneCounts, GeneView } from '../../forecast/engine-view.js';
import { live } from '../series-definition.js';

const gene = optional(z.string(), "The gene's name. Left out, every gene counts.");

function indexOfGene(name: string, names: readonly string[]): number {
  const index = names.indexOf(name);
  if (index >= 0) return index;
  throw new AdaptiveMarketError(
    'SERIES_INVALID_PARAMETER',
    `Unknown gene ${showValue(name)} in a genes series.${suggestNearest(name, names)}`,
  );
}

function geneSeries(
  description: string,
  field: keyof GeneCounts,
  countsOf: (genes: GeneView) => GeneCounts | undefined,
) {
  const whole = field === 'total' ? 'the count for all genes' : 'the population';
  const relative = withDefault(z.boolean(), false, `Whether to give a fraction of ${whole}.`);
  return live('count', description, { gene, relative }, ({ engine, geneNames }, params) => {
    const known = geneNames ?? engine.genes?.names;
    if (known && params.gene !== undefined) indexOfGene(params.gene, known);
    return () => {
      const { genes, population } = engine;
      const counts = genes && countsOf(genes);
      if (!counts || !population) return Number.NaN;
      const all = field === 'total' ? counts.total.reduce((sum, count) => sum + count, 0) : population.size;
      const count = params.gene === undefined ? all : counts[field][indexOfGene(params.gene, genes.names)];
      return params.relative ? count / all : count;
    };
  });
}

function evaluationSeries(description: string, field: keyof GeneCounts) {
  const series = geneSeries(
    `${description} It is counted only while subscribed, which slows the model.`,
    field,
    (genes) => genes.evaluations(),
  );
  return { ...series, needsGeneEvaluations: true };
}

export const genesSeries = {
  occurrences: geneSeries('How often a gene occurs in all genomes.', 'total', (genes) => genes.occurrences()),
  occurringInGenomes: geneSeries('The genomes in which a gene occurs.', 'genomes', (genes) => genes.occurrences()),
  evaluations: evaluationSeries('How often a gene was evaluated at this bar; a branch not taken is not.', 'total'),
  evaluatedInGenomes: evaluationSeries('The genomes in which a gene was evaluated at this bar.', 'genomes'),
};
