/** Prints the outcome of one check. A check of nothing fails too. */
export function report(what: string, total: number, failures: string[]) {
  const isGood = total > 0 && failures.length === 0;
  console.log(`${isGood ? 'ok  ' : 'FAIL'} ${what}: ${total - failures.length} of ${total}`);
  for (const failure of failures.slice(0, 20)) console.log(`       ${failure.slice(0, 300)}`);
  if (!isGood) process.exitCode = 1;
}
