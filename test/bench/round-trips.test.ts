import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

function outcomesOf(workload, names) {
  const script = join(__dirname, 'round-trips.mjs');
  return JSON.parse(execFileSync(process.execPath, [script, workload, ...names], { encoding: 'utf8' }));
}

const each = (names, outcome) => Object.fromEntries(names.map((name) => [name, outcome]));

describe("the benchmark's check of a round trip", () => {
  it('passes classpack and its peers on data with nulls, dates and enums', () => {
    const ours = ['default', 'string', 'strict', 'partial', 'dto', 'json-read', 'http', 'archive'];
    const peers = ['records', 'cbor-records', 'avsc', 'protobuf', 'json', 'transformer', 'avro-file', 'json-lines'];
    expect(outcomesOf('films', [...ours, ...peers])).toEqual(each([...ours, ...peers], 'passes'));
  });

  it('refuses a contender that changes one member of the last record', () => {
    const lossy = ['drops-a-member', 'adds-a-member', 'gives-a-date-as-text'];
    expect(outcomesOf('films', ['changes-nothing', ...lossy])).toEqual({
      'changes-nothing': 'passes',
      ...each(lossy, 'the round trip changed the data'),
    });
  });
});
