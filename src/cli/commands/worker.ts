import { Command } from 'commander';
import { startWorker } from '../../queue/start-worker.js';
import { pluginOption, wholeNumber } from '../settings-options.js';
import { interruption, notify } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market worker --redis redis://queue.example:6379
  adaptive-market worker --redis redis://queue.example:6379 --plugin genes.mjs

A password that the URL lacks is taken from ADAPTIVE_MARKET_REDIS_PASSWORD.
Ctrl-C lets the running models finish. A second one leaves them to another
worker.`;

interface Flags {
  redis: string;
  queue?: string;
  threads?: number;
  lockSeconds?: number;
  plugin?: string[];
}

export function workerCommand(): Command {
  return new Command('worker')
    .description('Run the models of batches that were started with --redis, until stopped.')
    .requiredOption('--redis <url>', 'The server, as redis://[user:password@]host[:port][/database] or rediss://….')
    .option('--queue <name>', 'The queue to take jobs from. Default: batches.')
    .option('--threads <count>', 'Models at a time; 0 for no threads. Default: one for each core.', wholeNumber(0))
    .option('--lock-seconds <count>', 'After so long a silence, its jobs go to another. Default: 30.', wholeNumber(1))
    .addOption(pluginOption())
    .addHelpText('after', EXAMPLES)
    .action(async ({ plugin: plugins, ...options }: Flags) => {
      const worker = await startWorker({ ...options, plugins, onNotice: notify });
      await interruption(() => notify('Waiting for jobs.'));
      notify('Finishing the running models. Interrupt again to leave them to another worker.');
      await worker.close();
    });
}
