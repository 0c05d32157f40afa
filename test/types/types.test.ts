// Each file in cases/ is compiled against the built typings. A line that must not compile ends in `// error: <text>`.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, type Problem } from '../support/compiler';
import { buildPackage } from '../support/programs';

const CASES = {
  expect: 'the type assertions themselves can fail',
  descriptors: 'every descriptor infers the type of its values',
  'matching-fields': 'a descriptor compiles on every field that can hold its values',
  'mismatched-fields': 'a descriptor that contradicts its field is an error that says so',
  'null-fields': 'null on only one side is an error',
  'class-decorators': 'unions, factories, hooks and migrations are typed',
  calls: 'calls infer their results and check their arguments',
};

const pathOf = (name: string) => join(__dirname, 'cases', `${name}.ts`);

function expectedProblems(file: string) {
  return readFileSync(file, 'utf8')
    .split('\n')
    .flatMap((text, index) => {
      const message = / \/\/ error: (.+)/.exec(text)?.[1];
      return message ? { file, line: index + 1, message: expect.stringContaining(message) } : [];
    });
}

beforeAll(buildPackage);

describe.each([
  ['legacy decorators', { exactOptionalPropertyTypes: true }, Object.keys(CASES)],
  ['standard decorators', { experimentalDecorators: false }, Object.keys(CASES)],
  ['legacy decorators, not strict', { strict: false }, ['matching-fields', 'mismatched-fields']],
])('with %s', (_, options, names) => {
  let problems: Problem[];
  beforeAll(() => {
    problems = compile(names.map(pathOf), { ...options, types: [], noEmit: true });
  });

  test.each(names.map((name) => [CASES[name as keyof typeof CASES], pathOf(name)]))('%s', (_, file) => {
    expect(problems.filter((problem) => (problem.file ?? file) === file)).toEqual(expectedProblems(file));
  });
});
