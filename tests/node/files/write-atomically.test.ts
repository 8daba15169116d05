import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeAtomically } from '../../../src/node/files/write-atomically.js';
import { failWith, skipPauses } from '../../support/failing-files.js';
import { scratchFolder } from '../../support/scratch-folder.js';

function setUp() {
  const folder = fs.realpathSync(scratchFolder());
  const path = join(folder, 'a.model');
  fs.writeFileSync(path, 'old');
  const contents = () =>
    Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), 'utf8')]));
  return { folder, path, contents, pauses: skipPauses() };
}

describe('writeAtomically', () => {
  it.each([
    ['EPERM', 'rename'],
    ['EBUSY', 'rename'],
    ['EACCES', 'rename'],
    ['ESTALE', 'open'],
  ])('waits longer each time that %s refuses its %s', async (code, call) => {
    const { path, contents, pauses } = setUp();
    failWith(code, call, () => pauses.length < 3);
    await writeAtomically(path, 'new');
    expect([contents(), pauses]).toEqual([{ 'a.model': 'new' }, [15, 30, 60]]);
  });

  it.each([
    ['the file', (_, to) => to.endsWith('a.model')],
    ['its draft', () => true],
  ])('keeps the content under a free name if another program never lets go of %s', async (_, when) => {
    const { folder, path, contents } = setUp();
    failWith('EBUSY', 'rename', when);
    const { code, message } = await writeAtomically(path, 'new').catch((error) => error);
    expect(code).toBe('FILE_UNWRITABLE');
    for (const words of ['Close it', 'mount its folder', join(folder, 'a.unsaved.model')])
      expect(message).toContain(words);
    await expect(writeAtomically(path, 'newer')).rejects.toThrow('a.unsaved-2.model');
    expect(contents()).toEqual({ 'a.model': 'old', 'a.unsaved.model': 'new', 'a.unsaved-2.model': 'newer' });
  });

  it.runIf(process.getuid?.() === 0)('keeps the owner, the group and the mode', async () => {
    const { path } = setUp();
    fs.chownSync(path, 1234, 2345);
    fs.chmodSync(path, 0o666);
    await writeAtomically(path, 'new');
    expect(fs.statSync(path)).toMatchObject({ uid: 1234, gid: 2345, mode: 0o100666, size: 3 });
  });

  it.skipIf(process.platform === 'win32')(
    'writes through links to a file that is not there yet, and refuses a loop',
    async () => {
      const { folder } = setUp();
      const at = (name) => join(folder, name);
      fs.symlinkSync('second', at('first'));
      fs.symlinkSync('b.model', at('second'));
      await writeAtomically(at('first'), 'new');
      expect([fs.readlinkSync(at('first')), fs.readFileSync(at('b.model'), 'utf8')]).toEqual(['second', 'new']);
      fs.symlinkSync('loop', at('loop'));
      await expect(writeAtomically(at('loop'), 'new')).rejects.toThrow('form a loop');
    },
  );
});
