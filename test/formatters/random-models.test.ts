import { MessagePackError, MessagePackSerializer, type SerializerOptions } from 'classpack';
import fc from 'fast-check';
import { bytes, hex } from '../support/hex';
import { randomInstance } from '../support/random-models';
import type { Built } from '../support/random-models/build';
import { Dice } from '../support/random-models/dice';
import { childrenOf } from '../support/random-models/facts';
import { printProgram } from '../support/random-models/print';
import { checkModels, TIME_LIMIT } from '../support/random-models/property';
import { buildHere } from '../support/random-models/this-library';

const generated = new MessagePackSerializer({ codegenAfter: 0 });
const plain = generated.with({ codegen: false });

jest.setTimeout(TIME_LIMIT);

test.each<SerializerOptions>([
  {},
  { pooledOutput: true, zeroCopy: true },
  { preserveReferences: true, internStrings: true },
  { omitDefaults: true, sortKeys: true, compression: 'lz4Block' },
])('random classes come back equal, in the same bytes with and without generated code, given %j', (options) => {
  const [fast, slow] = [generated.with(options), plain.with(options)];
  fc.assert(
    fc.property(randomInstance, ({ type, value }) => {
      const data = fast.serialize(value, type);
      expect(hex(slow.serialize(value, type))).toBe(hex(data));
      for (const serializer of [fast, slow]) {
        const again = serializer.deserialize(data, type);
        expect(again).toEqual(value);
        expect(again).toBeInstanceOf(type);
        expect(hex(serializer.serialize(again, type))).toBe(hex(data));
      }
    }),
    { seed: 2, numRuns: 250 },
  );
});

/** What a call gives, or all that its error says. A model's own formatter may throw on a wrong value. */
function outcome(work: () => unknown) {
  try {
    return { value: work() };
  } catch (error) {
    if (!(error instanceof MessagePackError)) throw error;
    return { code: error.code, message: error.message, path: error.path, offset: error.offset };
  }
}

/** Gives each check a model that is built twice, and dice that depend only on the model. */
function onBothBuilds(runs: number, check: (both: [fast: Built, slow: Built], dice: Dice) => void) {
  return checkModels(runs, (model) =>
    check(
      [buildHere(model, { codegenAfter: 0 }), buildHere(model, { codegen: false })],
      Dice.seeded(printProgram(model).length),
    ),
  );
}

const written = ({ writer }: Built, value: unknown) =>
  outcome(() => hex(writer.serializer.serialize(value, writer.type)));

test('random models give the same bytes or the same error with and without generated code', () =>
  onBothBuilds(400, ([fast, slow]) => expect(written(fast, fast.value())).toEqual(written(slow, slow.value()))));

test('random models give the same results before, at and after the switch to generated code', () =>
  checkModels(150, (model) => {
    const codegenAfter = 1 + (printProgram(model).length % 4);
    const both = [buildHere(model, { codegenAfter }), buildHere(model, { codegen: false })];
    for (let use = 0; use < 6; use++) {
      const [switching, slow] = both.map((built) => {
        const { reader, facts } = built;
        const data = written(built, built.value());
        return [
          data,
          outcome(() => facts(reader.serializer.deserialize(bytes(String(data.value ?? 'c0')), reader.type))),
        ];
      });
      expect(switching).toEqual(slow);
    }
  }));

test('damaged bytes give the same value or the same error with and without generated code', () => {
  const heads = [0xc0, 0xc1, 0xc3, 0xcb, 0xcc, 0xcd, 0xce, 0xd4, 0x80, 0x81, 0x90, 0x92, 0x9f, 0xa1, 0xdc, 0xff];
  return onBothBuilds(300, (both, dice) => {
    const whole = bytes(String(written(both[0], both[0].value()).value ?? 'c0'));
    for (let count = 0; count < 20; count++) {
      const at = dice.between(0, whole.length - 1);
      const byte = dice.chance(0.5) ? dice.pick(heads) : dice.between(0, 255);
      const damaged = dice.chance(0.3) ? whole.slice(0, at) : whole.with(at, byte);
      const [fast, slow] = both.map(({ reader, facts }) =>
        outcome(() => facts(reader.serializer.deserialize(damaged, reader.type))),
      );
      expect({ input: hex(damaged), ...fast }).toEqual({ input: hex(damaged), ...slow });
    }
  });
});

/** Each member of each instance in a value. */
function membersIn(root: unknown) {
  const parts = new Set([root]);
  for (const part of parts) for (const [, child] of childrenOf(part)) parts.add(child);
  return [...parts]
    .filter((part) => part?.constructor?.name.startsWith('Class'))
    .flatMap((instance) => childrenOf(instance).map(([name]) => ({ instance: instance as object, name })));
}

test('a wrong value in a member gives the same bytes or the same error with and without generated code', () => {
  const wrong = [
    null,
    undefined,
    -0,
    1.5,
    256,
    2 ** 31,
    2 ** 53,
    NaN,
    'x',
    true,
    1n,
    [null],
    {},
    new Map(),
    new Set([[]]),
  ];
  return onBothBuilds(400, (both, dice) => {
    for (let count = 0; count < 3; count++) {
      const [place, replacement] = [dice.between(0, 999), dice.pick(wrong)];
      const [fast, slow] = both.map((built) => {
        const value = built.value();
        const members = membersIn(value);
        const member = members[place % members.length];
        if (member) Reflect.set(member.instance, member.name, replacement);
        return { member: member?.name, replacement, ...written(built, value) };
      });
      expect(fast).toEqual(slow);
    }
  });
});
