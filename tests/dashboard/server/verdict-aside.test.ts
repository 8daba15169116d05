import { expect, onTestFinished, test, vi } from 'vitest';
import { fromPortable, toPortable } from '../../../src/dashboard/server/portable-view.js';
import { Ensemble, Model } from '../../../src/index.js';
import { computeVerdict } from '../../../src/verdict/compute-verdict.js';
import { dailyBars } from '../../support/bars.js';
import { clientOf, served } from '../../support/dashboard.js';
import { smallSettings, stepAll } from '../../support/snapshots.js';

const LONG = dailyBars(5100, { momentum: 0.2 });
const TINY = smallSettings({ population: { size: 10 } });
const VERDICT = { type: 'verdict' };

/** Six bars a day. */
const hourly = LONG.slice(0, 500).map((bar, index) => ({
  ...bar,
  time: LONG[Math.floor(index / 6)].time + (10 + (index % 6)) * 3_600_000,
}));

test.each([
  [Model, { preset: 'trader' }],
  [Model, { signals: { cashAtClose: true }, historyBars: 300 }],
  [Ensemble, { runs: 2 }],
])('a view that was sent to a thread gives the same verdict (%#)', (Kind, settings) => {
  const model = new Kind(smallSettings(settings));
  stepAll(model, hourly.slice(0, 400));
  model.configure({ signals: { allowShort: false } });
  stepAll(model, hourly.slice(400));
  expect(model.verdict().evidence).not.toBeNull();
  expect(computeVerdict(fromPortable(structuredClone(toPortable(model.verdictView))))).toEqual(model.verdict());
});

test('the built dashboard answers while a thread works out a long verdict', async () => {
  const [core, node] = await Promise.all([import('../../../dist/index.js'), import('../../../dist/node.js')]);
  const model = new core.Model(TINY);
  stepAll(model, LONG);
  const expected = JSON.parse(JSON.stringify(model.verdict()));
  const onThisThread = vi.spyOn(model, 'verdict');
  const dashboard = await node.serveDashboard(model);
  onTestFinished(() => dashboard.close());
  const { post, ask } = clientOf(dashboard.url);
  const hurried = await (await post('frame', { queries: [{ query: VERDICT }], atOnce: true })).json();
  expect([hurried.status.lastBar, hurried.isBehind, hurried.replies[0].answer]).toEqual([5100, true, undefined]);
  expect(await ask(VERDICT)).toEqual(expected);
  expect(onThisThread).not.toHaveBeenCalled();
});

test("without the thread's file, as in a bundle, it is worked out all the same", async () => {
  const model = new Model(TINY);
  stepAll(model, LONG);
  expect((await (await served(model)).ask(VERDICT)).sentence).toBe(model.verdict().sentence);
});
