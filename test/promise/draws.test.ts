// The properties pass on a model that is refused, so these tests show that they have enough to work on.
import { toJson } from 'classpack';
import { encodeArchive } from 'classpack/archive';
import { canCombine, modelOf } from '../support/random-models/draw';
import { breaksRule } from '../support/random-models/facts';
import { featureNames, featuresOf } from '../support/random-models/features';
import { OPTIONS, SECRET } from '../support/random-models/spec';
import { buildHere } from '../support/random-models/this-library';
import { bytesOf, collect, unlessRefused } from './trip';

const draws = Array.from({ length: 1000 }, (_, index) => modelOf(index + 1)).map((model) => ({
  model,
  features: featuresOf(model),
  built: buildHere(model),
}));
const written: (typeof draws)[number][] = [];

beforeAll(async () => {
  for (const draw of draws) if (await bytesOf(draw.built)) written.push(draw);
});

const rareIn = (some: typeof draws, names: string[]) =>
  names.filter((name) => some.filter(({ features }) => features.includes(name as never)).length < 3);

test('a model is plain data, and the same seed gives the same one', () => {
  expect(JSON.parse(JSON.stringify(draws.map(({ model }) => model)))).toEqual(
    draws.map((_, index) => modelOf(index + 1)),
  );
});

test('every feature and every option occurs in models that are written', () => {
  const mayBeRefused = ['over maxLength', 'getter-only list'];
  const others = featureNames(modelOf(1)).filter((name) => !mayBeRefused.includes(name));
  expect(rareIn(written, [...others, ...OPTIONS])).toEqual([]);
  expect(rareIn(draws, mayBeRefused)).toEqual([]);
});

test('every pair of options that can be combined is drawn', () => {
  const pairs = OPTIONS.flatMap((first, at) => OPTIONS.slice(at + 1).map((second) => [first, second])).filter(
    canCombine,
  );
  expect(
    pairs.filter((pair) => !draws.some(({ model }) => pair.every((name) => model.options.includes(name)))),
  ).toEqual([]);
});

test('the values that are written hold shared objects, secrets and broken rules', () => {
  const count = (test: (draw: (typeof draws)[number]) => boolean) => written.filter(test).length;
  const holds = (text: string) => count(({ built }) => built.facts(built.value()).some((fact) => fact.includes(text)));
  expect(holds('is the object at')).toBeGreaterThan(30);
  expect(holds(SECRET)).toBeGreaterThan(100);
  const invalid = count(({ built }) => breaksRule(built.facts(built.expected())));
  expect(invalid).toBeGreaterThan(50);
  expect(invalid).toBeLessThan(written.length / 4);
});

test('most models are written as bytes, as JSON, as a stream and as an archive', async () => {
  expect(written.length).toBeGreaterThan(draws.length * 0.8);
  const sample = written.slice(0, 150).map(({ built }) => ({ ...built.writer, value: built.value() }));
  const writers: ((draw: (typeof sample)[number]) => unknown)[] = [
    ({ serializer, type, value }) => toJson(serializer.serialize(value, type), type, { serializer }),
    ({ serializer, type, value }) => collect(serializer.serializeStream([value], type)),
    ({ serializer, type, value }) => collect(encodeArchive(type, [value], { serializer })),
  ];
  for (const write of writers) {
    const outputs = await Promise.all(sample.map((draw) => unlessRefused(() => write(draw))));
    expect(outputs.filter(Boolean).length).toBeGreaterThan(sample.length * 0.85);
  }
});
