// Random classes with class-transformer's decorators, and random options for them.
import { Exclude, Expose, type ExposeOptions, Transform, type TransformOptions } from 'class-transformer';
import fc from 'fast-check';
import { Key, MessagePackObject, t } from 'classpack';

export const NAMES = ['a', 'b', '_c', 'd'];
const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const groups = maybe(fc.subarray(['x', 'y']));
const way = fc.constantFrom({}, {}, { toPlainOnly: true }, { toClassOnly: true });
const scope = fc
  .tuple(fc.record({ groups, since: maybe(fc.nat(3)), until: maybe(fc.nat(3)) }), way, fc.boolean())
  .map(([limits, direction, isLimited]) => ({ ...(isLimited && limits), ...direction }));
export const models = fc.record({
  form: fc.constantFrom('contractless', 'names', 'strings', 'ints'),
  onClass: fc.constantFrom(undefined, undefined, Expose, Exclude),
  members: fc.array(
    fc.record({ expose: maybe(scope), exclude: maybe(maybe(way)), transform: maybe(scope), isRenamed: fc.boolean() }),
    { minLength: NAMES.length, maxLength: NAMES.length },
  ),
});
export const optionSets = fc.record(
  {
    groups: fc.subarray(['x', 'y']),
    version: fc.nat(3),
    strategy: fc.constantFrom('excludeAll' as const, 'exposeAll' as const),
    excludeExtraneousValues: fc.boolean(),
    excludePrefixes: fc.subarray(['_', 'b']),
    ignoreDecorators: fc.boolean(),
    enableCircularCheck: fc.boolean(),
    exposeDefaultValues: fc.boolean(),
    exposeUnsetFields: fc.boolean(),
  },
  { requiredKeys: ['exposeUnsetFields'] },
);
type Model = typeof models extends fc.Arbitrary<infer T> ? T : never;

export function classOf({ form, onClass, members }: Model) {
  class Random {
    constructor() {
      for (const name of NAMES) this[name] = `initial ${name}`;
    }
  }
  members.forEach(({ expose, exclude, transform, isRenamed }, index) => {
    const name = NAMES[index]!;
    const hasKey = form === 'ints' || form === 'strings';
    if (expose)
      Expose({ ...expose, name: isRenamed && !hasKey ? `$${name}` : undefined } as ExposeOptions)(
        Random.prototype,
        name,
      );
    if (exclude) Exclude(exclude)(Random.prototype, name);
    if (transform)
      Transform(({ value, key, type }) => `${key} ${type} ${value}`, transform as TransformOptions)(
        Random.prototype,
        name,
      );
    if (hasKey) (Key(form === 'ints' ? index : name, t.string) as PropertyDecorator)(Random.prototype, name);
  });
  onClass?.()(Random);
  if (form !== 'contractless') (MessagePackObject({ keyAsPropertyName: form === 'names' }) as ClassDecorator)(Random);
  return Random;
}
