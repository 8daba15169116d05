import type { Bar } from '../../core/bar.js';
import type { Absence, AgentEngine, EngineState } from '../../engine/agent-engine.js';
import { GuestEngine, type Luggage, luggageOf } from '../../engine/guest-engine.js';
import { ENGINE_COLUMNS } from '../../forecast/engine-view.js';
import type { MemberHost } from './member-host.js';

/** So many bars are kept, at most, to be taken again should the worker die. */
const MOST_KEPT_BARS = 8192;

/** The stay of one member's agents in a worker. */
export class MemberVisit implements Absence {
  /** The agents as they last were seen, and the bars that the worker has been given since. */
  private luggage: Luggage;
  private barsSince: { bar: Bar; volatility: number }[] = [];
  private readonly columns;

  constructor(
    private readonly engine: AgentEngine,
    private readonly member: number,
    private readonly host: MemberHost,
    private readonly onEnd: () => void,
  ) {
    this.columns = ENGINE_COLUMNS.map((name) => engine.record.columns[name]);
    this.luggage = luggageOf(engine);
    host.admit(member, this.luggage);
  }

  /** Comes between bars. */
  renewIfOld(): void {
    if (this.barsSince.length >= MOST_KEPT_BARS) this.state();
  }

  remember(given: { bar: Bar; volatility: number }): void {
    this.barsSince.push(given);
  }

  recordBar(): boolean {
    const row = this.host.awaitRow(this.member);
    for (let index = 0; row && index < row.length; index++) this.columns[index].set(row[index]);
    return row !== undefined;
  }

  state(): EngineState {
    // The worker is a bar ahead while the ensemble steps the members before this one.
    const taken = this.engine.inputs.bar - this.luggage.state.inputs.bar;
    if (taken > 0) {
      const packed = taken === this.barsSince.length ? this.host.pack(this.member) : undefined;
      this.luggage = packed ?? this.takeAgain(taken);
      this.barsSince = this.barsSince.slice(taken);
    }
    return this.luggage.state;
  }

  end(): void {
    this.host.drop(this.member);
    this.onEnd();
  }

  private takeAgain(bars: number): Luggage {
    const guest = new GuestEngine(this.luggage);
    for (const { bar, volatility } of this.barsSince.slice(0, bars)) guest.step(bar, volatility);
    return luggageOf(guest.engine);
  }
}
