import * as z from 'zod/mini';
import { AdaptiveMarketError, damaged } from '../core/errors.js';
import { group, integer, withDefault } from '../core/schema.js';
import { validate } from '../core/validate.js';
import type { UserSeries } from '../dataseries/series-access.js';
import { BarCycle, type StepResult } from './bar-cycle.js';
import { EnsembleEngine, type MemberFilter, memberFilterSettings } from './ensemble-engine.js';
import { checkExtensions, type Extensions } from './extensions.js';
import { Forecaster } from './forecaster.js';
import { Model } from './model.js';
import { mergeSettings, resolveSettings, type Settings, savedSettings } from './settings.js';
import { ownCopy } from './snapshot/container.js';
import { type EnsembleDocument, readDocument, rebuild, wrongKind } from './snapshot/document.js';

/** In all runs together. At 3 kB each, they take about 30 GB. */
const MOST_AGENTS = 10_000_000;

/** The settings of every member, and those of the ensemble itself. Every field is optional. */
export interface EnsembleSettings extends Settings {
  /** The number of members, up to 1,000, with up to ten million agents in all. Their seeds are `seed`, `seed` + 1 and so on. Default: 5. Fixed once the ensemble is made. */
  runs?: number;
  /** Keeps members whose recent forecasts have been poor out of the vote. */
  memberFilter?: {
    /** Whether the filter applies. Default: false. */
    enabled?: boolean;
    /** The least directional accuracy at which a member votes, as a fraction. Default: 0.5. */
    threshold?: number;
    /** The trailing bars over which accuracy is measured. Until there are so many, all members vote. Default: 250. */
    bars?: number;
  };
}

/** What a bar led to in an ensemble. */
export interface EnsembleResult extends StepResult {
  /** The share of the voters that forecast the ensemble's direction; undefined while there are none. */
  agreement: number | undefined;
  /** How many members voted. With none, the forecast is the last close. */
  voters: number;
}

/** A model in an ensemble. It can be read and subscribed to, and only the ensemble moves it. */
export type EnsembleMember = Omit<Model, 'step' | 'run' | 'configure'>;

const ownSettings = z.looseObject({
  runs: withDefault(integer({ min: 1, max: 1000 }), 5),
  memberFilter: group(memberFilterSettings),
});

function splitSettings(settings: unknown): { runs: number; memberFilter: MemberFilter; shared: Settings } {
  const subject = { code: 'CONFIG_INVALID', unknownCode: 'CONFIG_UNKNOWN', noun: 'setting' } as const;
  const { runs, memberFilter, ...shared } = validate(ownSettings, settings, subject);
  return { runs, memberFilter: Object.freeze(memberFilter), shared };
}

function votingSeries({ agreement, voterCount }: EnsembleEngine): UserSeries[] {
  return [
    {
      name: 'ensemble.agreement',
      unit: 'fraction',
      description: "The share of the voting members that forecast the ensemble's direction.",
      compute: ({ bar }) => agreement.at(bar),
    },
    {
      name: 'ensemble.voters',
      unit: 'count',
      description: 'The members that voted.',
      compute: ({ bar }) => voterCount.at(bar),
    },
  ];
}

/**
 * Several models that differ only in their seeds, stepped as one. Its forecast is the median of theirs, and it has its
 * own signals, simulator, series and verdict. Series about agents, orders and genes are read from its members.
 */
export class Ensemble extends Forecaster<EnsembleResult> {
  /** @internal */
  declare readonly cycle: BarCycle<EnsembleEngine>;
  readonly #models: readonly Model[];

  /** Throws a `CONFIG_…` error for a setting that is unknown or out of range. */
  constructor(settings: EnsembleSettings = {}, extensions?: Extensions) {
    const { series = [] } = checkExtensions(extensions);
    const { runs, memberFilter, shared } = splitSettings(settings);
    const resolved = resolveSettings(shared);
    if (runs * resolved.population.size > MOST_AGENTS)
      throw new AdaptiveMarketError(
        'CONFIG_INVALID',
        `${runs} runs with a population.size of ${resolved.population.size} are more than ${MOST_AGENTS} agents. Lower one of the two.`,
      );
    const models = Array.from(
      { length: runs },
      (_, run) => new Model({ ...resolved, seed: resolved.seed + run }, extensions),
    );
    const engine = new EnsembleEngine(
      models.map(({ cycle }) => cycle),
      memberFilter,
    );
    super(new BarCycle(resolved, engine, [...votingSeries(engine), ...series]));
    for (const { cycle } of models) cycle.isMember = true;
    this.#models = Object.freeze(models);
  }

  /** An ensemble that goes on exactly as the one that gave the snapshot. Pass the genes and series that it was made with. */
  static restore(snapshot: Uint8Array | ArrayBuffer, extensions?: Extensions): Ensemble {
    const document = readDocument(ownCopy(snapshot));
    if (document.kind !== 'ensemble') throw wrongKind(document);
    return Ensemble.fromDocument(document, extensions);
  }

  /** @internal */
  static fromDocument(document: EnsembleDocument, given?: Extensions): Ensemble {
    return rebuild(document, given, (extensions) => {
      const { settings, memberFilter, members, pipeline: state } = document;
      if (members.some(({ pipeline }) => pipeline.history.lastBar !== state.history.lastBar))
        throw damaged('its members are at different bars');
      const saved = savedSettings(settings);
      const ensemble = new Ensemble(
        { ...Model.settingsToLoadWith(saved), memberFilter, runs: members.length },
        extensions,
      );
      const { cycle } = ensemble;
      const { engine } = cycle;
      for (const [run, model] of ensemble.#models.entries())
        model.load(savedSettings({ ...saved, seed: model.seed }), members[run]);
      cycle.loadState(saved, state, () => {
        engine.record.expectCustomInputs(ensemble.#models[0].cycle.engine.record.custom.length);
        engine.useFilter(engine.filter);
      });
      return ensemble;
    });
  }

  /** The members, in the order of their seeds. For one that you can step, restore its snapshot. */
  get members(): readonly EnsembleMember[] {
    return this.#models;
  }

  /** The filter on members that is in force. Frozen: use `configure` to change it. */
  get memberFilter(): Readonly<Required<NonNullable<EnsembleSettings['memberFilter']>>> {
    return this.cycle.engine.filter;
  }

  /** Changes the given settings, of the ensemble and all its members, from the next bar on. A refused change changes nothing. */
  override configure(changes: EnsembleSettings): void {
    const { engine, settingsHistory } = this.cycle;
    const before = { runs: this.#models.length, memberFilter: engine.filter };
    const { runs, memberFilter, shared } = splitSettings(mergeSettings(before, changes));
    if (runs !== before.runs) {
      throw new AdaptiveMarketError(
        'CONFIG_FIXED',
        'Setting "runs" cannot change once the ensemble is made. Make a new ensemble with it.',
      );
    }
    super.configure(shared);
    engine.useFilter(memberFilter);
    settingsHistory.record(this.barCount, before, { runs, memberFilter });
  }

  /** @internal */
  toDocument(): EnsembleDocument {
    const pipeline = this.cycle.saveState();
    const members = this.#models.map((model) => model.toDocument());
    return {
      kind: 'ensemble',
      settings: { ...this.settings },
      memberFilter: this.memberFilter,
      genes: members[0].genes,
      pipeline,
      members: members.map(({ pipeline, engine }) => ({ pipeline, engine })),
    };
  }

  /** @internal */
  protected override get marketVolumes() {
    return this.#models.map(({ record }) => record.columns.marketVolume);
  }

  /** @internal */
  protected resultOf(result: StepResult): EnsembleResult {
    const { agreement, voterCount } = this.cycle.engine;
    const voters = voterCount.at(this.barCount) || 0;
    return Object.assign(result, { agreement: voters > 0 ? agreement.at(this.barCount) : undefined, voters });
  }
}
