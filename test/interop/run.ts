// Runs the C#, Python and Ruby programs: they must still write the committed fixtures, and read what classpack writes.
// Then it compiles what to-csharp writes, and calls a SignalR hub.
//   --require-all   a missing toolchain is a failure
//   --update        stores what the programs write as the fixtures
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { MessagePackSerializer } from 'classpack';
import { bytes } from '../support/hex';
import { checkArchives } from './archives';
import { CASES } from './cases';
import { type Fixtures, type Library, loadFixtures, saveFixtures, toDigits } from './fixture-files';
import { checkFromCSharp } from './from-csharp/live';
import { GRAPH_FORMATS, GraphNode, randomGraphs } from './graphs';
import { checkHub } from './hub/check';
import { report } from './report';
import { checkToCSharp } from './to-csharp/check';
import { DOTNET, exchange, isInstalled, run, type Toolchain, TOOLCHAINS } from './toolchains';

const GRAPH_COUNT = 1000;

const { values: flags } = parseArgs({ options: { 'require-all': { type: 'boolean' }, update: { type: 'boolean' } } });

function checkFixtures(toolchain: Toolchain, library: Library) {
  const { answers } = exchange(toolchain, ['write', library]);
  if (flags.update) saveFixtures(library, answers);
  const committed = loadFixtures(library);
  const names = [...new Set([...answers.keys(), ...committed.keys()])];
  const changed = names.filter((name) => answers.get(name) !== committed.get(name));
  report(`${library} writes the committed fixtures`, names.length, changed);
}

function checkReadBack(toolchain: Toolchain, library: Library) {
  const ours: Fixtures = new Map();
  for (const [name, entry] of Object.entries(CASES[library])) {
    if (entry.kind !== 'value' || !entry.isReadBack) continue;
    ours.set(name, toDigits(new MessagePackSerializer(entry.options).serialize(entry.value, entry.type)));
  }
  const committed = loadFixtures(library);
  const { answers, reasons } = exchange(toolchain, ['read', library], ours);
  const failures = [...ours.keys()]
    .filter((name) => answers.get(name) !== committed.get(name))
    .map((name) => `${name}: ${reasons.get(name) ?? answers.get(name)}`);
  report(`${library} reads what classpack writes`, ours.size, failures);
}

function checkGraphs(format: keyof typeof GRAPH_FORMATS) {
  const serializer = new MessagePackSerializer(GRAPH_FORMATS[format]);
  const graphs = randomGraphs(GRAPH_COUNT, serializer.options.preserveReferences);
  const sent = new Map(graphs.map((graph, index) => [`graph ${index}`, toDigits(serializer.serialize(graph))]));
  const { answers, reasons } = exchange(DOTNET, ['graphs', format], sent);
  const failures = [...sent].flatMap(([name, digits], index) => {
    if (reasons.has(name)) return `${name}: ${reasons.get(name)}`;
    const answer = answers.get(name) ?? '';
    // Two LZ4 encoders give different blocks for the same message.
    if (serializer.options.compression === 'none' && answer !== digits) return `${name}: the bytes changed`;
    return isDeepStrictEqual(serializer.deserialize(bytes(answer), GraphNode), graphs[index]) ? [] : `${name} changed`;
  });
  report(`random graphs come back from C# unchanged (${format})`, GRAPH_COUNT, failures);
}

for (const toolchain of TOOLCHAINS) {
  if (!isInstalled(toolchain)) {
    console.log(`${flags['require-all'] ? 'FAIL' : 'skip'} missing: ${toolchain.name}. See test/interop/install.sh`);
    if (flags['require-all']) process.exitCode = 1;
    continue;
  }
  if (toolchain.build) run(toolchain.build);
  for (const library of toolchain.libraries) {
    checkFixtures(toolchain, library);
    checkReadBack(toolchain, library);
  }
  if (toolchain === DOTNET) checkFromCSharp(flags.update);
  if (toolchain === DOTNET) (Object.keys(GRAPH_FORMATS) as (keyof typeof GRAPH_FORMATS)[]).forEach(checkGraphs);
  if (toolchain.libraries.includes('python')) void checkArchives(toolchain.program[0]!);
}

if (isInstalled(DOTNET)) {
  checkToCSharp();
  void checkHub(flags.update);
}
