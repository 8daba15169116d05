import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

/** The browser that CHROMIUM names, or else the first on PATH. */
const chromiumPath =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);

/** Whether to skip the tests that need a browser. With CI set, its absence is a failure. */
export function lacksChromium() {
  if (chromiumPath) return false;
  const notice = 'Chromium is not on PATH, and CHROMIUM does not name it.';
  if (process.env.CI) throw new Error(notice);
  console.warn(`${notice} The tests that need it are skipped.`);
  return true;
}

export function launchChromium() {
  return chromium.launch({ executablePath: chromiumPath, args: ['--disable-gpu', '--disable-quic'] });
}

/** A page, and all that went wrong in it: console errors and warnings, exceptions, and requests that leave `url`. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  const problems = [];
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.stack));
  page.on('request', (request) => {
    if (/^http/.test(request.url()) && !request.url().startsWith(url)) problems.push(`Asked for ${request.url()}`);
  });
  await page.goto(url);
  return { page, problems };
}
