// The part of the interop run that is about classpack from-csharp. The C# project must be built.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MessagePackSerializer } from 'classpack';
import { toDigits } from '../fixture-files';
import { GRAPH_FORMATS, randomGraphs } from '../graphs';
import { report } from '../report';
import { DOTNET, exchange } from '../toolchains';
import { generate, generateLanguage, load } from './generated';
import * as trips from './round-trips';

export function checkFromCSharp(isUpdate = false) {
  const { answers } = exchange(DOTNET, ['write', 'from-csharp']);
  if (isUpdate) writeFileSync(trips.SAMPLED_PATH, `${JSON.stringify(Object.fromEntries(answers), null, 2)}\n`);
  const committed = trips.sampledFixtures();
  const names = [...new Set([...answers.keys(), ...committed.keys()])];
  const changed = names.filter((name) => answers.get(name) !== committed.get(name));
  report('C# writes the committed fixtures of Language/', names.length, changed);

  const language = trips.languageTrips(load(generateLanguage()));
  const all = [...language, ...trips.messagePackTrips(), ...trips.typelessTrips(), ...trips.nerdbankTrips()];
  report('classes from from-csharp write back the fixtures', all.length, trips.failuresOf(all));

  const graphs = [...graphTrips('none', 'messagepack-2'), ...graphTrips('references', 'nerdbank')];
  report("classes from from-csharp write back C#'s random graphs", graphs.length, trips.failuresOf(graphs));
}

function graphTrips(format: keyof typeof GRAPH_FORMATS, library: string): trips.RoundTrip[] {
  const mapping = join(__dirname, 'mapping.json');
  const { Node } = load(generate(['.'], '--type=Graphs.Node', '--library', library, '--map', mapping));
  const serializer = new MessagePackSerializer(GRAPH_FORMATS[format]);
  const graphs = randomGraphs(200, serializer.options.preserveReferences);
  const sent = new Map(
    graphs.map((graph, index) => [`${library} graph ${index}`, toDigits(serializer.serialize(graph))]),
  );
  return [...exchange(DOTNET, ['graphs', format], sent).answers].map(([name, digits]) => {
    return { name, input: digits, expected: digits, type: Node, options: GRAPH_FORMATS[format] };
  });
}
