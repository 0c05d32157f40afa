// Text from the input is never run, and never reaches a message whole or with control characters.
import { IsIn } from 'class-validator';
import {
  ContractlessStandardResolver,
  deserializeEither,
  Extension,
  fromJson,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  serialize,
  serializeJson,
  t,
  TypelessContractlessStandardResolver,
} from 'classpack';
import { checkSchema, decodeArchive, snapshotSchema } from 'classpack/archive';
import { schemaOf, specArchive } from '../src/archive/spec';
import { all } from '../src/archive/support';
import { thrown } from '../support/thrown';
import { join, mapOf } from './payloads';

afterEach(() => jest.restoreAllMocks());

const CODE = `"'\`]);}globalThis.intruded = 1;//`;
const NASTY = `\x1b[2J\r\n\x9b\u202e${'x'.repeat(10_000)}`;

@MessagePackObject({ typeName: 'Security.Note' })
class Note {
  @Key('text', t.string) @IsIn(['ok'], { message: '$value is not allowed' }) text = 'ok';
}

enum Level {
  Low,
}

test('no text from a payload or a stored schema gets into generated code', async () => {
  const compile = jest.spyOn(globalThis, 'Function');
  const serializer = new MessagePackSerializer({
    resolver: TypelessContractlessStandardResolver,
    validate: false,
    codegenAfter: 1,
  });
  const data = serialize({ text: CODE, [CODE]: CODE });
  const members = [{ name: CODE, key: CODE, type: CODE }];
  const schema = schemaOf({ kind: 'ref', name: CODE }, { [CODE]: { kind: 'object', layout: 'map', members } });

  expect(await all(decodeArchive(specArchive(schema, [{ body: data }]), Note, { serializer }))).toEqual([
    { text: CODE },
  ]);
  expect(serializer.deserialize(data, class Loose {})).toEqual({ text: CODE, [CODE]: CODE });
  const named = new Extension(100, join(serialize(`Security.Note[], ${CODE.replace(']', '')}`), '91', data));
  expect(serializer.deserialize(serialize(named))).toEqual([{ text: CODE }]);

  // A contractless class gets code for the properties that data has shown.
  class Bare {}
  for (let use = 0; use < 3; use++) {
    const bare = serializer.deserialize(serialize({ intruded: use }), Bare);
    expect(deserializeEither(serializeJson(bare, Bare, { serializer }), Bare, { serializer })).toEqual({
      intruded: use,
    });
    expect(serializer.clone(bare, Bare)).toEqual({ intruded: use });
  }

  expect(compile).toHaveBeenCalled();
  expect(compile.mock.calls.join()).not.toContain('intruded');
  expect(globalThis).not.toHaveProperty('intruded');
});

function expectFitToLog(line: string) {
  expect(line).not.toMatch(/[\p{Cc}\u202e]/u);
  expect(line.length).toBeLessThan(700);
}

const strict = new MessagePackSerializer({
  resolver: ContractlessStandardResolver,
  unknownMembers: 'throw',
});
const whitelisting = strict.with({ unknownMembers: 'skip', validate: { whitelist: true, forbidNonWhitelisted: true } });

class Ruled {
  @IsIn(['ok']) text = 'ok';
}

test.each<[string, () => unknown]>([
  ['a value of the wrong type', () => strict.deserialize(serialize(NASTY), t.int32)],
  ['a key on the path', () => strict.deserialize(serialize({ [NASTY]: 'a' }), t.record(t.int32))],
  ['a repeated key', () => strict.deserialize(mapOf([NASTY, NASTY]))],
  ['an unknown member', () => strict.deserialize(mapOf([NASTY]), Note)],
  ['an enum name', () => strict.deserialize(serialize(NASTY), t.enum(Level))],
  ['a union tag', () => strict.deserialize(serialize([NASTY, 1]), t.union({ a: t.int32 }))],
  ['a type name', () => strict.deserialize(serialize(new Extension(100, serialize(NASTY))), t.typeless)],
  ['a URL', () => strict.deserialize(serialize(NASTY), t.url)],
  ['a pattern', () => strict.deserialize(serialize([`(${NASTY}`, '']), t.regexp)],
  ["the value in a rule's message", () => strict.deserialize(serialize({ text: NASTY }), Note)],
  ['a field that is not on the whitelist', () => whitelisting.deserialize(mapOf([NASTY]), Ruled)],
  ['a repeated JSON key', () => fromJson(`{${JSON.stringify(NASTY)}:1,${JSON.stringify(NASTY)}:2}`)],
  ['malformed JSON', () => fromJson(NASTY)],
])('%s is cut short and escaped in the message', (_, work) => {
  const { code, message } = thrown(work);
  expect(code).not.toBe('USER_CODE');
  expectFitToLog(message.replace('validation failed:\n', ''));
});

test('names in a stored schema are cut short and escaped in the changes that mention them', () => {
  const types = { Note, Level: t.enum(Level), Either: t.union({ 0: t.int32 }), Count: t.int32 };
  const stored: any = JSON.parse(JSON.stringify(snapshotSchema(types)));
  stored.roots = { ...stored.roots, Count: NASTY, [NASTY]: 'int32' };
  for (const definition of Object.values<any>(stored.definitions)) {
    definition.cases?.push({ tag: NASTY, type: NASTY });
    definition.members?.push({ name: NASTY, key: NASTY, type: NASTY, value: NASTY });
  }
  const changes = checkSchema(stored, types, { serializer: strict });
  expect(changes.map(({ kind }) => kind).sort()).toEqual([
    'enum-dropped',
    'member-dropped',
    'retyped',
    'tag-dropped',
    'type-dropped',
  ]);
  for (const { id, message } of changes) expectFitToLog(id + message);
});
