import { expect, onTestFinished, test, vi } from 'vitest';
import { readLayout } from '../../../src/dashboard/server/layout-files.js';
import { modelAt, served } from '../../support/dashboard.js';
import { scratchFolder } from '../../support/scratch-folder.js';

test('a layout of my own is kept on request, and used only on request', async () => {
  const folder = scratchFolder();
  vi.stubEnv('XDG_CONFIG_HOME', folder);
  onTestFinished(() => vi.unstubAllEnvs());
  const layout = { version: 1, panels: { log: { type: 'log' } }, dock: [{ size: 1, tabs: ['log'] }] };
  await expect(readLayout('mine')).rejects.toThrow('Keep as mine');
  const first = await served(modelAt(0), { layout });
  expect(await first.command({ type: 'keepLayout' })).toContain(folder);

  const plain = await served(modelAt(0));
  expect((await plain.command({ type: 'hello' })).layout.panels).toHaveProperty('price');
  expect(await plain.command({ type: 'layout', layout: 'mine' })).toMatchObject(layout);
  const asked = await served(modelAt(0), { layout: 'mine' });
  expect((await asked.command({ type: 'hello' })).layout).toMatchObject(layout);
  expect(await readLayout('mine')).toMatchObject(layout);
});
