import { basename } from 'node:path';
import * as z from 'zod';
import { AdaptiveMarketError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import { performanceOptions } from '../../dataseries/overview/compute-overview.js';
import type { SeriesColumn } from '../../dataseries/series-access.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { type Settings, settingsSchema } from '../../model/settings.js';
import { packSnapshot } from '../../model/snapshot/container.js';
import { csvText, SeriesCsv } from '../../node/files/export/csv-text.js';
import { saveModel } from '../../node/files/save-model.js';
import { catalogueOf, checkModel, describeSeries } from '../../report/readings.js';
import { canJudge } from '../../verdict/compute-verdict.js';
import { agentMeasure, blankPanels, type Layout, populationAxes } from '../layout.js';
import type { Command, Download, Hello, Results } from '../protocol.js';
import { withAgents } from './answers.js';
import type { ResolvedOptions } from './dashboard-options.js';
import { keepOwnLayout, OWN_LAYOUT, readOwnLayout } from './own-layout.js';
import { carriedOver, isLayoutName, resolveLayout, savedLayoutOf } from './resolve-layout.js';
import { Session } from './session.js';

const RULES_TESTED = 5000;

function settingsOf(model: Forecaster): Results['settings'] {
  return { settings: { ...model.settings }, genes: model instanceof Model ? model.genes() : [] };
}

/** Awaited with each model that the page makes, before that takes a bar. If it throws, the former model stays. */
export type BeforeReplacing = (model: Forecaster) => Promise<void>;

/** Carries out what the page asks for. No request can name a file. */
export class CommandHandler {
  session: Session;
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    model: Forecaster,
    private readonly options: ResolvedOptions,
    private readonly beforeReplacing?: BeforeReplacing,
  ) {
    const layout = options.layout === undefined ? savedLayoutOf(model) : resolveLayout(options.layout, model);
    this.session = new Session(model, options.bars, layout, options.trials);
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
        return this.replaceModel(this.create(command.settings), command.paused);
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
        return this.arrange(command.layout);
      case 'keepLayout':
        return keepOwnLayout(session.layout);
      case 'save':
        return this.save(model);
    }
  }

  async download(download: Download): Promise<string | Uint8Array> {
    const { model, layout } = this.session;
    if (download.type === 'model') return packSnapshot({ ...model.toDocument(), layout: JSON.stringify(layout) });
    if (download.type === 'report') return this.session.report(this.options);
    const csv = new SeriesCsv(
      model,
      download.series.map(({ name, params }) => ({ name, params }) as SeriesColumn),
      layout.dateFormat,
    );
    return csvText([csv.header, ...csv.rows()]);
  }

  async close(): Promise<void> {
    await Promise.all([this.session.close(), this.saving]);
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
  private async arrange(given: unknown): Promise<Layout> {
    const layout = given === OWN_LAYOUT ? await readOwnLayout() : resolveLayout(given, this.session.model);
    if (isLayoutName(given)) layout.dateFormat = this.session.layout.dateFormat;
    this.session.arrange(layout);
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

  private async replaceModel(model: Forecaster, paused: boolean): Promise<Layout> {
    await this.beforeReplacing?.(model);
    const former = this.session;
    // A model whose verdict could be seen was tried, whether or not it is kept.
    const trials = former.trials + (canJudge(former.model.verdictView) ? 1 : 0);
    const layout = carriedOver(former.layout, former.model, model);
    this.session = new Session(model, this.options.bars, layout, trials);
    this.session.controls.speed = former.controls.speed;
    if (!paused) this.session.controls.run();
    await former.close();
    return layout;
  }

  /** One save at a time, so that an earlier one cannot land on top of a later. */
  private save(model: Forecaster): Promise<void> {
    const { savePath } = this.options;
    if (savePath === undefined) {
      throw new AdaptiveMarketError('DASHBOARD_NO_FILE', 'No file was named to save to. Download the model instead.');
    }
    model.fileNotes.layout = JSON.stringify(this.session.layout);
    const saved = this.saving.then(() => saveModel(model, savePath));
    this.saving = saved.catch(() => {});
    return saved;
  }
}
