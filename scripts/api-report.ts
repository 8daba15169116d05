// Compares the built declarations with adaptive-market.api.md, or with --write brings that report up to date.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';

/** API Extractor reads one entry point. As namespaces of one, ours can share types and still be listed apart. */
const ENTRY = `import * as core from '../index.js';
import * as node from '../node.js';
import * as queue from '../queue.js';
import * as quotes from '../quotes.js';
export { core, node, queue, quotes };`;

const isWriting = process.argv.includes('--write');
const folder = resolve(mkdtempSync('dist/api-report-'));
const entry = join(folder, 'entry.d.ts');
const asError = { logLevel: ExtractorLogLevel.Error, addToApiReportFile: false };
const ignored = { logLevel: ExtractorLogLevel.None };

try {
  writeFileSync(entry, ENTRY);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve(),
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: {
        skipLibCheck: true,
        overrideTsconfig: {
          files: [entry],
          compilerOptions: { strict: true, module: 'NodeNext', target: 'ES2022', types: [] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: 'adaptive-market',
        reportFolder: resolve(),
        reportTempFolder: folder,
      },
      messages: {
        compilerMessageReporting: { default: asError },
        // Among the errors are a type that a signature names but no entry point exports, and a missing doc comment.
        extractorMessageReporting: { default: asError, 'ae-missing-release-tag': ignored },
        tsdocMessageReporting: { default: ignored },
      },
    },
  });
  const { succeeded, apiReportChanged } = Extractor.invoke(config, {
    localBuild: isWriting,
    printApiReportDiff: !isWriting,
  });
  if (apiReportChanged && !isWriting)
    console.error('The public API has changed. If that is meant, run `npm run generate`.');
  if (!succeeded) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
