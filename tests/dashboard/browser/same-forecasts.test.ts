import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { build } from 'esbuild';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Model } from '../../../src/index.js';
import { dailyBars } from '../../support/bars.js';
import { lacksChromium, launchChromium, openPage } from '../../support/chromium.js';

/** Runs in Node and in the page alike. */
function evolve(Model, { settings, bars }) {
  const model = new Model(settings);
  const steps = bars.map((bar) => model.step(bar));
  return { steps, agents: Array.from({ length: settings.population.size }, (_, slot) => model.agent(slot)) };
}

describe.skipIf(lacksChromium())('the main entry on an ordinary page', () => {
  let browser: Browser;
  let server: Server;
  beforeAll(async () => {
    const options = {
      entryPoints: ['dist/index.js'],
      bundle: true,
      globalName: 'library',
      write: false,
    };
    const { outputFiles } = await build(options);
    server = createServer((request, response) => {
      const isScript = request.url === '/library.js';
      response.setHeader('content-type', `${isScript ? 'text/javascript' : 'text/html'}; charset=utf-8`);
      response.end(isScript ? outputFiles[0].text : '<!doctype html><script src="library.js"></script>');
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    browser = await launchChromium();
  });
  afterAll(async () => {
    await browser.close();
    server.close();
  });

  test('carries nothing of the dashboard', async () => {
    const { outputFiles } = await build({ entryPoints: ['dist/index.js'], bundle: true, write: false });
    expect(outputFiles[0].text).not.toMatch(/DASHBOARD_|<svg|preact|uplot|dockview/);
  });

  test.each(['classic', 'consensus'])('gives the same %s forecasts and agents as in Node', async (preset) => {
    const job = { settings: { preset, seed: 5, population: { size: 200 } }, bars: dailyBars(900, { momentum: 0.2 }) };
    const { page, problems } = await openPage(browser, `http://127.0.0.1:${server.address().port}/`);
    const inChromium = await page.evaluate(`JSON.stringify((${evolve})(library.Model, ${JSON.stringify(job)}))`);
    const inNode = evolve(Model, job);
    expect(Math.max(...inNode.agents.map(({ generation }) => generation))).toBeGreaterThan(1);
    expect(JSON.parse(inChromium)).toEqual(JSON.parse(JSON.stringify(inNode)));
    expect(problems).toEqual([]);
  });
});
