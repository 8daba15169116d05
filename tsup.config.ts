import { build } from 'esbuild';
import { defineConfig } from 'tsup';
import { buildApp } from './scripts/build-app.js';
import { keepConstants } from './scripts/keep-constants.js';

const libraries = {
  index: 'src/index.ts',
  node: 'src/node.ts',
  quotes: 'src/quotes/index.ts',
  queue: 'src/queue/index.ts',
};

const withConstants = { name: 'keep-constants', renderChunk: (code: string) => ({ code: keepConstants(code) }) };

/** Jest runs CommonJS where there is no `import()`. What is loaded late by name is required there. */
const requireLate = {
  name: 'require-late',
  renderChunk(this: { format: string }, code: string) {
    if (this.format === 'cjs') return { code: code.replace(/await import\(("[^"]+")\)/g, 'require($1)') };
  },
};

/** They are built apart. As entries they would split the engine over chunks, and a constant from another chunk is not folded. */
const buildThreads = () =>
  build({
    entryPoints: [
      'src/node/threads/model-thread.ts',
      'src/node/threads/member-thread.ts',
      'src/dashboard/server/verdict-thread.ts',
    ],
    entryNames: '[name]',
    outdir: 'dist',
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
  });

export default defineConfig({
  entry: {
    ...libraries,
    cli: 'src/cli/main.ts',
    'batch-thread': 'src/node/batches/batch-thread.ts',
  },
  // `npm run lint` checks the types.
  dts: { entry: libraries, compilerOptions: { noCheck: true } },
  format: ['esm', 'cjs'],
  target: 'node20',
  // Shared chunks keep `instanceof` true across entry points, in CJS too.
  splitting: true,
  // Rollup then writes the CJS, and keeps `import()`. Otherwise it becomes `require()`, which cannot load a plug-in's URL.
  // It also drops bare imports of chunks, of which a user's bundler would warn.
  treeshake: { moduleSideEffects: false },
  shims: true,
  inject: ['src/core/web-globals.ts'],
  plugins: [withConstants, requireLate],
  clean: true,
  async onSuccess() {
    await Promise.all([buildApp(), buildThreads()]);
  },
});
