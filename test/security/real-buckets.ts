import { execFileSync } from 'node:child_process';
import { closeSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serialize } from 'node:v8';

/** For each list of keys, how many buckets they fill in a real Set, as V8 itself reports it. */
export function bucketsFilledBy(lists: unknown[][], folder: string) {
  const [input, output] = [join(folder, 'keys'), join(folder, 'tables.txt')];
  writeFileSync(input, serialize(lists));
  const file = openSync(output, 'w');
  try {
    const program = ['--allow-natives-syntax', '--expose-gc', join(__dirname, 'print-set-tables.cjs'), input, output];
    execFileSync(process.execPath, program, { stdio: ['ignore', file, 'pipe'] });
  } finally {
    closeSync(file);
  }
  const tables = [...readFileSync(output, 'latin1').matchAll(/ - buckets: \{([^}]*)\}/g)];
  if (tables.length !== lists.length) throw new Error(`V8 ${process.versions.v8} prints its tables in another form.`);
  // A bucket's line gives the number of its first entry, or -1 if it is empty.
  return tables.map(([, buckets]) => buckets!.match(/: \d+/g)?.length ?? 0);
}
