import { expect, test, vi } from 'vitest';
import { openBrowser } from '../../src/cli/open-browser.js';

const open = vi.hoisted(() => vi.fn(() => Promise.reject(new Error('There is no browser.'))));
vi.mock('open', () => ({ default: open }));

test.each([
  [{}, true, [['http://localhost:1/']]],
  [{}, false, []],
  [{ CI: '1' }, true, []],
  [{ SSH_CONNECTION: 'there' }, true, []],
])('with %o and a terminal: %s, it opens %j, and tells of no failure', async (env, isTTY, calls) => {
  open.mockClear();
  vi.stubGlobal('process', { env, stdout: { isTTY } });
  openBrowser('http://localhost:1/');
  vi.unstubAllGlobals();
  await vi.dynamicImportSettled();
  expect(open.mock.calls).toEqual(calls);
});
