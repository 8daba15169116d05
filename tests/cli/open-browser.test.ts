import { expect, test } from 'vitest';
import { browserCommand } from '../../src/cli/open-browser.js';

test.each([
  ['darwin', {}, true, 'open'],
  ['win32', {}, true, 'rundll32'],
  ['linux', { DISPLAY: ':0' }, true, 'xdg-open'],
  ['linux', { WAYLAND_DISPLAY: 'wayland-0' }, true, 'xdg-open'],
  ['linux', {}, true, undefined],
  ['darwin', {}, false, undefined],
  ['darwin', { CI: '1' }, true, undefined],
  ['linux', { DISPLAY: ':10', SSH_CONNECTION: 'there' }, true, undefined],
])('on %s with %o and a terminal: %s, the browser is opened by %s', (platform, env, isTerminal, program) => {
  expect(browserCommand({ platform, env, isTerminal })?.[0]).toBe(program);
});
