export const PRESET_NAMES = ['classic', 'consensus'] as const;

/** Each preset is ordinary settings, laid over the schema's defaults and under the user's own. */
export const PRESETS: Record<(typeof PRESET_NAMES)[number], object> = {
  classic: {},
  consensus: {
    population: { priceBand: 1 },
    evolution: { fitness: 'skill', minAge: 200, parentShare: 0.1, mutationProbability: 0.4, randomShare: 0.3 },
    forecast: { source: 'consensus' },
  },
};
