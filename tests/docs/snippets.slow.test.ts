import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { needSignals, quoteText } from '../support/command.js';
import { pages } from '../support/manual.js';
import { smallSettings, stepAll } from '../support/snapshots.js';
import { ROOT, runNode, userProject } from '../support/user-project.js';

const bars = dailyBars(420, { momentum: 0.3 });
const snippets = pages.flatMap(({ blocks }) => blocks).filter(({ language }) => ['ts', 'js'].includes(language));

const otherBars = dailyBars(420, { seed: 2 });

const tableOf = (...symbols) =>
  [
    `Date,${symbols}`,
    ...bars.map(
      ({ time, close }, row) => `${new Date(time).toISOString().slice(0, 10)},${close},${otherBars[row].close}`,
    ),
  ].join('\n');

/** A project with the quotes that the manual tells its reader to bring. */
function readerProject() {
  const folder = userProject(bars);
  const [one, other] = [bars, otherBars].map((quotes) => quoteText(quotes));
  const files = {
    'gld.csv': other,
    'vix.csv': other,
    'quotes/SPY.csv': one,
    'quotes/GLD.csv': other,
    'futures/GOLD.csv': one,
    'futures/CORN.csv': other,
    'closes.csv': tableOf('FUND01', 'FUND02'),
    'value.csv': tableOf('SPY', 'GLD'),
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

test('the TypeScript snippets compile, strictly, against the built declarations', async () => {
  const folder = userProject([]);
  const files = snippets
    .filter(({ language }) => language === 'ts')
    .map(({ place, code }) => {
      const name = `${place.replace(/\W/g, '-')}.mts`;
      writeFileSync(join(folder, name), code);
      return name;
    });
  const compilerOptions = {
    ...{ strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', target: 'es2022' },
    ...{ types: ['node'], typeRoots: [join(ROOT, 'node_modules/@types')] },
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const compiled = runNode(folder, [join(ROOT, 'node_modules/typescript/bin/tsc')]);
  expect(await compiled.catch((error) => error.stdout || error.message)).toBe('');
});

test.each(snippets.map((snippet) => [snippet.place, snippet]))('the snippet at %s runs', async (_, snippet) => {
  const folder = readerProject();
  writeFileSync(join(folder, 'snippet.mjs'), transformSync(snippet.code, { loader: snippet.language }).code);
  expect(await runNode(folder, ['snippet.mjs'])).not.toMatch(/\bNaN\b/);
});

const earlierModel = new Model(smallSettings());
stepAll(earlierModel, bars.slice(0, -10));
const savedModel = earlierModel.snapshot();

/** Lines that need Redis are left to the tests of the queue, and batches are cut short. */
const commandsOf = ({ blocks }) =>
  blocks
    .filter(({ language }) => language === 'sh')
    .flatMap(({ code }) => code.replaceAll('\\\n', ' ').split('\n'))
    .map((line) => line.match(/^(?:npx )?adaptive-market (.*)/)?.[1])
    .filter((line) => line && !/^worker|--redis/.test(line))
    .map((line) => line.replace(/^batch /, 'batch --bars 20 '));

/** A command that would go on for ever gets Ctrl-C once it has printed something. */
async function runCommand(folder, line) {
  needSignals();
  const env = { ...process.env, NODE: process.execPath, CLI: join(ROOT, 'dist/cli.js'), XDG_CONFIG_HOME: folder };
  const child = spawn('sh', ['-c', `exec "$NODE" "$CLI" ${line}`], { cwd: folder, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  let errors = '';
  child.stderr.on('data', (text) => {
    errors += text;
  });
  child.stdout.once('data', () => /^view|--follow/.test(line) && child.kill('SIGINT'));
  const [status] = await once(child, 'close');
  return { status, errors };
}

test.each(pages.map((page) => [page.path, commandsOf(page), page]).filter(([, lines]) => lines.length > 0))(
  'the commands of %s run, in their order, on the files that it shows',
  async (_, lines, { blocks }) => {
    const folder = readerProject();
    for (const { fileName, code } of blocks) if (fileName) writeFileSync(join(folder, fileName), code);
    writeFileSync(join(folder, 'spy.model'), savedModel);
    for (const line of lines) {
      if (line.includes('--write-quotes closes.csv')) rmSync(join(folder, 'closes.csv'));
      const { status, errors } = await runCommand(folder, line);
      expect(status, `adaptive-market ${line}\n${errors}`).toBe(0);
    }
  },
);
