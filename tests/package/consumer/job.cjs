/** The main job, given the three entry points as one module system loads them. It gives what it found. */
module.exports = async ({ AdaptiveMarketError, Model }, node, queue) => {
  const settings = await node.readSettings('settings.json');
  const { bars } = await node.readQuotes('spy.csv');
  const model = new Model(settings);
  await model.run(bars.slice(0, -1));
  await node.saveModel(model, 'job.model');
  const resumed = await node.loadModel('job.model');

  const threaded = new Model(settings);
  const endThreads = node.useThreads(threaded, 2);
  await threaded.run(bars);
  endThreads();

  const batch = await node.runBatch({ files: 'spy.csv', settings, runs: 2 }, { threads: 2 });

  const dashboard = await node.serveDashboard(model);
  const served = {};
  for (const file of ['', 'app.js', 'app.css', 'licences.txt'])
    served[file] = (await fetch(dashboard.url + file)).status;
  await dashboard.close();

  const refusal = await node.readQuotes('missing.csv').catch((error) => error);
  return {
    forecasts: {
      stepped: model.step(bars.at(-1)).forecast,
      resumed: resumed.step(bars.at(-1)).forecast,
      threaded: threaded.latest.forecast,
      batch: batch.rows[0].values['forecast.price'],
    },
    batchRows: batch.rows.length,
    served,
    report: node.renderReport(model, { title: 'My report' }),
    classesAreShared: resumed instanceof Model && refusal instanceof AdaptiveMarketError,
    queueExports: Object.keys(queue).sort(),
  };
};
