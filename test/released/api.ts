// Checks that the reports in api/ still hold all that those of a release did.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/programs';
import { lostFrom } from './declarations';
import type { Difference } from './differences';

function codeOf(folder: string, report: string) {
  const file = join(folder, 'api', report);
  return existsSync(file) ? /```ts\n([^]*)```/.exec(readFileSync(file, 'utf8'))![1]! : '';
}

export function compareApi(release: string) {
  const reports = readdirSync(join(release, 'api'));
  assert(reports.length > 0, 'The release has no API reports.');
  // The report of a subpath leaves out the types that the main report has.
  const main = codeOf(root, 'classpack.api.md');
  const differences = reports.flatMap((report) =>
    lostFrom(codeOf(release, report), codeOf(root, report), main).map(({ name, source }): Difference => ({
      check: 'api',
      subject: `${report} ${name}`,
      message: `is gone or has changed. It was: ${source}`,
    })),
  );
  return { differences, summary: `${reports.length} API reports` };
}
