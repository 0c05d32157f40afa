// Compiles and runs the examples in a release's manual against this build.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { readPage } from '../docs/pages';
import { compile } from '../support/compiler';
import { node, root } from '../support/programs';
import type { Difference } from './differences';

/** `scratch` must lie in this package and outside the release's, so that 'classpack' means this build. */
export async function runExamples(release: string, scratch: string) {
  const pages = ['README.md', ...readdirSync(join(release, 'docs')).map((file) => `docs/${file}`)];
  const examples = pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) =>
      readPage(relative(root, join(release, page)))
        .blocks.filter(({ language }) => language === 'ts')
        .map(({ code, line }) => {
          const folder = join(scratch, `${page.replace('/', '-')}-${line}`);
          const file = join(folder, 'example.mts');
          mkdirSync(folder);
          // The padding gives errors the page's line numbers.
          writeFileSync(file, '\n'.repeat(line) + code);
          return { subject: `${page}:${line}`, folder, file };
        }),
    );
  assert(examples.length > 0, 'The manual of the release has no examples.');

  const problems = compile(
    examples.map(({ file }) => file),
    { inlineSourceMap: true },
  );
  const differences = problems.map(({ file, line, message }): Difference => ({
    check: 'example',
    subject: examples.find((example) => example.file === file)?.subject ?? file ?? 'the compiler',
    message: `line ${line} does not compile: ${message}`,
  }));
  for (const { subject, folder } of examples) {
    await node(['--enable-source-maps', 'example.mjs'], { cwd: folder, timeout: 60_000 }).catch(({ message }) =>
      differences.push({ check: 'example', subject, message }),
    );
  }
  return { differences, summary: `${examples.length} examples` };
}
