import { readFileSync } from 'node:fs';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium, openPage } from './chromium.js';
import { served } from './dashboard.js';

const PATIENCE = { timeout: 30_000, interval: 50 };

/** What a user does on the dashboard, by the names that they see. */
export function userOf(page) {
  const dialog = page.getByRole('dialog');
  const question = page.getByRole('alertdialog');
  const button = (name, within = page) => within.getByRole('button', { name, exact: typeof name === 'string' });
  const pick = (label) => page.getByRole('menu').getByText(label, { exact: true }).click();
  return {
    dialog,
    button,
    pick,
    tab: (name, within = page) => within.getByRole('tab', { name, exact: true }).click(),
    chart: (name) => page.getByRole('figure', { name, exact: true }),
    field: (label) => dialog.getByLabel(label, { exact: true }),
    sees: (text) => page.getByText(text).first().waitFor(),
    /** Retries until the locator's text is as expected. */
    text: (locator) => expect.poll(() => locator.textContent(), PATIENCE),
    soon: (read) => expect.poll(read, PATIENCE),
    async choose(menu, label) {
      await button(menu).click();
      await pick(label);
    },
    question,
    /** `choice` answers the question that this leads to. */
    async confirm(label, choice?) {
      await button(label, dialog).click();
      if (choice) await button(choice, question).click();
      await dialog.waitFor({ state: 'detached' });
    },
    async runTo(bar) {
      await page.getByLabel('Run to bar').fill(String(bar));
      await page.keyboard.press('Enter');
      await page.getByText(`Paused at bar ${bar.toLocaleString('en-US')} `).waitFor();
    },
    async download(act) {
      const [download] = await Promise.all([page.waitForEvent('download'), act()]);
      return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
    },
  };
}

/** Keeps a browser for the suite, and gives what opens a model's dashboard in it for one test. */
export function dashboardOpener() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());
  return async (model, options = {}, pageOptions = {}) => {
    const server = await served(model, options);
    const { page, problems } = await openPage(browser, server.url, pageOptions);
    onTestFinished(() => page.close());
    const layout = async () => (await server.command({ type: 'hello' })).layout;
    const anotherTab = async () => {
      const other = await openPage(browser, server.url, pageOptions);
      onTestFinished(() => other.page.close());
      return { ...other, ...userOf(other.page) };
    };
    return { ...server, anotherTab, page, problems, layout, ...userOf(page) };
  };
}

/** How many pixels of a canvas are clearly blue, and how many clearly orange. */
export function inkOf(canvas) {
  return canvas.evaluate((element) => {
    // Reading the page's own canvas again and again would draw a warning in the console.
    const copy = new OffscreenCanvas(element.width, element.height).getContext('2d');
    copy.drawImage(element, 0, 0);
    const { data } = copy.getImageData(0, 0, element.width, element.height);
    const ink = { blue: 0, orange: 0 };
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 20 && data[at + 2] - data[at] > 100 && data[at + 1] > data[at]) ink.blue++;
      if (data[at + 3] > 20 && data[at] - data[at + 2] > 100) ink.orange++;
    }
    return ink;
  });
}
