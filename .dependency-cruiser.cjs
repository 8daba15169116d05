/** The folders of src/, lowest first. Each may import only from those before it. */
const layers = [
  'core',
  'quotes',
  'genome',
  'virtual-market',
  'agents',
  'forecast',
  'engine',
  'signals',
  'simulation',
  'dataseries',
  'verdict',
  'model',
  'report',
  'node',
  'queue',
  'dashboard',
  'cli',
];
const portable = layers.slice(0, layers.indexOf('node'));

module.exports = {
  forbidden: [
    ...layers.slice(0, -1).map((layer, index) => ({
      name: `${layer}-imports-only-lower-layers`,
      severity: 'error',
      from: { path: `^src/${layer}/` },
      to: { path: `^src/(${layers.slice(index + 1).join('|')})/` },
    })),
    {
      name: 'market-knows-no-genomes',
      severity: 'error',
      from: { path: '^src/virtual-market/' },
      to: { path: '^src/genome/' },
    },
    {
      name: 'main-entry-runs-in-a-browser',
      severity: 'error',
      from: { path: `^src/(index\\.ts|(${portable.join('|')})/)` },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true },
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
