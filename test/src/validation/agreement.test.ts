import * as cv from 'class-validator';
import { Key, MessagePackObject, t } from 'classpack';
import fc from 'fast-check';
import { refusal, reread } from './failures';

@cv.ValidatorConstraint({ name: 'differsFrom' })
class DiffersFrom {
  validate(value, { object, constraints }) {
    return value !== object[constraints[0]];
  }
  defaultMessage() {
    return '$target.$property is $value, like $constraint1';
  }
}

const RULES = {
  isInt: (options) => cv.IsInt(options),
  isString: (options) => cv.IsString(options),
  min: (options) => cv.Min(1, options),
  length: (options) => cv.Length(1, 2, options),
  isIn: (options) => cv.IsIn([1, 'a', null], options),
  arrayNotEmpty: (options) => cv.ArrayNotEmpty(options),
  isDefined: (options) => cv.IsDefined(options),
  isOptional: (options) => cv.IsOptional(options),
  allow: (options) => cv.Allow(options),
  validateIf: (options) => cv.ValidateIf((object, value) => object.a !== 1 || value === 'a', options),
  custom: (options) => cv.Validate(DiffersFrom, ['b'], options),
};
const FIELDS = ['a', 'b', 'c'];
const LINKS = ['child', 'list', 'set', 'map'];

const flag = fc.boolean();
const groups = fc.subarray(['g', 'h']);
const ruleOptions = fc.record(
  {
    each: flag,
    always: flag,
    groups,
    message: fc.constantFrom('$property: $value', '$constraint1 to $constraint2', (args) => `bad ${args.property}`),
    context: fc.constantFrom({ code: 1 }, { level: 2 }),
    validateIf: fc.constant((_, value) => value !== 0),
  },
  { requiredKeys: [] },
);
const rules = (properties) =>
  fc.array(
    fc.tuple(
      fc.constantFrom(...properties),
      fc.constantFrom(...Object.keys(RULES)),
      fc.option(ruleOptions, { nil: undefined, freq: 2 }),
    ),
    { maxLength: 5 },
  );
const settings = fc.record(
  {
    groups,
    always: flag,
    strictGroups: flag,
    skipMissingProperties: flag,
    skipNullProperties: flag,
    skipUndefinedProperties: flag,
    stopAtFirstError: flag,
    dismissDefaultMessages: flag,
    validationError: fc.record({ target: flag, value: flag }, { requiredKeys: [] }),
  },
  { requiredKeys: [] },
);

const scalar = fc.constantFrom<unknown>(0, 1, 2.5, 'a', 'abc', '$&$property', true, null);
const fields = fc.record({
  a: fc.oneof(scalar, fc.array(scalar, { maxLength: 2 })),
  b: scalar,
  c: fc.constantFrom(undefined, 1, 'a'),
});
const children = fc.array(fc.option(fields, { freq: 8 }), { maxLength: 2 });
const data = fc.record({ own: fields, child: fc.option(fields), list: children, set: children, map: children });

function declareClass(target, members, declared, firstKey = 0) {
  Object.entries<any>(members).forEach(([name, type], i) => Key(firstKey + i, type)(target.prototype, name));
  for (const [property, rule, options] of declared) RULES[rule](options)(target.prototype, property);
  MessagePackObject()(target);
}

function buildModel(baseRules, childRules, parentRules) {
  class Base {}
  class Child extends Base {}
  class Parent extends Base {}
  const item = t.nullable(Child);
  const links = { child: item, list: t.array(item), set: t.set(item), map: t.map(t.string, item) };
  declareClass(Base, { a: t.any, b: t.any, c: t.optional(t.union({ 0: t.number, 1: t.string })) }, baseRules);
  declareClass(Child, {}, childRules);
  declareClass(Parent, links, parentRules, FIELDS.length);
  for (const link of LINKS) cv.ValidateNested({ always: true })(Parent.prototype, link);
  return { Child, Parent };
}

function countFailures(errors) {
  return errors.reduce((sum, e) => sum + Object.keys(e.constraints ?? {}).length + countFailures(e.children), 0);
}

test('errors equal those of validateSync, over random rules, options and values', () => {
  const outcomes = { valid: 0, invalid: 0 };
  const model = fc.tuple(rules(FIELDS), rules(FIELDS), rules([...FIELDS, ...LINKS]));
  const cases = fc.array(fc.tuple(fc.oneof(fc.constant({}), settings), flag, data), { minLength: 5, maxLength: 5 });

  fc.assert(
    fc.property(model, cases, (declared, runs) => {
      const { Child, Parent } = buildModel(...declared);
      const toChild = (values) => values && Object.assign(new Child(), values);
      for (const [validate, codegen, { own, child, list, set, map }] of runs) {
        const parent = Object.assign(new Parent(), own, {
          child: toChild(child),
          list: list.map(toChild),
          set: new Set(set.map(toChild)),
          map: new Map(map.map((values, i) => [`key${i}`, toChild(values)])),
        });
        const unchecked = reread(parent, Parent, { validate: false });
        const expected = cv.validateSync(unchecked, { ...validate, forbidUnknownValues: false });
        const error = refusal(() => reread(parent, Parent, { validate, codegen, codegenAfter: 0 }));

        expect(error?.errors ?? []).toEqual(expected);
        const distinct = new Set(error?.failures.map(({ path, constraint }) => `${path} ${constraint}`));
        expect(distinct.size).toBe(countFailures(expected));
        outcomes[error ? 'invalid' : 'valid']++;
      }
    }),
    { seed: 20_261_220, numRuns: 400 },
  );
  expect(Math.min(outcomes.valid, outcomes.invalid)).toBeGreaterThan(100);
});
