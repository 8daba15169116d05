import type { Worker } from 'node:worker_threads';
import type { Bar } from '../../core/bar.js';
import type { AgentEngine } from '../../engine/agent-engine.js';
import type { Quote } from '../../genome/inputs/market-tapes.js';
import type { EnsembleEngine, HeadStart } from '../../model/ensemble-engine.js';
import { MemberHost } from './member-host.js';
import type { MemberThreadData } from './member-thread.js';
import { MemberVisit } from './member-visit.js';
import { startWatcher, threadDied } from './watcher.js';

/** A move costs some hundreds of bars. So agents that were called back stay until unread for this long, and each time twice as long. */
const FIRST_PATIENCE = 256;
/** A member's signals, simulator and series take about as long as so many agents, or at most this share of its bar. */
const BOOKKEEPING_AGENTS = 200;
const MOST_BOOKKEEPING = 0.09;

interface Traveller {
  readonly member: number;
  readonly engine: AgentEngine;
  readonly host: MemberHost;
  visit?: MemberVisit;
  patience: number;
}

/** How many members the ensemble's own thread can step, beside the bookkeeping of all, in the time that a worker needs. */
function homeCount(members: number, threads: number, agents: number): number {
  const bookkeeping = Math.min(MOST_BOOKKEEPING, BOOKKEEPING_AGENTS / agents);
  const fairShare = members / threads;
  return Math.max(0, Math.round((fairShare - members * bookkeeping) / (1 - bookkeeping)));
}

/**
 * Spreads an ensemble's members over threads. The agents of the later members move to workers, which start on a bar while
 * the ensemble's thread steps the earlier members. All else of a member stays, and reading its agents calls them back.
 */
export class EnsembleThreads implements HeadStart {
  private readonly hosts: MemberHost[];
  private readonly travellers: Traveller[];
  /** So many of the members that stay at home have a worker's help. */
  private helped = 0;
  private readonly watcher: Worker | undefined;

  constructor(
    private readonly ensemble: EnsembleEngine,
    private readonly engines: readonly AgentEngine[],
    threads: number,
    file: string,
  ) {
    const members = engines.length;
    const first = Math.min(members - 1, Math.max(1, homeCount(members, threads, engines[0].settings.population.size)));
    this.hosts = Array.from({ length: Math.min(threads - 1, members - first) }, () => new MemberHost(members));
    this.travellers = engines.slice(first).map((engine, index) => {
      return { member: first + index, engine, host: this.hosts[index % this.hosts.length], patience: 0 };
    });
    const lines = this.hosts.map(({ line, farPort }) => ({
      buffer: line.buffer,
      helpBuffer: line.help.buffer,
      port: farPort,
    }));
    const workerData: MemberThreadData = { file, members, lines };
    const options = { workerData, transferList: lines.map(({ port }) => port) };
    this.watcher = startWatcher(this, file, options, cutterOf(this.hosts));
  }

  begin(bar: Bar, quote: Quote, volatility: number): void {
    const { hosts, travellers } = this;
    if (hosts[0].line.isCut) {
      this.giveUp();
      return;
    }
    // A worker is sent no names, so the bar that first has them is stepped at home.
    const bringsNames = bar.custom && bar.customNames?.length && this.engines[0].record.customNames.length === 0;
    for (const traveller of travellers) {
      if (bringsNames) traveller.engine.callBack();
      else if (traveller.visit) traveller.visit.renewIfOld();
      else if (traveller.host.line.isReady && traveller.engine.canLeave(traveller.patience)) this.send(traveller);
    }
    this.findHelp();
    for (const host of hosts) host.begin(bar, quote, volatility);
    const given = hosts[0].line.readBar();
    for (const { visit } of travellers) visit?.remember(given);
  }

  stop(): void {
    if (this.ensemble.headStart === this) this.ensemble.headStart = undefined;
    for (const { engine, visit } of this.travellers) if (visit) engine.callBack();
    for (const engine of this.engines.slice(0, this.helped)) this.hosts[0].line.help.withdraw(engine);
    this.helped = 0;
    void this.watcher?.terminate();
  }

  private findHelp(): void {
    const { engines, hosts } = this;
    for (; this.helped < this.travellers[0].member; this.helped++) {
      const host = hosts[this.helped % hosts.length];
      if (!host.line.isReady || !engines[this.helped].start) return;
      host.askHelpFor(this.helped, engines[this.helped]);
    }
  }

  private send(traveller: Traveller): void {
    const { engine, member, host } = traveller;
    traveller.visit = new MemberVisit(engine, member, host, () => {
      traveller.visit = undefined;
      traveller.patience = Math.max(FIRST_PATIENCE, 2 * traveller.patience);
    });
    engine.leave(traveller.visit);
  }

  private giveUp(): void {
    const { inputs } = this.engines[0];
    this.stop();
    inputs.failure ??= threadDied(inputs.bar + 1);
  }
}

function cutterOf(hosts: readonly MemberHost[]): () => void {
  return () => {
    for (const { line } of hosts) line.cut();
  };
}
