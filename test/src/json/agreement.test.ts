// Generated code must give what the plain path gives: the same values, the same text and the same errors.
import { deserializeEither, fromJson, type SerializerOptions, serializeJson, toJson } from 'classpack';
import { createResponse } from 'classpack/http';
import type { Built } from '../../support/random-models/build';
import { Dice } from '../../support/random-models/dice';
import { checkModels, TIME_LIMIT } from '../../support/random-models/property';
import type { Model } from '../../support/random-models/spec';
import { buildHere } from '../../support/random-models/this-library';
import { damaged } from './damage';

jest.setTimeout(TIME_LIMIT);

const ASKS_FOR_JSON = new Request('http://localhost/', { headers: { accept: 'application/json' } });

async function outcomeOf(work: () => unknown) {
  try {
    return String(await work());
  } catch (error: any) {
    return `${error.code} at ${error.path}: ${error.message}`;
  }
}

function assertSame(expected: string, found: string, context: string) {
  if (expected !== found) throw new Error(`${context}\nExpected ${expected}\nFound    ${found}`);
}

/** Gives each step to a plain serializer, to one that starts on generated code, and to one that switches midway. */
async function compare(model: Model, steps: ((built: Built) => unknown)[], options?: SerializerOptions) {
  const [plain, ...others] = [{ codegen: false }, { codegenAfter: 0 }, { codegenAfter: 3 }].map((when) =>
    buildHere(model, { codegen: true, ...when, ...options }),
  );
  for (const step of steps) {
    const expected = await outcomeOf(() => step(plain!));
    for (const built of others) {
      assertSame(expected, await outcomeOf(() => step(built)), `The paths differ.\n${'text' in step ? step.text : ''}`);
      assertSame(
        `${plain!.calls.beforeSerialize}`,
        `${built.calls.beforeSerialize}`,
        'Hooks ran another number of times.',
      );
    }
  }
}

const write = ({ writer: { type, serializer }, value }: Built) => serializeJson(value(), type, { serializer });
const writeUntyped = ({ writer: { serializer }, value }: Built) => serializeJson([value()], undefined, { serializer });
const reply = ({ writer: { type, serializer }, value }: Built) =>
  createResponse(ASKS_FOR_JSON, value(), type, { serializer }).text();
const replyUntyped = ({ writer: { serializer }, value }: Built) =>
  createResponse(ASKS_FOR_JSON, { data: value() }, undefined, { serializer }).text();

function reading(text: string, asBytes = false) {
  const input = asBytes ? Buffer.from(text) : text;
  const read = ({ reader: { type, serializer }, facts }: Built) =>
    facts(deserializeEither(input, type, { serializer, format: 'json' })).join('\n');
  const convert = ({ reader: { type, serializer } }: Built) => fromJson(input, type, { serializer });
  return [read, convert].map((step) => Object.assign(step, { text }));
}

test('serializeJson gives the text of toJson, with a type and without', () =>
  checkModels(80, async (model) => {
    for (const codegenAfter of [0, 1000]) {
      const { writer, value } = buildHere(model, { codegen: true, codegenAfter });
      const { serializer } = writer;
      for (const type of [writer.type, undefined]) {
        const expected = await outcomeOf(() => toJson(serializer.serialize(value(), type), type, { serializer }));
        const found = await outcomeOf(() => serializeJson(value(), type, { serializer }));
        // Only toJson can point at a byte, and only it does not know the class of a value with no type.
        if (type || !/^[A-Z_]+ at /.test(expected))
          assertSame(expected.replace(/ \(byte \d+\)$/, ''), found, 'It differs.');
      }
    }
  }));

test.each<SerializerOptions>([{}, { maxDepth: 2 }])(
  'writing is the same before, at and after the switch: %j',
  (options) =>
    checkModels(options.maxDepth ? 20 : 50, (model) =>
      compare(
        model,
        [write, reply, writeUntyped, replyUntyped].flatMap((step) => Array(4).fill(step)),
        options,
      ),
    ),
);

test('reading is the same before, at and after the switch, for good and damaged text', () =>
  checkModels(80, async (model) => {
    const source = buildHere(model, { codegen: false, preserveReferences: false });
    const text = await outcomeOf(() => write(source));
    const dice = Dice.seeded(text.length);
    const texts = [text, text, text, text, ...Array.from({ length: 12 }, () => damaged(text, dice))];
    await compare(
      model,
      texts.flatMap((each) => reading(each, dice.chance(0.5))),
      dice.chance(0.1) ? { maxDepth: 2 } : {},
    );
  }));
