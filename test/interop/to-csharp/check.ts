// Compiles what `classpack to-csharp` writes for many models at once, and has it read and write back their bytes.
import { spawnSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bytes } from '../../support/hex';
import { modelOf } from '../../support/random-models/draw';
import { factsOf, firstDifference } from '../../support/random-models/facts';
import { printProgram } from '../../support/random-models/print';
import type { Model } from '../../support/random-models/spec';
import { toDigits } from '../fixture-files';
import { generateLanguage, toCommonJs } from '../from-csharp/generated';
import { sampledFixtures } from '../from-csharp/round-trips';
import { report } from '../report';
import { DOTNET, dotnetProject, exchange, run } from '../toolchains';

const MODELS_EACH = Number(process.env.MODEL_RUNS ?? 250);
const folder = join(__dirname, '.cache');
const cli = join(__dirname, '../../../dist/node/cli.js');
const load = createRequire(__filename);

/** A module has one serializer, so these options replace those that its models drew. */
const GROUPS = {
  Standard: '{ validate: false, resolver: ContractlessStandardResolver }',
  ByName: `{ validate: false, namingPolicy: 'snake_case',
    resolver: CompositeResolver.create({ resolvers: [EnumAsStringResolver, ContractlessStandardResolver] }) }`,
};

/** The refusals that docs/to-csharp.md lists, of those that the models can meet. */
const EXPECTED_REFUSALS =
  /is typeless|a formatter whose bytes|has a @Transform|may be absent or null|one value or an array|nothing was written/;

interface Sample {
  /** Of its C# type, and perhaps more words that tell it from other samples of that. */
  name: string;
  digits: string;
  /** Says how the bytes from C# differ, if they do. */
  compare(answer: string): string | undefined;
}

/** In an `object`, and for `t.number` in a collection, C# writes the same number at another width. */
const mayWiden = (model: Model) =>
  /"(any|undeclared|enum)"|("of":|"items":\[[^\]]*)\{"kind":"leaf","name":"(number|finite)"/.test(
    JSON.stringify(model),
  );

function moduleOf(models: Map<string, Model>, options: string) {
  const programs = [...models].map(([name, model]) => {
    // A DateTime ends with the year 9999, and C# refuses what is later.
    const program = printProgram(model).replaceAll('Date(8640000000000000)', 'Date(253402300799999)');
    return `add('${name}', () => {\n${program}\n});`;
  });
  return `const library = require('classpack');
const { ${Object.keys(load('classpack'))} } = library;
const { NerdbankResolver } = require('classpack/dotnet');
const { Exclude, Expose, Transform, Type } = require('class-transformer');
const { Min } = require('class-validator');
const calls = { beforeSerialize: 0 };
exports.samples = {};
exports.serializer = new MessagePackSerializer(${options});
function add(name, program) {
  const { make, type } = program();
  const Root = (exports[name] = class {});
  Key(0, type)(Root.prototype, 'value');
  MessagePackObject()(Root);
  exports.samples[name] = Object.assign(new Root(), { value: make(false) });
}
${programs.join('\n')}`;
}

function toCSharp(module: string, namespace: string, types: string[] = []) {
  const options = ['--namespace', namespace, '--output', join(folder, `${namespace}.cs`), '--force'];
  const args = [cli, 'to-csharp', module, ...options, ...types.flatMap((name) => ['--type', name])];
  return spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
}

function samplesOf(module: string, namespace: string, names: string[], isExact: (name: string) => boolean): Sample[] {
  const { status, stderr } = toCSharp(module, namespace, names);
  if (status !== 0) throw new Error(stderr);
  const { samples, serializer, ...types } = load(module);
  return names.map((name) => {
    const digits = toDigits(serializer.serialize(samples[name]));
    const facts = (each: string) =>
      factsOf(serializer.deserialize(bytes(each), types[name]), { sharing: false, order: true });
    const compare = (answer: string) => {
      if (answer === digits) return undefined;
      return isExact(name) ? `${digits} became ${answer}` : firstDifference(facts(digits), facts(answer));
    };
    return { name: `${namespace}.${name}`, digits, compare };
  });
}

function randomSamples(namespace: string, options: string, firstSeed: number) {
  const seeds = Array.from({ length: MODELS_EACH }, (_, index) => firstSeed + index);
  const models = new Map(seeds.map((seed) => [`Seed${seed}`, modelOf(seed)]));
  const module = join(folder, `${namespace}.cjs`);
  writeFileSync(module, moduleOf(models, options));
  const { samples, serializer } = load(module);
  // Some models are drawn so that classpack refuses them, as those with a cycle.
  const storable = [...models.keys()].filter((name) => {
    try {
      return serializer.clone(samples[name]);
    } catch {
      return false;
    }
  });
  const { status, stderr } = toCSharp(module, namespace, storable);
  const refusals = status === 0 ? [] : stderr.trim().split('\n');
  const refused = new Set(refusals.map((line) => /Seed\d+/.exec(line)?.[0]));
  const kept = storable.filter((name) => !refused.has(name));
  const unexplained = refusals.filter((line) => !EXPECTED_REFUSALS.test(line));
  report(
    `to-csharp takes ${kept.length} random models, and says why not the rest (${namespace})`,
    storable.length,
    unexplained,
  );
  return samplesOf(module, namespace, kept, (name) => !mayWiden(models.get(name)!));
}

/** C# to TypeScript and back to C#, which must write back what the first C# wrote. */
function returnedSamples(): Sample[] {
  const module = join(folder, 'Returned.cjs');
  writeFileSync(module, toCommonJs(generateLanguage()));
  // Formatters has an array of native dates, which to-csharp refuses.
  const fixtures = [...sampledFixtures()].filter(([title]) => !/^Formatters |by name$/.test(title));
  const typeOf = (title: string) => title.split(' ')[0]!;
  const { status, stderr } = toCSharp(module, 'Returned', [...new Set(fixtures.map(([title]) => typeOf(title)))]);
  if (status !== 0) throw new Error(stderr);
  return fixtures.map(([title, digits]) => ({
    name: `Returned.${title}`,
    digits,
    compare: (answer) => (answer === digits ? undefined : `${digits} became ${answer}`),
  }));
}

export function checkToCSharp() {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  const others = join(__dirname, 'models.cjs');
  const samples = [
    ...samplesOf(others, 'Others', Object.keys(load(others).samples), () => true),
    ...returnedSamples(),
    ...Object.entries(GROUPS).flatMap(([name, options], index) =>
      randomSamples(name, options, 1 + index * MODELS_EACH),
    ),
  ];
  const project = dotnetProject('to-csharp', 'Generated');
  run(project.build);
  const { answers, reasons } = exchange(
    { ...DOTNET, ...project },
    [],
    new Map(samples.map(({ name, digits }) => [name, digits])),
  );
  const failures = samples.flatMap(({ name, compare }) => {
    const fault = reasons.get(name) ?? compare(answers.get(name)!);
    return fault === undefined ? [] : `${name}: ${fault}`;
  });
  const identical = samples.filter(({ name, digits }) => answers.get(name) === digits).length;
  report(`generated C# writes back each value, ${identical} in the same bytes`, samples.length, failures);
}
