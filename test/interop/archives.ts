// A reader in Python, written from docs/archive-format.md, must find in an archive what classpack finds.
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { serialize, t } from 'classpack';
import { appendArchive, inspectArchive, writeArchive } from 'classpack/node';
import { Reading, readings } from '../src/archive/golden-records';
import { report } from './report';
import { run } from './toolchains';

const golden = join(__dirname, '../golden');
const hexOf = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

/** What the Python program prints for a file. A record is its bytes in hex, and the name of its schema's root. */
interface Answer {
  format?: number;
  metadata?: string[];
  inOrder?: [string, string][];
  byIndex?: Record<number, [string, string]>;
  refused?: 'Damaged' | 'Unsupported';
  why?: string;
}

function readInPython(python: string, paths: string[]): Answer[] {
  const output = run([python, join(__dirname, 'read_archive.py'), ...paths]);
  return output
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

/** Says what is wrong with an answer. Where `records` lacks one, its two readings must still agree. */
async function faultIn(answer: Answer, path: string, records: (string | undefined)[]) {
  const info = await inspectArchive(path);
  // Python's standard library has had zstd only since 3.14. An earlier one must say that it lacks it.
  if (info.codecs.includes('zstd') && answer.refused === 'Unsupported') return undefined;
  const { inOrder, byIndex = {} } = answer;
  if (!inOrder) return answer.why;
  if (answer.format !== info.formatVersion) return 'the format differs';
  if (!isDeepStrictEqual(answer.metadata, Object.keys(info.metadata))) return 'the metadata differs';
  if (inOrder.length !== info.records) return `${inOrder.length} records in place of ${info.records}`;
  const wrong = records.findIndex((record, at) => record !== undefined && record !== inOrder[at]?.[0]);
  if (wrong >= 0) return `record ${wrong} differs`;
  const roots = info.schemas.flatMap((schema) => Object.keys(schema.roots));
  // An archive that started out empty may have a first schema that no record follows.
  const used = [...new Set(inOrder.map(([, root]) => root))];
  const expected = [...new Set(roots)].slice(basename(path).includes('empty') ? -1 : 0);
  if (info.records > 0 && !isDeepStrictEqual(used, expected)) return 'the schemas differ';
  const found = Object.entries(byIndex);
  const isSame = found.every(([number, record]) => isDeepStrictEqual(record, inOrder[Number(number)]));
  return isSame && found.length >= Math.min(info.records, 50) ? undefined : 'the index leads to other records';
}

/** Every golden archive with an append from this build, and new ones with each codec and with many indexes. */
async function soundArchives(folder: string) {
  const archives = new Map<string, (string | undefined)[]>();
  for (const name of ['archives', 'archives-format-2']) {
    for (const file of readdirSync(join(golden, name)).filter((file) => file.endsWith('.cpk'))) {
      const [original, copy] = [join(golden, name, file), join(folder, `${name}-${file}`)];
      const { records } = await inspectArchive(original);
      copyFileSync(original, copy);
      const added = readings(records, records + 30);
      for (const some of [added.slice(0, 28), [], added.slice(28)]) {
        await appendArchive(copy, Reading, some, { blockSize: 300 });
      }
      archives.set(original, []);
      archives.set(copy, [...Array(records).fill(undefined), ...added.map((record) => hexOf(serialize(record)))]);
    }
  }
  const texts = Array.from({ length: 9000 }, (_, at) => `${at} `.repeat(at % 1000 === 0 ? 400 : at % 9));
  for (const [compression, blockSize] of [
    ['deflate', 5000],
    ['lz4', 5000],
    ['none', 1],
  ] as const) {
    const path = join(folder, `${compression}.cpk`);
    await writeArchive(path, t.string, texts, { compression, blockSize, metadata: { by: 'test' } });
    archives.set(
      path,
      texts.map((text) => hexOf(serialize(text))),
    );
  }
  return archives;
}

/** An appended archive of each format with a bit flipped, or cut short, at many places. */
function damagedArchives(folder: string) {
  return ['archives', 'archives-format-2'].flatMap((name) => {
    const bytes = readFileSync(join(golden, name, 'appended.cpk'));
    return Array.from({ length: 200 }, (_, step) => {
      const at = Math.floor(((bytes.length - 1) * step) / 199);
      const path = join(folder, `${name}-damaged-at-${at}`);
      writeFileSync(path, step % 4 === 0 ? bytes.subarray(0, at) : bytes.with(at, bytes[at]! ^ (1 << (step % 8))));
      return path;
    });
  });
}

export async function checkArchives(python: string) {
  const folder = mkdtempSync(join(tmpdir(), 'classpack-'));
  try {
    const sound = [...(await soundArchives(folder))];
    const answers = readInPython(
      python,
      sound.map(([path]) => path),
    );
    const failures: string[] = [];
    for (const [at, [path, records]] of sound.entries()) {
      const fault = await faultIn(answers[at]!, path, records);
      if (fault) failures.push(`${basename(dirname(path))}/${basename(path)}: ${fault}`);
    }
    report('Python reads archives of both formats, in order and by the index', sound.length, failures);

    const damaged = damagedArchives(folder);
    const verdicts = readInPython(python, damaged);
    const accepted = damaged.filter((_, at) => verdicts[at]?.refused !== 'Damaged').map((path) => basename(path));
    report('Python refuses damaged archives', damaged.length, accepted);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
