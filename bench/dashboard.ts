// What an open dashboard costs the model, and how quickly it answers for a long history and a large population.
// Usage: npm run build:quick && npx tsx bench/dashboard.ts [load|size]

import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Page } from 'playwright-core';
import { median } from 'simple-statistics';
import { type Bar, Model, type Settings } from '../src/index.js';
import { serveDashboard } from '../src/node.js';
import { dailyBars } from '../tests/support/bars.js';
import { launchChromium } from '../tests/support/chromium.js';
import { liveBytes } from './support/memory.js';
import { report } from './support/report.js';
import { secondsOf } from './support/stopwatch.js';

const MOST_SLOWDOWN = 1.25;
const MOST_MEGABYTES = 2;
const MOST_RESPONSE_RATIO = 4;
const ROUNDS = 3;
const [part] = process.argv.slice(2);

const browser = await launchChromium();

function command(url: string, body: object): Promise<unknown> {
  return fetch(`${url}command`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });
}

async function show(url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(url);
  await page.waitForSelector('.chart canvas');
  return page;
}

/** Stops the page's scripts, as in a tab that is too busy to ask for or take anything. */
async function freeze(page: Page): Promise<void> {
  const devTools = await page.context().newCDPSession(page);
  await devTools.send('Debugger.enable');
  await devTools.send('Debugger.pause');
}

const TABS: Record<string, (page: Page) => Promise<unknown>> = {
  open: async () => {},
  frozen: freeze,
  closed: (page) => page.close(),
};

/** Each round goes on from the same evolved model, so all do the same work. */
async function measureLoad(): Promise<void> {
  const bars = dailyBars(8000);
  const start = new Model({ seed: 1 });
  await start.run(bars.slice(0, 3000));
  const snapshot = start.snapshot();
  const rest = bars.slice(3000);
  const alone = () => {
    const model = Model.restore(snapshot);
    return secondsOf(() => model.run(rest));
  };
  const watched = async (tab: string) => {
    const model = Model.restore(snapshot);
    const dashboard = await serveDashboard(model, { bars, paused: true });
    const page = await show(dashboard.url);
    await sleep(300);
    await TABS[tab](page);
    const time = await secondsOf(async () => {
      await command(dashboard.url, { type: 'run' });
      while (model.barCount < bars.length) await sleep(5);
    });
    await page.close();
    await dashboard.close();
    return time;
  };
  for (const tab of Object.keys(TABS)) {
    const rounds: Awaited<ReturnType<typeof secondsOf>>[][] = [];
    for (let round = 0; round < ROUNDS; round++) rounds.push([await watched(tab), await alone()]);
    const [ratio, ownWork] = (['clock', 'processor'] as const).map((kind) =>
      median(rounds.map(([one, other]) => one[kind] / other[kind])),
    );
    report(
      `Evolution with a tab ${tab}: ${ratio.toFixed(2)}× the time without, ${ownWork.toFixed(2)}× the processor time`,
      `at most ${MOST_SLOWDOWN}×`,
      ratio <= MOST_SLOWDOWN,
    );
  }
}

/** With a history that is already full, whatever grows is the dashboard's. */
async function measureMemory(): Promise<void> {
  const bars = dailyBars(25_000);
  const model = new Model({ seed: 1, historyBars: 1000, population: { size: 50 } });
  const dashboard = await serveDashboard(model);
  const [frozen, closed] = [await show(dashboard.url), await show(dashboard.url)];
  await model.run(bars.slice(0, 5000));
  await freeze(frozen);
  await closed.close();
  const before = liveBytes();
  await model.run(bars.slice(5000));
  const growth = (liveBytes() - before) / 1e6;
  report(
    `Memory over 20,000 bars with a frozen and a closed tab: ${growth.toFixed(2)} MB more`,
    `at most ${MOST_MEGABYTES} MB`,
    growth <= MOST_MEGABYTES,
  );
  const page = await show(dashboard.url);
  await page.reload();
  const hasReconnected = await page
    .getByText('at bar 25,000')
    .waitFor()
    .then(
      () => true,
      () => false,
    );
  report('A reloaded tab', 'shows the newest bar', hasReconnected);
  await Promise.all([page.close(), frozen.close(), dashboard.close()]);
}

/** Milliseconds from a click, in the page, until the text of an element has changed. */
const TIME_CLICK = `(button, watched) => new Promise((resolve) => {
  const read = () => document.querySelector(watched)?.textContent;
  const [before, start] = [read(), performance.now()];
  [...document.querySelectorAll('button')].find((one) => one.textContent === button).click();
  const look = () => (read() === before ? requestAnimationFrame(look) : resolve(performance.now() - start));
  look();
})`;

async function responsesOf(settings: Settings, bars: Bar[], evolved: number) {
  const model = new Model({ seed: 1, ...settings });
  await model.run(bars.slice(0, evolved));
  const dashboard = await serveDashboard(model, { bars, paused: true });
  // A small population would otherwise use up the bars before it is paused.
  await command(dashboard.url, { type: 'speed', speed: 2000 });
  const delay = monitorEventLoopDelay();
  delay.enable();
  let page!: Page;
  const { clock: opening } = await secondsOf(async () => {
    page = await show(dashboard.url);
    await page.locator('.legend b', { hasText: '%' }).first().waitFor();
  });
  const click = async (button: string, watched: string): Promise<number> => {
    await sleep(250);
    return page.evaluate(`(${TIME_CLICK})(${JSON.stringify(button)}, ${JSON.stringify(watched)})`);
  };
  const [steps, pauses] = [[] as number[], [] as number[]];
  for (let round = 0; round < 5; round++) steps.push(await click('Step', '.legend'));
  for (let round = 0; round < 5; round++) {
    await click('Run', '.run');
    pauses.push(await click('Pause', '.run'));
  }
  delay.disable();
  await Promise.all([page.close(), dashboard.close()]);
  return {
    times: { opening: 1000 * opening, 'a step': median(steps), 'a pause': median(pauses) },
    longest: delay.max / 1e6,
  };
}

/** Evolving 20,000 agents through 100,000 bars would take many minutes, so most of theirs are warm-up. */
async function measureSize(): Promise<void> {
  const bars = dailyBars(150_000, { decimals: 4, first: 1000 });
  const usual = await responsesOf({}, bars, 1000);
  const cases = {
    '100,000 forecasts': await responsesOf({ population: { size: 50 } }, bars, 100_000),
    '20,000 agents and 100,000 bars': await responsesOf(
      { population: { size: 20_000 }, warmUpBars: 99_700 },
      bars,
      100_000,
    ),
  };
  for (const [name, { times, longest }] of Object.entries(cases)) {
    for (const [action, time] of Object.entries(times)) {
      const ratio = time / usual.times[action as keyof typeof times];
      const figures = `${time.toFixed(0)} ms, ${ratio.toFixed(1)}× that for 2,000 agents and 1,000 bars`;
      report(`${name}, ${action}: ${figures}`, `at most ${MOST_RESPONSE_RATIO}×`, ratio <= MOST_RESPONSE_RATIO);
    }
    console.log(`${name}: the server's longest pause was ${longest.toFixed(0)} ms`);
  }
}

try {
  if (part !== 'size') await measureMemory().then(measureLoad);
  if (part !== 'load') await measureSize();
} finally {
  await browser.close();
}
