import { appendFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadModel } from '../../src/node.js';
import { resampleBars } from '../../src/quotes/index.js';
import { dailyBars } from '../support/bars.js';
import { commandFolder, eventually } from '../support/command.js';
import { csvOf, retimed, scaled, sessionStarts } from '../support/quote-rows.js';
import { areSameBytes } from '../support/snapshots.js';

describe('the daily routine', () => {
  it('remembers resampling, a forming last row and inputs, and ends as one run would', async () => {
    const hours = retimed(dailyBars(500), sessionStarts(70, [[9, 16]], 60));
    const vix = dailyBars(70, { seed: 2, first: 20 });
    const flags =
      '--config small.json --resample 1d --last-bar forming --input VIX=vix.csv#Level --series security.custom:name=VIX';
    const folder = commandFolder();
    folder.write('vix.csv', csvOf(vix, ['open', 'close']).replace('open,close', 'Other,Level'));
    folder.write('q.csv', csvOf(hours.slice(0, 353)));
    expect(folder.run(`run q.csv ${flags} --save a.model --export a.csv`).stderr).toBe('');
    // This download starts in the middle of a day.
    folder.write('q.csv', csvOf(hours.slice(200)));
    expect(JSON.parse(folder.run('update a.model --json').stdout)).toMatchObject({ bars: 69, newBars: 19 });
    expect(folder.read('a.csv').trim().split(',').at(-1)).toBe(String(vix[68].close));

    folder.write('all.csv', csvOf(hours));
    folder.run(`run all.csv ${flags} --save b.model --export b.csv`);
    const [updated, whole] = await Promise.all(['a.model', 'b.model'].map((name) => loadModel(folder.path(name))));
    expect(areSameBytes(updated.snapshot(), whole.snapshot())).toBe(true);
    folder.write('today.csv', csvOf(hours.slice(-7)));
    expect(JSON.parse(folder.run('update a.model today.csv --json').stdout).newBars).toBe(0);
    expect(JSON.parse(folder.run('update a.model today.csv --last-bar finished --json').stdout).newBars).toBe(1);
    expect((await loadModel(folder.path('a.model'))).fileNotes.files.quoteOptions.lastBar).toBe('forming');
    expect(folder.run('update a.model --input OIL=vix.csv').stderr).toContain('no input OIL, only VIX');
  });

  // The days run from Monday 3 January 2000 to Friday 27 April 2001, and the last two are 30 April and 1 May.
  it.each([
    ['1w', '2001-04-27'],
    ['1mo', '2001-04-30'],
    ['3mo', '2001-03-31'],
  ])('dates a bar of %s by its close, and updates as it runs', async (size, date) => {
    const days = dailyBars(347);
    const flags = `--config small.json --resample ${size} --input VIX=vix.csv --series security.price security.custom:name=VIX`;
    const folder = commandFolder();
    folder.write('vix.csv', csvOf(dailyBars(347, { seed: 2, first: 20 })));
    folder.write('q.csv', csvOf(days.slice(0, 280)));
    folder.run(`run q.csv ${flags} --save a.model --export a.csv`);
    folder.write('q.csv', csvOf(days));
    expect(folder.run('update a.model').stdout).toContain(date);
    folder.run(`run q.csv ${flags} --export b.csv`);
    expect(folder.read('a.csv')).toBe(folder.read('b.csv'));
    const { close } = days.findLast(({ time }) => time <= Date.parse(date));
    expect(folder.read('a.csv').trim().split('\n').at(-1)).toContain(`${date},00:00:00,${close},`);
  });

  it('goes on with the starts of months for a model that has those', async () => {
    const days = dailyBars(347);
    const folder = commandFolder();
    folder.write('months.csv', csvOf(resampleBars(days.slice(0, 280), '1mo')));
    folder.run('run months.csv --config small.json --save a.model');
    folder.write('q.csv', csvOf(days));
    folder.run('update a.model q.csv --resample 1mo');
    const { barCount, lastTime } = await loadModel(folder.path('a.model'));
    expect([barCount, lastTime]).toEqual([16, Date.parse('2001-04-01')]);
  });

  it('resamples and joins inputs while it follows', async () => {
    const hours = retimed(dailyBars(500), sessionStarts(42, [[9, 16]], 60));
    const vix = dailyBars(42, { seed: 2, first: 20 });
    const folder = commandFolder();
    folder.write('vix.csv', csvOf(vix.slice(0, 41)));
    folder.write('q.csv', csvOf(hours.slice(0, -3)));
    const running = folder.start(
      'run q.csv --config small.json --follow --json --resample 1d --input VIX=vix.csv --save a.model',
    );
    await eventually(() => expect(running.stdout).toContain('"bars":41'));
    folder.write('vix.csv', csvOf(vix));
    appendFileSync(folder.path('q.csv'), csvOf(hours.slice(-3)).replace(/.*\n/, ''));
    await eventually(() => expect(running.stdout).toContain('"bars":42'));
    running.child.kill('SIGINT');
    await running.ended;
    const model = await loadModel(folder.path('a.model'));
    expect(model.history('security.custom').map(({ value }) => value)).toEqual(vix.map(({ close }) => close));
    expect(model.value('security.price')).toBe(hours.at(-1).close);
  });

  it('goes on across a dividend, and names the columns that it ignored', () => {
    const bars = dailyBars(120).map((bar) => ({ ...bar, 'Put call': 0.7 }));
    const folder = commandFolder();
    folder.write('q.csv', csvOf(bars.slice(0, 100), ['close', 'Put call']));
    expect(folder.run('run q.csv --config small.json --save a.model').stderr).toContain(
      `Ignored the numeric column "Put call". To give the agents one, pass --columns 'custom=Put call'.`,
    );
    const adjusted = scaled(bars, 0.99, 2);
    for (const [count, isNoted] of [
      [110, true],
      [120, false],
    ]) {
      folder.write('q.csv', csvOf(adjusted.slice(0, count), ['close']));
      const { stdout, stderr } = folder.run('update a.model --json');
      expect([JSON.parse(stdout).close, stderr.includes('dividend')]).toEqual([adjusted[count - 1].close, isNoted]);
    }
  });
});
