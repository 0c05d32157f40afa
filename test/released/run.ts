// Checks that this build still does what each release did. Usage: npm run test:released [-- models examples api]
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/programs';
import { compareApi } from './api';
import { CORRECTIONS } from './corrections';
import { allows, type Check, type Difference } from './differences';
import { runExamples } from './examples';
import { compareModels } from './models';
import { buildRelease, RELEASES } from './releases';

const PARTS = { api: compareApi, models: compareModels, examples: runExamples };
const chosen = process.argv.slice(2);
const partOf = (check: Check) => (check === 'api' ? 'api' : check === 'example' ? 'examples' : 'models');
const isChosen = (part: string) => chosen.length === 0 || chosen.includes(part);

async function findDifferences() {
  const found: Difference[] = [];
  for (const release of RELEASES) {
    const folder = buildRelease(release);
    const scratch = mkdtempSync(join(root, '.cache', 'classpack-'));
    try {
      // The parts spend much of their time waiting for other processes, so they run together.
      const running = Object.entries(PARTS).flatMap(([part, compare]) =>
        isChosen(part) ? [compare(folder, scratch)] : [],
      );
      await Promise.allSettled(running);
      for (const { differences, summary } of await Promise.all(running)) {
        console.log(`${release.version}: compared ${summary}, and found ${differences.length} differences.`);
        found.push(...differences);
      }
    } finally {
      rmSync(scratch, { recursive: true, force: true });
    }
  }
  return found;
}

/** Shows the smallest models first, and the features that all of them share, which point to the cause. */
function report(check: Check, differences: Difference[]) {
  differences.sort((a, b) => (a.program?.length ?? 0) - (b.program?.length ?? 0));
  const { program, features } = differences[0]!;
  console.error(`\n${check}: ${differences.length} differences are not in corrections.ts.`);
  for (const difference of program ? differences.slice(0, 8) : differences) {
    console.error(`  ${difference.subject}: ${difference.message}`);
    if (difference.features) console.error(`    uses: ${difference.features.join(', ')}`);
  }
  if (!program) return;
  const common = features!.filter((feature) => differences.every((other) => other.features!.includes(feature)));
  console.error(`  All of them use: ${common.join(', ') || 'no one feature'}. The first is:`);
  console.error(program.replace(/^/gm, '    '));
}

async function main() {
  const unknown = chosen.filter((part) => !Object.hasOwn(PARTS, part));
  if (unknown.length > 0)
    throw new Error(`There is no part "${unknown[0]}". Choose from ${Object.keys(PARTS).join(', ')}.`);
  const differences = await findDifferences();
  for (const correction of CORRECTIONS.filter(({ checks }) => checks.map(partOf).every(isChosen))) {
    const count = differences.filter((difference) => allows(correction, difference)).length;
    console.log(`${count > 0 ? `Corrected, ${count} times` : 'This correction matches nothing'}: ${correction.why}`);
    if (count === 0) process.exitCode = 1;
  }
  const unexplained = differences.filter((difference) => !CORRECTIONS.some((entry) => allows(entry, difference)));
  for (const check of new Set(unexplained.map(({ check }) => check))) {
    report(
      check,
      unexplained.filter((difference) => difference.check === check),
    );
    process.exitCode = 1;
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
