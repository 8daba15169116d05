import { basename } from 'node:path';
import * as z from 'zod';
import { AdaptiveMarketError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import { performanceOptions } from '../../dataseries/overview/compute-overview.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { type Settings, settingsSchema } from '../../model/settings.js';
import { packSnapshot } from '../../model/snapshot/container.js';
import { priceJumpWarnings } from '../../report/price-jumps.js';
import { catalogueOf, checkModel, describeSeries } from '../../report/readings.js';
import { canJudge } from '../../verdict/compute-verdict.js';
import { agentMeasure, blankPanels, type Layout, populationAxes } from '../layout.js';
import type { Command, Download, Hello, Query, Results } from '../protocol.js';
import { withAgents } from './answers.js';
import type { ResolvedOptions } from './dashboard-options.js';
import { keepOwnLayout, OWN_LAYOUT, readOwnLayout } from './layout-files.js';
import { ModelSaver } from './model-saver.js';
import { carriedOver, checkLayout, isLayoutName, resolveLayout, savedLayoutOf } from './resolve-layout.js';
import { Session } from './session.js';
import { shownCsv } from './shown-csv.js';

const RULES_TESTED = 5000;

function settingsOf(model: Forecaster): Results['settings'] {
  return { settings: { ...model.settings }, genes: model instanceof Model ? model.genes() : [] };
}

/** What the `view` command adds to a dashboard. */
export interface Host {
  /** The list that goes on growing, in place of the option. */
  warnings?: readonly string[];
  /** Whether the model was opened from the file that Save writes. */
  ownsFile?: boolean;
  liveExport?: {
    readonly name: string;
    readonly isOn: boolean;
    switchTo(isOn: boolean): Promise<void>;
    /** Awaited with each model that the page makes, before that takes a bar. If it throws, the former model stays. */
    follow(model: Forecaster): Promise<void>;
  };
}

/** Carries out what the page asks for. No request can name a file. */
export class CommandHandler {
  session: Session;
  private readonly saver: ModelSaver | undefined;
  /** Of the bars that the model came with. */
  private readonly jumps: readonly string[];

  constructor(
    model: Forecaster,
    private readonly options: ResolvedOptions,
    private readonly host: Host,
  ) {
    const layout = options.layout === undefined ? savedLayoutOf(model) : resolveLayout(options.layout, model);
    this.session = new Session(model, options.bars, layout, options.trials);
    this.jumps = priceJumpWarnings(model, host.warnings ?? options.warnings);
    if (options.savePath !== undefined)
      this.saver = new ModelSaver(options.savePath, host.ownsFile ? model : undefined);
  }

  private get warnings(): string[] {
    return [...(this.host.warnings ?? this.options.warnings), ...this.jumps];
  }

  frame(asked: readonly { query: Query; stamp?: number }[], atOnce: boolean): Promise<string> {
    const exported = this.host.liveExport;
    const liveExport = exported && { name: exported.name, isOn: exported.isOn };
    return this.session.frame(asked, atOnce, { warnings: this.warnings, liveExport });
  }

  perform(command: Command): unknown {
    const { session } = this;
    const { model } = session;
    switch (command.type) {
      case 'hello':
        return this.hello();
      case 'run':
        return session.controls.run(command.untilBar);
      case 'pause':
        return session.controls.pause();
      case 'step':
        return session.controls.step();
      case 'speed':
        session.controls.speed = command.speed;
        return undefined;
      case 'settings':
        return settingsOf(model);
      case 'configure':
        return model.configure(command.changes);
      case 'create':
        return this.replaceModel(this.create(command.settings), command.paused, this.layoutOf(command));
      case 'defaults':
        return settingsOf(this.create({ preset: command.preset } as Settings));
      case 'testGenomes':
        return withAgents(model).testGenomes(command.settings, RULES_TESTED);
      case 'checkSeries':
        return describeSeries(model, command.series);
      case 'checkPerformance':
        return model.performance(command.options);
      case 'checkAxes':
        return validate(populationAxes, command.axes, { code: 'DASHBOARD_INVALID_LAYOUT', noun: 'axis field' });
      case 'layout':
        return this.arrange(command);
      case 'keepLayout':
        return keepOwnLayout(this.layoutOf(command));
      case 'save':
        return this.save(this.layoutOf(command), command.replace ?? false);
      case 'export':
        return this.switchExport(command.isOn);
    }
  }

  async download(download: Download): Promise<string | Uint8Array> {
    const { session } = this;
    if (download.type === 'report') return session.report({ title: this.options.title, warnings: this.warnings });
    if (download.type === 'csv') {
      return shownCsv(session.model, download.series, download.dateFormat ?? session.layout.dateFormat);
    }
    const bytes = packSnapshot({ ...session.model.toDocument(), layout: JSON.stringify(this.layoutOf(download)) });
    session.kept = session.mark();
    return bytes;
  }

  async close(): Promise<void> {
    await Promise.all([this.session.close(), this.saver?.turn]);
  }

  private hello(): Hello {
    const { title, savePath, createModel } = this.options;
    return {
      title,
      layout: this.session.layout,
      blankPanels: blankPanels(),
      series: [...catalogueOf(this.session.model).values()],
      agentMeasures: agentMeasure.options,
      performanceSchema: z.toJSONSchema(performanceOptions, { io: 'input' }),
      axesSchema: z.toJSONSchema(populationAxes, { io: 'input' }),
      settingsSchema: z.toJSONSchema(settingsSchema, { io: 'input' }),
      saveName: savePath && basename(savePath),
      canCreate: createModel !== undefined,
    };
  }

  /** A built-in layout has no say in how dates are written. */
  private async arrange({ layout: given, tab, isUndoable }: Extract<Command, { type: 'layout' }>): Promise<Layout> {
    const layout = given === OWN_LAYOUT ? await readOwnLayout() : resolveLayout(given, this.session.model);
    if (isLayoutName(given)) layout.dateFormat = this.session.layoutIn(tab).dateFormat;
    this.session.arrange(layout, tab, isUndoable);
    return layout;
  }

  private create(settings: Settings): Forecaster {
    if (!this.options.createModel) {
      const message = 'This dashboard cannot make a new model. View a quote file, or pass `createModel`.';
      throw new AdaptiveMarketError('DASHBOARD_CANNOT_CREATE', message);
    }
    const model = this.options.createModel(settings);
    checkModel(model, "The dashboard's createModel");
    return model;
  }

  private async replaceModel(model: Forecaster, paused: boolean, shown: Layout): Promise<Layout> {
    await this.host.liveExport?.follow(model);
    const former = this.session;
    // A model whose verdict could be seen was tried, whether or not it is kept.
    const trials = former.trials + (canJudge(former.model.verdictView) ? 1 : 0);
    const layout = carriedOver(shown, former.model, model);
    this.session = new Session(model, this.options.bars, layout, trials);
    this.session.controls.speed = former.controls.speed;
    if (!paused) this.session.controls.run();
    await former.close();
    return layout;
  }

  private layoutOf({ layout }: { layout?: unknown }): Layout {
    return layout === undefined ? this.session.layout : checkLayout(layout);
  }

  private async save(layout: Layout, mayReplace: boolean): Promise<void> {
    if (!this.saver) {
      throw new AdaptiveMarketError('DASHBOARD_NO_FILE', 'No file was named to save to. Download the model instead.');
    }
    const { session } = this;
    const mark = session.mark();
    await this.saver.save(session.model, JSON.stringify(layout), mayReplace);
    session.kept = mark;
  }

  private switchExport(isOn: boolean): Promise<void> {
    if (this.host.liveExport) return this.host.liveExport.switchTo(isOn);
    const message = 'No file was named to export to, and a page cannot name one. Start view with --export FILE.';
    throw new AdaptiveMarketError('DASHBOARD_NO_FILE', message);
  }
}
