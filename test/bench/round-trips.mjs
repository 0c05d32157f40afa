// Prints what the check of the round trip says for each contender on a workload, and for one that loses data.
import { prepareCell } from '../../bench/cell.mjs';
import { CONTENDERS } from '../../bench/contenders/index.mjs';

const [workload, ...names] = process.argv.slice(2);

const lossy = (change) => ({
  load: () => (data) => ({ encode: () => '', decode: () => data.with(-1, { ...data.at(-1), ...change(data.at(-1)) }) }),
});
Object.assign(CONTENDERS, {
  'changes-nothing': lossy(() => ({})),
  'drops-a-member': lossy(() => ({ Title: undefined })),
  'adds-a-member': lossy(() => ({ added: 0 })),
  'gives-a-date-as-text': lossy(({ ReleaseDate }) => ({ ReleaseDate: ReleaseDate.toJSON() })),
});

const outcomes = {};
for (const name of names) {
  outcomes[name] = await prepareCell(name, workload).then(
    () => 'passes',
    (error) => error.message,
  );
}
console.log(JSON.stringify(outcomes));
