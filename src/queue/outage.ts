import { isForbidden, isReply, type RedisServer } from './redis-server.js';

/** A refusal may cost the connection too, and says more than that does for so long. */
const REFUSAL_MILLISECONDS = 5000;

/** Times how long Redis has been failing a batch, and tells when that starts and ends. */
export class Outage {
  private start: number | undefined;
  private refusal: { error: unknown; time: number } | undefined;

  constructor(
    private readonly server: RedisServer,
    private readonly mostSeconds: number,
    private readonly onNotice?: (message: string) => void,
  ) {}

  /** Throws once it is time to give up. */
  note(error: unknown): void {
    const { server, mostSeconds } = this;
    const now = performance.now();
    if (isForbidden(error)) throw server.failure(error);
    if (isReply(error)) this.refusal = { error, time: now };
    const reason = this.refusal && now - this.refusal.time < REFUSAL_MILLISECONDS ? this.refusal.error : error;
    if (this.start === undefined) {
      this.start = now;
      this.onNotice?.(`${server.name} failed (${server.describe(reason)}). Trying for ${mostSeconds} seconds.`);
    }
    if (now - this.start >= 1000 * mostSeconds) throw server.failure(reason);
  }

  end(): void {
    if (this.start !== undefined) this.onNotice?.(`${this.server.name} is back.`);
    this.start = undefined;
  }
}
