import { statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Ensemble, Model } from '../../../src/index.js';
import { loadModel } from '../../../src/node.js';
import { dailyBars } from '../../support/bars.js';
import { commandFolder, eventually, quoteText } from '../../support/command.js';
import { areSameBytes, smallSettings, stepAll } from '../../support/snapshots.js';

const bars = dailyBars(200, { momentum: 0.3 });
const SMALL = 'run quotes.csv --config small.json';

function prepared(quotes = bars) {
  const folder = commandFolder();
  folder.write('quotes.csv', quoteText(quotes));
  return folder;
}

describe('run', () => {
  it('says when the forecast is outside the significant range', () => {
    const { stdout } = prepared().run(`${SMALL} --preset consensus --set signals.significantRange.max=0`);
    expect(stdout).toMatch(/^Standing signal +cash; the forecast is outside the significant range$/m);
  });

  it.each([
    ['--set simulator.spread=1.5', 'lost all its wealth'],
    ['--set signals.accuracyFilter={"enabled":true,"source":"consensus"}', 'no forecast will give a signal'],
    ['--runs 2 --export out.csv --series forecast.price population.averageWealth', 'for: population.averageWealth. An'],
  ])('warns of what %s leads to', (flags, warning) => {
    expect(prepared().run(`${SMALL} ${flags}`)).toMatchObject({ status: 0, stderr: expect.stringContaining(warning) });
  });

  it('lets an export replace an earlier export, but neither quotes nor a model', () => {
    const folder = prepared();
    folder.write('other.csv', quoteText(bars));
    folder.write('out.csv', '\uFEFFBar;Date;Time;old\n');
    expect(folder.run(`${SMALL} --save a.model --export out.csv`).status).toBe(0);
    expect(folder.read('out.csv')).toMatch(/^Bar,Date,Time,security.price/);
    for (const name of ['other.csv', 'a.model']) {
      const before = folder.bytes(name);
      expect(folder.run(`${SMALL} --export ${name}`)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('which is not an export'),
      });
      expect(areSameBytes(folder.bytes(name), before)).toBe(true);
    }
  });

  it('prints as JSON what the library gives, and saves and exports it', async () => {
    const folder = prepared();
    const model = new Model(smallSettings({ preset: 'consensus', seed: 3 }));
    const results = stepAll(model, bars);
    const { stdout, stderr, status } = folder.run(
      `${SMALL} --preset consensus --seed 3 --json --save a.model --export out.csv --series forecast.price`,
    );
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout)).toMatchObject({
      bars: 200,
      forecast: model.latest.forecast,
      position: model.latest.position,
      accuracy: model.value('forecast.accuracy'),
      seed: 3,
      verdict: { finding: model.verdict().finding },
    });
    expect(areSameBytes((await loadModel(folder.path('a.model'))).snapshot(), model.snapshot())).toBe(true);
    const rows = bars.map(({ time }, index) =>
      [index + 1, new Date(time).toISOString().slice(0, 10), '00:00:00', results[index].forecast].join(),
    );
    expect(folder.read('out.csv')).toBe(`Bar,Date,Time,forecast.price\n${rows.join('\n')}\n`);
    expect(folder.list()).toEqual(['a.model', 'out.csv', 'quotes.csv', 'small.json']);
  });

  it('reads standard input, starts the simulator early on a short file and says so, and prints the overview', () => {
    const { stdout, stderr } = commandFolder().run('run - --set population.size=60 --overview', {
      input: quoteText(bars),
    });
    expect(stderr).toMatch(/^Note: With only 200 bars, the simulator starts at bar 100 /);
    for (const part of ['Performance from', 'Next forecast', 'Standing signal', 'Directional accuracy', 'buy-and-hold'])
      expect(stdout).toContain(part);
  });

  it('hints at trader in one line, unless a preset was chosen', () => {
    const { run } = prepared();
    expect(run(SMALL).stdout).toMatch(/\n\nThis is the classic preset\..* --preset trader .*investor .*\n$/s);
    expect(run(`${SMALL} --set preset=classic`).stdout).not.toContain('--preset trader');
  });

  it('agrees with the library on a short file under trader, with nothing to explain', () => {
    const model = new Model({ preset: 'trader', seed: 1 });
    stepAll(model, bars);
    const { stdout, stderr } = prepared().run('run quotes.csv --preset trader --seed 1 --json');
    expect(stderr).toBe('');
    expect(JSON.parse(stdout).performance.endWealth).toBe(model.performance().endWealth);
  });

  it('evolves an ensemble with a filter', () => {
    const ensemble = new Ensemble(
      smallSettings({ runs: 3, memberFilter: { enabled: true, bars: 30, threshold: 0.4 } }),
    );
    const { forecast, agreement = null } = stepAll(ensemble, bars)[199];
    const { stdout } = prepared().run(
      `${SMALL} --runs 3 --set memberFilter={"enabled":true,"bars":30,"threshold":0.4} --json`,
    );
    expect(JSON.parse(stdout)).toMatchObject({ runs: 3, forecast, agreement });
  });

  it('names a bar with a negative price and the option that skips it, and leaves an earlier export alone', () => {
    const folder = prepared(bars.with(150, { ...bars[150], low: -2, close: -1 }));
    folder.write('out.csv', 'Bar,Date,Time,earlier');
    const { stderr, status } = folder.run(`${SMALL} --export out.csv --save a.model`);
    expect(status).toBe(1);
    expect(stderr).toMatch(/Bar 151 \(2000-07-31\).*--skip-non-positive/);
    expect([folder.read('out.csv'), ...folder.list()]).toEqual([
      'Bar,Date,Time,earlier',
      'out.csv',
      'quotes.csv',
      'small.json',
    ]);
    expect(JSON.parse(folder.run(`${SMALL} --skip-non-positive --json`).stdout).bars).toBe(199);
  });

  it('writes nothing when it is interrupted', async () => {
    const folder = prepared(dailyBars(20_000));
    const running = folder.start('run quotes.csv --set population.size=500 --save a.model --export out.csv');
    const draft = () => folder.path(folder.list().find((name) => name.endsWith('.tmp')));
    await eventually(() => expect(statSync(draft()).size).toBeGreaterThan(0));
    running.child.kill('SIGINT');
    expect(await running.ended).toBe(130);
    expect([running.stdout, ...folder.list()]).toEqual(['', 'quotes.csv', 'small.json']);
  });

  it.each([
    ['run missing.csv', 1, 'missing.csv'],
    ['run quotes.csv --sed 1', 2, '--seed'],
    ['run quotes.csv --set population.sise=5', 2, '"size"'],
    ['run quotes.csv --set memberFilter.enabled=true', 2, '--runs'],
    ['run quotes.csv --save quotes.csv', 2, 'not a model'],
    ['run quotes.csv --save same --export same', 2, 'both'],
    ['run quotes.csv --save nowhere/a.model', 1, 'no such folder'],
    ['run quotes.csv --export nowhere/out.csv', 1, 'no such folder'],
    ['run quotes.csv --export out.csv --series forecast.prize', 2, '"forecast.price"'],
  ])('answers "%s" with exit code %i and no stack trace', (line, code, advice) => {
    const folder = prepared();
    const { stdout, stderr, status } = folder.run(line);
    expect([status, stdout]).toEqual([code, '']);
    expect(stderr).toContain(advice);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(folder.list()).toEqual(['quotes.csv', 'small.json']);
  });
});

it('does not advise skipping bars of a file of returns', () => {
  const { run, write } = commandFolder();
  const rows = Array.from(
    { length: 28 },
    (_, day) => `2000-02-${String(day + 1).padStart(2, '0')},${Math.sin(2 * day + 1) / 100}\n`,
  );
  write('returns.csv', `Date,Close\n${rows.join('')}`);
  const { status, stderr } = run('run returns.csv --config small.json');
  expect([status, stderr]).toEqual([1, expect.stringContaining('QUOTE_NOT_PRICES')]);
  expect(stderr).not.toContain('--skip-non-positive');
});

describe('demo', () => {
  it('says that its series is generated, and gives what run gives on the file that it writes', () => {
    const { run } = commandFolder();
    const flags = '--config small.json --json';
    const demo = run(`demo ${flags}`);
    expect(demo.stderr).toContain('generated series');
    expect(run('demo --write-quotes demo.csv').stdout).toContain('generated series');
    expect(JSON.parse(demo.stdout)).toEqual({
      ...JSON.parse(run(`run demo.csv --preset trader ${flags}`).stdout),
      generated: true,
    });
  });
});

describe('demo --portfolio', () => {
  it('finds the planted trend and gives orders, as portfolio does on the file that it writes', () => {
    const { run } = commandFolder();
    const demo = run('demo --portfolio --seed 3 --json');
    expect(demo.stderr).toContain('quotes are generated');
    const { generated, ...answer } = JSON.parse(demo.stdout);
    expect([generated, answer.preset, answer.verdict.finding]).toEqual([true, 'investor', 'skill']);
    const spent = answer.orders.reduce((sum, { quantity, price }) => sum + quantity * price, 0);
    expect(spent / 100_000).toBeCloseTo(1, 1);
    run('demo --portfolio --write-quotes closes.csv');
    expect(JSON.parse(run('portfolio closes.csv --preset investor --seed 3 --cash 100000 --json').stdout)).toEqual(
      answer,
    );
  });
});

describe('demo without --preset', () => {
  it('uses trader, unless a settings file names another preset', () => {
    const { run, write } = commandFolder();
    write('old.json', JSON.stringify(smallSettings({ preset: 'classic' })));
    expect(JSON.parse(run('demo --config old.json --json').stdout).preset).toBe('classic');
    expect(run('demo --seed 11').stdout).toMatch(
      /advice .*^Model +trader, seed .*^Verdict: .*(?<!No\s)Evidence\sof\sskill/ims,
    );
  });
});

describe('init', () => {
  it("writes the preset's settings and the way to the schema, and never over a file", () => {
    const folder = prepared();
    expect(folder.run('init --preset consensus --set population.size=60').status).toBe(0);
    const written = folder.read('settings.json');
    const { $schema, ...settings } = JSON.parse(written);
    expect(JSON.parse(folder.read($schema)).title).toBe('adaptive-market settings');
    expect(settings.seed).toBeUndefined();
    expect(new Model({ ...settings, seed: 1 }).settings).toEqual(
      new Model({ preset: 'consensus', seed: 1, population: { size: 60 } }).settings,
    );
    expect(folder.run('run quotes.csv --config settings.json').stderr).toContain('the simulator starts at bar');
    expect([folder.run('init').status, folder.read('settings.json')]).toEqual([1, written]);
  });
});
