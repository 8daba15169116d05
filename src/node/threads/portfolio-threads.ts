import { IN_THIS_THREAD, type TaskRunner, type Tasks } from '../../core/kernel/tasks.js';
import type { PortfolioEngine } from '../../engine/portfolio/portfolio-engine.js';
import { Crew } from './crew.js';
import { threadDied } from './watcher.js';

/** Spreads a portfolio's rules over threads by security, and the sums over their track record by row. */
export class PortfolioThreads implements TaskRunner {
  private crew: Crew | undefined;
  private isStopped = false;

  constructor(
    private readonly engine: PortfolioEngine,
    readonly threads: number,
    private readonly file: string,
  ) {}

  begin({ kind, address, count }: Tasks): void {
    const { started } = this.engine;
    if (this.isStopped || !started) return;
    this.crew ??= new Crew(started.evolution.population, this.threads, this.file);
    this.crew.post(kind, address, count);
  }

  finish(tasks: Tasks): void {
    if (this.crew?.complete()) return;
    const { clock } = this.engine;
    if (this.crew) clock.failure ??= threadDied(clock.bar);
    this.stop();
    IN_THIS_THREAD.finish(tasks);
  }

  /** Between rounds only. */
  stop(): void {
    if (this.engine.runner === this) this.engine.runner = IN_THIS_THREAD;
    this.isStopped = true;
    this.crew?.dismiss();
    this.crew = undefined;
  }
}
