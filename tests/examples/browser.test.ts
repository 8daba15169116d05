import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { lacksChromium, launchChromium, openPage } from '../support/chromium.js';
import { quoteText } from '../support/command.js';
import { ROOT } from '../support/user-project.js';

const FOLDER = join(ROOT, 'examples/browser');
const STRICT_POLICY = "default-src 'self'; img-src data:; script-src 'self'";
const bars = dailyBars(400, { momentum: 0.3 });

describe.skipIf(lacksChromium())('the page with a Web Worker', () => {
  let browser = null;
  const files = new Map([['/', readFileSync(join(FOLDER, 'index.html'), 'utf8')]]);

  beforeAll(async () => {
    const entryPoints = ['page.js', 'worker.js'].map((name) => join(FOLDER, name));
    const { outputFiles } = await build({ entryPoints, bundle: true, format: 'esm', outdir: 'dist', write: false });
    for (const { path, text } of outputFiles) files.set(`/dist/${basename(path)}`, text);
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  async function choose(quotes, policy) {
    const server = createServer(({ url }, response) => {
      const type = url === '/' ? 'text/html' : 'text/javascript';
      response.writeHead(200, { 'content-type': type, 'content-security-policy': policy }).end(files.get(url));
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const { page, problems } = await openPage(browser, `http://127.0.0.1:${server.address().port}/`);
    await page.setInputFiles('input', { name: 'spy.csv', mimeType: 'text/csv', buffer: Buffer.from(quotes) });
    const text = await page.locator('output:not(:empty)').textContent({ timeout: 100_000 });
    const progress = await page.locator('progress').evaluate((element) => element.value);
    await page.close();
    return { text, progress, problems };
  }

  test("gives Node's forecast, under a policy that allows only its own scripts and WebAssembly", async () => {
    const model = new Model({ preset: 'investor', seed: 1 });
    const { forecast, exposure } = await model.run(bars.map(({ time, close }) => ({ time, close })));
    expect(await choose(quoteText(bars), `${STRICT_POLICY} 'wasm-unsafe-eval'`)).toEqual({
      text: `Forecast: ${forecast}. Hold ${Math.round(100 * exposure)}%. ${model.verdict().sentence}`,
      progress: 1,
      problems: [],
    });
  });

  test('names the remedy when the policy forbids WebAssembly', async () => {
    expect((await choose(quoteText(bars), STRICT_POLICY)).text).toContain("allow 'wasm-unsafe-eval'");
  });

  test('says what is wrong with a file', async () => {
    expect((await choose('Day,Price\n1,2\n', STRICT_POLICY)).text).toBe('The file needs the columns Date and Close.');
  });
});
