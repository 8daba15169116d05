import { configDefaults, defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // These install the package or drive a browser for long. .ci/run sets the variable.
    exclude: process.env.SLOW_TESTS ? configDefaults.exclude : [...configDefaults.exclude, '**/*.slow.test.ts'],
    setupFiles: ['tests/support/seed-properties.ts'],
    maxWorkers: '100%',
    // Loading the source anew for each file would take a third of the time.
    isolate: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
