import { request } from 'node:http';
import { expect, test } from 'vitest';
import { BARS, modelAt, served } from '../../support/dashboard.js';

/** `fetch` would not send these headers and paths as they are. */
function statusOf(url, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request(url, options, (response) => resolve(response.resume().statusCode)).on('error', reject);
    if (body) sent.write(body);
    sent.end();
  });
}

const JSON_POST = { method: 'POST', headers: { 'content-type': 'application/json' } };

test('the address is on loopback, with a token that differs each time', async () => {
  const [one, other] = [await served(modelAt(0)), await served(modelAt(0))];
  expect(one.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{36}\/$/);
  const page = await fetch(one.url);
  expect(await page.text()).toContain('app.js');
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'");
  expect(await statusOf(one.url.slice(0, -1))).toBe(308);
  for (const path of ['/', '/app.js', new URL(other.url).pathname]) expect(await statusOf(one.url, { path })).toBe(403);
});

test.each([
  { host: 'elsewhere.invalid' },
  { host: '127.0.0.1:1' },
  { origin: 'http://elsewhere.invalid' },
  { origin: 'null' },
])('a command with the header %j is refused, and not carried out', async (header) => {
  const { url, status } = await served(modelAt(50), { bars: BARS, paused: true });
  const options = { ...JSON_POST, headers: { ...JSON_POST.headers, ...header }, body: '{"type":"run"}' };
  expect(await statusOf(`${url}command`, options)).toBe(403);
  expect(await status()).toMatchObject({ state: 'paused', lastBar: 50 });
});

test("only the app's own files are served", async () => {
  const { url } = await served(modelAt(0));
  const { pathname } = new URL(url);
  for (const name of ['app.js', 'app.css', 'licences.txt']) expect(await statusOf(url + name)).toBe(200);
  for (const name of ['../index.js', '%2e%2e/index.js', 'index.js', 'command']) {
    expect(await statusOf(url, { path: pathname + name })).toBe(404);
  }
});

test('a request that is too large or malformed is refused, and the server goes on', async () => {
  const { url, post, status } = await served(modelAt(50));
  const send = (body, options = {}) => statusOf(`${url}command`, { ...JSON_POST, body, ...options });
  const large = JSON.stringify({ type: 'layout', layout: 'x'.repeat(270_000) });
  expect(await send(large)).toBe(413);
  expect(await send(large, { headers: { ...JSON_POST.headers, 'content-length': large.length } })).toBe(413);
  expect(await send('{')).toBe(400);
  expect(await send('{"type":"hello"}', { headers: { 'content-type': 'text/plain' } })).toBe(415);
  expect((await post('command', { type: 'save', path: 'other.model' })).status).toBe(400);
  expect((await status()).lastBar).toBe(50);
});
