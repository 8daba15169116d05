import { defineGene, defineSeries, Ensemble, Model, type Portfolio, type Settings, type Signal } from 'adaptive-market';
import {
  loadModel,
  readQuotes,
  readSettings,
  renderChart,
  renderReport,
  runBatch,
  serveDashboard,
} from 'adaptive-market/node';
import type { QueuedBatchOptions } from 'adaptive-market/queue';

async function main(): Promise<void> {
  const settings: Settings = await readSettings('settings.json');
  const { bars } = await readQuotes('spy.csv', { dateOrder: 'ymd' });
  const model = new Model(settings);
  const { forecast } = await model.run(bars);
  console.log(JSON.stringify({ forecast }));
}

/** Only compiled. */
export async function usesOfTypes(model: Model, queue: QueuedBatchOptions): Promise<unknown[]> {
  const gap = defineGene({
    name: 'gap',
    returns: 'Change',
    args: ['Lag'],
    evaluate: ({ real }, lag) => real.open(lag),
  });
  const scaled = defineSeries({
    name: 'user.scaled',
    params: { by: 2 },
    compute: ({ bar, params }) => bar * params.by,
  });
  const ensemble = new Ensemble({ ...model.settings, runs: 2 }, { genes: [gap], series: [scaled] });
  const accuracy: number | undefined = model.value('forecast.accuracy', { period: { bars: 250 }, movingAverage: 5 });
  const signal: Signal | undefined = model.history('forecast.signal')[0]?.value;
  const bins: number | undefined = model.value('population.ageDistribution')?.histogram.length;

  // @ts-expect-error History keeps no histogram.
  model.history('population.ageDistribution')[0]?.value.histogram;
  // @ts-expect-error A mistyped setting.
  model.configure({ population: { sise: 5 } });
  // @ts-expect-error A mistyped series.
  model.value('simulator.sharpe');
  // @ts-expect-error A parameter of another series.
  model.value('security.price', { slot: 1 });
  // @ts-expect-error The settings in force are frozen.
  model.settings.population.size = 5;
  // @ts-expect-error An internal member.
  model.pipeline;

  return [
    new Blob([model.snapshot()]),
    [accuracy, signal, bins, ensemble.value(scaled, { by: 3 }), queue.redis],
    ensemble.members.map((member) => renderChart(member, 'population.wealth')),
    renderReport(await runBatch({ files: 'spy.csv', settings: model.settings })),
    await runBatch({
      files: 'etfs',
      portfolio: true,
      series: [{ name: 'security.weight', params: { symbol: 'SPY' } }],
    }),
    await serveDashboard(await loadModel('spy.model')),
    (await loadModel<Portfolio>('all.model')).symbols,
  ];
}

void main();
