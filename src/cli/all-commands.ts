import type { Commands } from './program.js';

/** Each is loaded only when it is run or listed. */
export const ALL_COMMANDS: Commands = {
  run: async () => (await import('./commands/run.js')).runCommand(),
  portfolio: async () => (await import('./commands/portfolio.js')).portfolioCommand(),
  update: async () => (await import('./commands/update.js')).updateCommand(),
  view: async () => (await import('./commands/view.js')).viewCommand(),
  batch: async () => (await import('./commands/batch.js')).batchCommand(),
  worker: async () => (await import('./commands/worker.js')).workerCommand(),
  demo: async () => (await import('./commands/demo.js')).demoCommand(),
  init: async () => (await import('./commands/init.js')).initCommand(),
  inspect: async () => (await import('./commands/inspect.js')).inspectCommand(),
  series: async () => (await import('./commands/series.js')).seriesCommand(),
};
