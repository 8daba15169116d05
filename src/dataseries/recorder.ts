import { Recording, type RecordingState } from './recording.js';
import type { Reader, Reading, SeriesContext } from './series-definition.js';
import type { SeriesChoice } from './series-index.js';

interface Job {
  readonly recording: Recording;
  readonly read: Reader;
  readonly needsGeneEvaluations: boolean;
  /** 0 for a job that came from a snapshot and has not been subscribed to since. */
  holders: number;
  /** The newest bar's reading while it is being handed to subscribers, so that it is worked out once. */
  fresh?: Reading;
}

/** Records the series that cannot be recomputed, for as long as someone holds them. */
export class Recorder {
  private recordings = new Map<string, Recording>();
  private jobs = new Map<string, Job>();
  private stopGeneTracking: (() => void) | undefined;

  constructor(private readonly context: SeriesContext) {}

  get isIdle(): boolean {
    return this.jobs.size === 0;
  }

  recordingOf({ sourceKey }: SeriesChoice): Recording | undefined {
    return this.recordings.get(sourceKey);
  }

  freshReadingOf({ sourceKey }: SeriesChoice): Reading {
    return this.jobs.get(sourceKey)?.fresh;
  }

  /** Records from the present bar on, until the returned function is called. What was recorded stays. */
  hold(choice: SeriesChoice): () => void {
    const job = this.jobs.get(choice.sourceKey) ?? this.start(choice);
    job.holders++;
    return () => {
      if (--job.holders > 0 || this.jobs.get(choice.sourceKey) !== job) return;
      job.recording.isOn = false;
      this.jobs.delete(choice.sourceKey);
      this.updateGeneTracking();
    };
  }

  /** Records the newest bar, and has its readings at hand until `releaseReadings`. */
  recordBar(onError: (error: unknown) => void): void {
    const { firstBar, lastBar } = this.context.engine;
    for (const job of this.jobs.values()) {
      try {
        job.fresh = job.read(lastBar);
      } catch (error) {
        onError(error);
      }
      job.recording.record(lastBar, job.fresh, firstBar);
    }
    this.updateGeneTracking();
  }

  releaseReadings(): void {
    for (const job of this.jobs.values()) job.fresh = undefined;
  }

  saveState(): RecordingState[] {
    this.dropExpired();
    return [...this.recordings.values()].map((recording) => recording.saveState(this.context.engine.firstBar));
  }

  /** `choose` gives undefined for a series that this model lacks. Its recording is kept, but does not grow. */
  loadState(states: readonly RecordingState[], choose: (state: RecordingState) => SeriesChoice | undefined): void {
    this.recordings = new Map();
    this.jobs = new Map();
    for (const state of states) {
      const choice = choose(state);
      const recording = Recording.fromState(state);
      this.recordings.set(choice?.sourceKey ?? `${state.name} ${state.parameters}`, recording);
      if (choice && state.isOn) this.jobs.set(choice.sourceKey, this.jobFor(choice, recording));
    }
    this.updateGeneTracking();
  }

  private start(choice: SeriesChoice): Job {
    const { name, parameters, definition, sourceKey } = choice;
    const { firstBar, lastBar } = this.context.engine;
    const recording =
      this.recordings.get(sourceKey) ??
      new Recording(name, JSON.stringify(parameters), definition.kind === 'distribution');
    const job = this.jobFor(choice, recording);
    if (lastBar > 0) recording.record(lastBar, job.read(lastBar), firstBar);
    recording.isOn = true;
    this.dropExpired();
    this.recordings.set(sourceKey, recording);
    this.jobs.set(sourceKey, job);
    this.updateGeneTracking();
    return job;
  }

  private jobFor({ definition, parameters }: SeriesChoice, recording: Recording): Job {
    const needsGeneEvaluations = definition.needsGeneEvaluations ?? false;
    return { recording, read: definition.open(this.context, parameters), needsGeneEvaluations, holders: 0 };
  }

  private dropExpired(): void {
    for (const [key, { isOn, lastBar }] of this.recordings) {
      if (!isOn && lastBar < this.context.engine.firstBar) this.recordings.delete(key);
    }
  }

  /** Also called after every bar, since there are no genes to track until warm-up has ended. */
  private updateGeneTracking(): void {
    let isNeeded = false;
    for (const job of this.jobs.values()) isNeeded ||= job.needsGeneEvaluations;
    if (isNeeded) {
      this.stopGeneTracking ??= this.context.engine.genes?.trackEvaluations();
    } else {
      this.stopGeneTracking?.();
      this.stopGeneTracking = undefined;
    }
  }
}
