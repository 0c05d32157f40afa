// Writes a report of each entry point to api/. With --check, fails instead if a report is out of date.
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { entryPoints, root } from './project.mjs';

const isCheck = process.argv.includes('--check');
const work = join(root, '.cache', 'api');
const typingsOf = ({ module }) => join(root, 'dist/types', `${module}.d.ts`);
const reportName = ({ specifier }) => `${specifier.replace('/', '-')}.api.md`;

function fail(entry, problem) {
  console.error(`${entry.specifier}: ${problem}`);
  process.exitCode = 1;
}

function configOf(entry) {
  const quiet = { logLevel: 'none' };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(root, 'package.json'),
    configObject: {
      projectFolder: root,
      mainEntryPointFilePath: typingsOf(entry),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'ES2022', module: 'node16', types: ['node'], strict: true, skipLibCheck: true },
          files: entryPoints.map(typingsOf),
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: reportName(entry),
        reportFolder: work,
        reportTempFolder: work,
        // A type that a signature mentions is a promise too, even if it cannot be imported.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: {
          default: { logLevel: 'error' },
          'ae-forgotten-export': quiet,
          'ae-missing-release-tag': quiet,
          'ae-undocumented': quiet,
          'ae-unresolved-link': quiet,
        },
      },
    },
  });
}

/** API Extractor's report, as one block for each declaration. */
function extract(entry, compilerState) {
  Extractor.invoke(configOf(entry), {
    compilerState,
    localBuild: true,
    messageCallback(message) {
      message.handled = true;
      if (message.logLevel === 'error') fail(entry, message.formatMessageWithLocation(root));
    },
  });
  const report = readFileSync(join(work, reportName(entry)), 'utf8');
  return report.split('\n\n').filter((block) => /^(\/\/ @|export )/.test(block));
}

function save(entry, blocks) {
  const file = join(root, 'api', reportName(entry));
  const report = `# \`${entry.specifier}\`\n\nWritten by \`npm run api\`.\n\n\`\`\`ts\n${blocks.join('\n\n')}\n\`\`\`\n`;
  if (!isCheck) writeFileSync(file, report);
  else if (!existsSync(file) || readFileSync(file, 'utf8') !== report) fail(entry, 'the API changed. Run npm run api');
}

mkdirSync(work, { recursive: true });
const compilerState = CompilerState.create(configOf(entryPoints[0]));
const inMainReport = new Set();
for (const entry of entryPoints) {
  const blocks = extract(entry, compilerState).filter((block) => !inMainReport.has(block));
  if (entry.name === 'index') for (const block of blocks) inMainReport.add(block.replace(/^export /m, ''));
  for (const block of blocks) {
    const undocumented = /^\/\/ @.*\(undocumented\)\n(export .*)/.exec(block);
    if (undocumented) fail(entry, `no doc comment on ${undocumented[1]}`);
  }
  save(entry, blocks);
}
if (!process.exitCode) console.log(`The ${entryPoints.length} API reports are current.`);
