import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../../support/compiler';
import { buildPackage, scratchFolder } from '../../support/programs';
import { generateLanguage, load } from './generated';
import {
  failuresOf,
  languageTrips,
  messagePackTrips,
  MODELS_OPTIONS,
  nerdbankTrips,
  typelessTrips,
} from './round-trips';

const scratch = scratchFolder();
const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };
const COMFORTABLE = ['--trust-nullable', '--dates', '--long-as-number', '--closed-enums', '--keep-names'];

beforeAll(buildPackage);

test.each([messagePackTrips, typelessTrips, nerdbankTrips])(
  'generated classes write back the fixtures of %p',
  (trips) => {
    expect(failuresOf(trips())).toEqual([]);
  },
);

test('each way to declare a model gives the bytes of C#, under both kinds of decorator', () => {
  const source = generateLanguage();
  for (const options of [{}, LEGACY]) expect(failuresOf(languageTrips(load(source, options)))).toEqual([]);
});

test('the output passes the strictest compiler and loads, under both kinds of decorator', () => {
  const sources = [[], COMFORTABLE].map((options) =>
    generateLanguage(['Models.cs', 'Unity.cs'], ...MODELS_OPTIONS, ...options),
  );
  const files = sources.map((source, index) => {
    const file = join(scratch, `models-${index}.mts`);
    writeFileSync(file, source);
    return file;
  });
  const strictest = { noImplicitOverride: true, noUnusedLocals: true, verbatimModuleSyntax: true, declaration: true };
  for (const options of [{ experimentalDecorators: false }, LEGACY]) {
    expect(compile(files, { ...strictest, ...options })).toEqual([]);
    for (const source of sources) expect(load(source, options).Map).toBeInstanceOf(Function);
  }
});
