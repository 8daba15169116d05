import { expect, it } from 'vitest';
import { batchFrom } from '../../src/cli/batch-options.js';
import { resolveLayout } from '../../src/dashboard/server/resolve-layout.js';
import { Model } from '../../src/index.js';
import { loadModel } from '../../src/node.js';
import { batchFolder } from '../support/batch-rig.js';

it('takes or explains a list that PowerShell has split', async () => {
  expect((await batchFrom(['*.csv'], { grid: ['population.size=50 60'] })).grid).toEqual({
    'population.size': [50, 60],
  });
  await expect(batchFrom(['*.csv', 'consensus'], { grid: ['preset=classic'] })).rejects.toThrow(
    '--grid "preset=classic,consensus"',
  );
});

const LAYOUT = {
  version: 1,
  panels: {
    chart: { type: 'charts', charts: [{ series: [{ name: 'forecast.price' }, { name: 'security.price' }] }] },
    list: { type: 'values', series: [{ name: 'forecast.price', params: {} }] },
    closed: { type: 'values', series: [{ name: 'market.price' }] },
  },
  dock: [{ size: 1, tabs: ['chart', 'list'] }],
};

it("takes a layout among the guide's arguments as the style, whose series it exports", async () => {
  const { run, write, cells, path } = batchFolder();
  write('style.json', JSON.stringify(LAYOUT));
  expect(await run('/C quotes/a.csv small.json style.json /E:out.csv /SaveAtEnd')).toMatchObject({ code: 0 });
  expect(cells('out.csv')[0].slice(7)).toEqual(['forecast.price', 'security.price']);
  expect(JSON.parse((await loadModel(path('a_0.model'))).fileNotes.layout)).toMatchObject(LAYOUT);
});

it.each(['overview', 'tutorial'])('runs with the %s layout as the dashboard saves it', async (name) => {
  const { run, write } = batchFolder();
  write('style.json', JSON.stringify(resolveLayout(name, new Model())));
  expect(await run('batch quotes/b.csv style.json --config small.json --threads 0')).toMatchObject({ code: 0 });
});

it('lets flags override a style, and refuses a damaged one or two', async () => {
  const { write } = batchFolder();
  const [style, damaged] = [write('style.json', JSON.stringify(LAYOUT)), write('cut.json', '{"version":1,"panels":{')];
  expect(await batchFrom(['q.csv', style], { series: ['all'] })).toMatchObject({ files: ['q.csv'], series: 'all' });
  await expect(batchFrom(['q.csv', damaged], {})).rejects.toMatchObject({ code: 'DASHBOARD_INVALID_LAYOUT' });
  await expect(batchFrom(['q.csv', style, damaged], {})).rejects.toThrow('2 layout files');
});
