import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Bar } from '../../core/bar.js';
import type { AgentEngine } from '../../engine/agent-engine.js';
import type { Luggage } from '../../engine/guest-engine.js';
import type { Quote } from '../../genome/inputs/market-tapes.js';
import { MemberLine, Request } from './member-line.js';
import type { MemberMessage } from './member-thread.js';

/** The ensemble's side of one worker, which steps the engines of some members as its guests. */
export class MemberHost {
  readonly line: MemberLine;
  /** For the worker. */
  readonly farPort: MessagePort;
  private readonly port: MessagePort;
  /** Their numbers, in the order in which they are stepped. */
  private guests: number[] = [];

  constructor(members: number) {
    this.line = new MemberLine(members);
    ({ port1: this.port, port2: this.farPort } = new MessageChannel());
  }

  /** Starts all guests on a bar. */
  begin(bar: Bar, quote: Quote, volatility: number): void {
    const { line, guests } = this;
    line.awaitAnswers();
    line.writeBar(bar, quote, volatility);
    if (guests.length > 0) line.ask(Request.Step, guests.length);
  }

  /** A guest's results for the bar that was begun; undefined if the worker has died. */
  awaitRow(member: number): Float64Array | undefined {
    const { line, guests } = this;
    return line.awaitAnswers(guests.length - 1 - guests.indexOf(member)) ? line.rows[member] : undefined;
  }

  admit(member: number, luggage: Luggage): void {
    if (this.send({ action: 'admit', member, luggage }))
      this.line.help.meet(member, receiveMessageOnPort(this.port)?.message);
    this.guests = [...this.guests, member].sort((one, other) => one - other);
  }

  /** Has the worker help, while it waits, with a member that stays at home. */
  askHelpFor(member: number, engine: AgentEngine): void {
    const memory = this.line.help.offer(member, engine);
    if (memory) this.send({ action: 'help', member, memory });
  }

  /** Undefined if the worker has died. */
  pack(member: number): Luggage | undefined {
    return this.send({ action: 'pack', member }) ? receiveMessageOnPort(this.port)?.message : undefined;
  }

  drop(member: number): void {
    this.send({ action: 'drop', member });
    this.line.help.meet(member, undefined);
    this.guests = this.guests.filter((guest) => guest !== member);
  }

  /** Returns once it is acted on, so that a later `awaitRow` counts only answers to a bar. */
  private send(message: MemberMessage): boolean {
    const { line, port } = this;
    if (!line.awaitAnswers()) return false;
    port.postMessage(message);
    line.ask(Request.Message, 1);
    return line.awaitAnswers();
  }
}
