import { describe, expect, it } from 'vitest';
import { batchCommand } from '../../src/cli/commands/batch.js';
import { rewriteGuideSwitches } from '../../src/cli/guide-switches.js';

const rewrite = (line) => rewriteGuideSwitches(line.split(' '), batchCommand().options).join(' ');

describe("the guide's switches", () => {
  it.each([
    ['/C spy.csv', 'batch -- spy.csv'],
    ['/c:3 /data/q my.json /runbars:50 /R:7', 'batch --runs=3 --first-run=7 --bars=50 --config=my.json -- /data/q'],
    ['/C q /E:C:\\out.csv /Overwrite', 'batch --export=C:\\out.csv --series=all --overwrite -- q'],
    ['/C --series x y /E:o.csv q', 'batch --export=o.csv --series x y -- q'],
    ['/C q /RunToEnd /SaveAtEnd /PauseAtEnd /CloseAtEnd', 'batch --save-models=. --to-end -- q'],
    ['/C q /SaveAtEnd /ModelPath:kept', 'batch --save-models=kept -- q'],
    ['/C q /ModelPath:kept', 'batch -- q'],
    ['batch q /C:2 --config my.json', 'batch --runs=2 --config my.json -- q'],
    ['/RunBatch:night.json', 'batch --batch-file=night.json --'],
    ['spy.model', 'view spy.model'],
    ['spy.model /Update', 'update -- spy.model'],
    ['/UPDATE spy.model --json', 'update --json -- spy.model'],
  ])('turn "%s" into "%s"', (line, expected) => {
    expect(rewrite(line)).toBe(expected);
  });

  it.each(['batch /c/quotes /e/a.csv', 'run /E:x', 'batch q --export /e', 'batch -- /C', '--help'])(
    'leave "%s" alone',
    (line) => expect(rewrite(line)).toBe(line),
  );

  it.each([
    ['/C q /C:2', 'given twice'],
    ['/C q /E', 'lacks its value'],
    ['/C q /Overwrite:no', 'takes no value'],
    ['/C q /RunToEnd /RunBars:5', 'not both'],
    ['/C q a.json b.json', '2 settings files'],
    ['m.model /Update /C', 'no other switch'],
    ['/C q old.ACN', 'adaptive-market init'],
    ['/C q old.aps', '--series'],
    ['old.acn', 'adaptive-market init'],
  ])('refuse "%s"', (line, advice) => {
    expect(() => rewrite(line)).toThrow(advice);
  });
});
