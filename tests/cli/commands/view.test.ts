import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { packSnapshot } from '../../../src/model/snapshot/container.js';
import { loadModel } from '../../../src/node.js';
import { commandFolder, eventually, quoteRows, quoteText } from '../../support/command.js';
import { BARS, clientOf, modelAt } from '../../support/dashboard.js';

async function view(folder, line) {
  const running = folder.start(`view ${line}`);
  await eventually(() => expect(running.stdout).toMatch(/\n$/));
  return { ...running, ...clientOf(running.stdout.trim()) };
}

test('runs a quote file, saves only when asked, and leaves a model that update can go on with', async () => {
  const folder = commandFolder();
  folder.write('q.csv', quoteText(BARS.slice(0, 300)));
  const { status, command, child, ended } = await view(folder, 'q.csv --config small.json --save q.model');
  await eventually(async () => expect((await status()).state).toBe('finished'));
  expect(folder.list()).not.toContain('q.model');
  await command({ type: 'save' });
  child.kill('SIGINT');
  expect(await ended).toBe(0);
  expect(folder.list()).toEqual(['q.csv', 'q.model', 'small.json']);
  folder.write('q.csv', quoteText(BARS));
  expect(JSON.parse(folder.run('update q.model --json').stdout).forecast).toBe(modelAt(400).latest.forecast);
});

test('a saved or downloaded model keeps its layout, through an update too, unless another is named', async () => {
  const folder = commandFolder();
  const layoutOf = async (line) => (await (await view(folder, line)).command({ type: 'hello' })).layout;
  folder.write('q.csv', quoteText(BARS.slice(0, 300)));
  const { command, post, child, ended } = await view(folder, 'q.csv --config small.json --save q.model');
  const mine = { version: 1, dateFormat: 'us', panels: { only: { type: 'log' } }, dock: [{ size: 1, tabs: ['only'] }] };
  await command({ type: 'layout', layout: mine });
  await command({ type: 'save' });
  folder.write('copy.model', Buffer.from(await (await post('download', { type: 'model' })).arrayBuffer()));
  child.kill('SIGINT');
  await ended;
  folder.write('q.csv', quoteText(BARS));
  folder.run('update q.model');
  expect((await loadModel(folder.path('q.model'))).barCount).toBe(400);
  expect(await layoutOf('q.model')).toMatchObject(mine);
  expect(await layoutOf('copy.model')).toMatchObject(mine);
  expect((await layoutOf('q.model --layout tutorial')).panels).toHaveProperty('breeding');
});

test('a layout from a later release keeps no model from opening', async () => {
  const folder = commandFolder();
  folder.write('q.model', packSnapshot({ ...modelAt(150).toDocument(), layout: '{"version":2}' }));
  expect(folder.run('view q.model', { timeout: 60_000 }).stderr).toMatch(/Name another.*DASHBOARD_INVALID_LAYOUT/s);
  expect(await (await view(folder, 'q.model --layout overview')).status()).toMatchObject({ lastBar: 150 });
});

test('shows a saved model, and reads quotes for it only if they are named', async () => {
  const folder = commandFolder();
  folder.write('q.csv', quoteText(BARS.slice(0, 300)));
  folder.run('run q.csv --config small.json --save q.model');
  folder.write('q.csv', quoteText(BARS));
  expect(await (await view(folder, 'q.model')).status()).toMatchObject({ state: 'finished', lastBar: 300 });
  const { status } = await view(folder, 'q.model q.csv');
  await eventually(async () =>
    expect(await status()).toMatchObject({ lastBar: 400, forecast: modelAt(400).latest.forecast }),
  );
  expect((await loadModel(folder.path('q.model'))).barCount).toBe(300);
});

test.each(['q.csv --config small.json', 'q.model q.csv'])(
  'view %s --follow takes each added bar once',
  async (line) => {
    const folder = commandFolder();
    folder.write('q.csv', quoteText(BARS.slice(0, 200)));
    folder.run('run q.csv --config small.json --save q.model');
    folder.write('q.csv', quoteText(BARS.slice(0, 300)));
    const { status, child, ended } = await view(folder, `${line} --follow`);
    await eventually(async () => expect(await status()).toMatchObject({ state: 'running', lastBar: 300 }));
    appendFileSync(folder.path('q.csv'), quoteRows(BARS.slice(300)));
    await eventually(async () =>
      expect(await status()).toMatchObject({ lastBar: 400, forecast: modelAt(400).latest.forecast }),
    );
    child.kill('SIGINT');
    expect(await ended).toBe(0);
  },
);

test('--follow refuses a saved model without its quotes, or with revised ones', () => {
  const folder = commandFolder();
  folder.write('q.csv', quoteText(BARS.slice(0, 200)));
  folder.run('run q.csv --config small.json --save q.model');
  folder.write('q.csv', quoteText(BARS.with(100, { ...BARS[100], close: BARS[100].low })));
  const errorOf = (line) => folder.run(line, { timeout: 60_000 }).stderr;
  expect(errorOf('view q.model --follow')).toContain('[USAGE_NO_QUOTES]');
  expect(errorOf('view q.model q.csv --follow')).toContain('[UPDATE_PRICES_REVISED]');
});

test.each([
  ['view q.csv --layout small.json', 'DASHBOARD_INVALID_LAYOUT'],
  ['view q.csv --save q.csv', 'USAGE_SAVE'],
  ['view q.csv q.csv', 'USAGE_INVALID_OPTION'],
  ['run q.csv --report q.csv', 'USAGE_REPORT'],
  ['run q.csv --report out --save out', 'USAGE_REPORT'],
  ['run q.csv --report absent/out.html', 'FILE_UNWRITABLE'],
])('%s is refused with %s, and no file changes', (line, code) => {
  const folder = commandFolder();
  folder.write('q.csv', quoteText(BARS));
  expect(folder.run(line, { timeout: 60_000 }).stderr).toContain(`[${code}]`);
  expect([folder.list(), folder.read('q.csv')]).toEqual([['q.csv', 'small.json'], quoteText(BARS)]);
});

test('--report writes the page of a run and of a batch, over an earlier page', () => {
  const folder = commandFolder();
  folder.write('q.csv', quoteText(BARS));
  folder.run('run q.csv --config small.json --report out.html');
  expect(folder.read('out.html')).toMatch(/<h1>q\.csv<\/h1>.*Equity beside the rivals/s);
  folder.run('batch q.csv --config small.json --runs 3 --threads 0 --report out.html');
  expect(folder.read('out.html')).toMatch(/3 models.*The spread across seeds/s);
});

test.each([
  ['module', "import { Model } from 'adaptive-market'; import { serveDashboard } from 'adaptive-market/node';"],
  [
    'commonjs',
    "const { Model } = require('adaptive-market'); const { serveDashboard } = require('adaptive-market/node');",
  ],
])('the built package finds its page as %s, from any folder, and lets the process end', (type, imports) => {
  const script = `${imports}
    process.chdir(${JSON.stringify(commandFolder().path('.'))});
    serveDashboard(new Model()).then(async (dashboard) => {
      console.log((await (await fetch(dashboard.url + 'app.js')).text()).includes('Run to bar'));
      await dashboard.close();
    });`;
  const cwd = fileURLToPath(new URL('../../..', import.meta.url));
  const result = spawnSync(process.execPath, [`--input-type=${type}`, '-e', script], {
    cwd,
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(result).toMatchObject({ stdout: 'true\n', stderr: '', status: 0 });
});

test('exports each bar while it runs, starts again for a new model, and writes over nothing else', async () => {
  const folder = commandFolder();
  const quotes = quoteText(BARS.slice(0, 60));
  folder.write('q.csv', quotes);
  folder.write('other.csv', quotes);
  expect(folder.run('view q.csv --export other.csv', { timeout: 60_000 }).stderr).toContain('USAGE_EXPORT');
  expect(readFileSync(folder.path('other.csv'), 'utf8')).toBe(quotes);

  const line = 'q.csv --config small.json --paused --export out.csv --series forecast.price';
  const { command, child, ended } = await view(folder, line);
  const rows = () => readFileSync(folder.path('out.csv'), 'utf8').trim().split('\n').slice(1);
  const expectRowsOf = (model) =>
    eventually(() => {
      expect(rows()).toHaveLength(model.barCount);
      expect(Number(rows().at(-1).split(',')[3])).toBe(model.latest.forecast);
    });
  await command({ type: 'run', untilBar: 40 });
  await expectRowsOf(modelAt(40));
  const other = modelAt(60, { seed: 8 });
  await command({ type: 'create', settings: other.settings, paused: false });
  await expectRowsOf(other);
  child.kill('SIGINT');
  expect(await ended).toBe(0);
});

test('the page switches the export off and on again', async () => {
  const folder = commandFolder();
  folder.write('q.csv', quoteText(BARS));
  const { command, status } = await view(folder, 'q.csv --config small.json --paused --export out.csv');
  for (const [untilBar, isOn] of [
    [3, false],
    [6, true],
    [8, false],
  ]) {
    await command({ type: 'run', untilBar });
    await eventually(async () => expect((await status()).lastBar).toBe(untilBar));
    await command({ type: 'export', isOn });
    expect((await status()).liveExport).toEqual({ name: 'out.csv', isOn });
  }
  expect(folder.read('out.csv').match(/^\w+/gm)).toEqual(['Bar', '1', '2', '3', '7', '8']);
});

test('the page and the reports carry what the terminal warns of', async () => {
  const folder = commandFolder();
  const halved = ({ open, high, low, close, ...rest }) => ({
    ...rest,
    open: open / 2,
    high: high / 2,
    low: low / 2,
    close: close / 2,
  });
  folder.write('q.csv', quoteText([...BARS.slice(0, 200), ...BARS.slice(200).map(halved)]));
  const { status } = await view(folder, 'q.csv --config small.json --paused');
  expect((await status()).warnings).toEqual([expect.stringContaining('split')]);
  folder.run('run q.csv --config small.json --report out.html');
  expect(folder.read('out.html')).toMatch(/Read this first.*2-for-1/);
  folder.run('demo --config small.json --report out.html');
  expect(folder.read('out.html')).toMatch(/Read this first.*generated series/);
});
