// The promises that hold for any input.
import {
  MessagePackError,
  MessagePackSerializer,
  type SerializerOptions,
  toJson,
  TypelessContractlessStandardResolver,
  type TypeRef,
} from 'classpack';
import { difference } from './difference';

export type Outcome<T = unknown> = { value: T; error?: undefined } | { value?: undefined; error: MessagePackError };

/** One way to read, with generated code and without. */
export interface Setup {
  readonly generated: MessagePackSerializer;
  readonly plain: MessagePackSerializer;
  readonly type: TypeRef | undefined;
}

const LONGEST_LINE = 1000;
const USES_EACH = 400;
const PROTOTYPES: object[] = [Object.prototype, Array.prototype, Map.prototype];
const countInherited = () => PROTOTYPES.reduce<number>((sum, prototype) => sum + Object.keys(prototype).length, 0);

/** An ext that would be taken for an envelope may be read, and yet not written back. */
const UNWRITABLE = /has a meaning here/;
/** So may kept bytes, which were numbered for their message, and plain data that refers to a typed value. */
const UNWRITABLE_WITH_REFERENCES = /cannot be written with preserveReferences|but has no type/;

/** Every pair of options and type. */
export function setupsOf(options: SerializerOptions[], types: (TypeRef | undefined)[]): Setup[] {
  return options.flatMap((given) => {
    const plain = new MessagePackSerializer({ maxBytes: 1 << 20, maxDepth: 100, ...given, codegen: false });
    let uses = 0;
    let generated: MessagePackSerializer;
    // It starts anew now and then, so that some inputs meet the switch from plain to generated code.
    const current = () => {
      if (uses++ % USES_EACH === 0) generated = plain.with({ codegen: true, codegenAfter: (uses - 1) % 7 });
      return generated;
    };
    return types.map((type) => ({
      get generated() {
        return current();
      },
      plain,
      type,
    }));
  });
}

/** No code in the targets throws, so a wrapped error is one of the engine's that the library let happen. */
export function ourError(error: unknown): MessagePackError {
  if (!(error instanceof MessagePackError)) throw error;
  if (error.code === 'USER_CODE' || error.cause instanceof RangeError) throw error.cause ?? error;
  const isList = error.code === 'VALIDATION_FAILED' || error.code === 'CONTRACT';
  const lines = isList ? error.message.split('\n  ') : [error.message];
  if (lines.some((line) => line.length > LONGEST_LINE)) throw fault('a message is too long', error.message);
  if (lines.some((line) => /\p{Cc}/u.test(line))) throw fault('a message holds a control character', error.message);
  return error;
}

export function attempt<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() };
  } catch (error) {
    return { error: ourError(error) };
  }
}

/** The values that came, and the error that ended them. */
export async function drain<T>(values: AsyncIterable<T> | Iterable<T>) {
  const list: T[] = [];
  try {
    for await (const value of values) list.push(value);
    return { values: list, error: undefined };
  } catch (error) {
    return { values: list, error: ourError(error) };
  }
}

export function fault(kind: string, details: unknown) {
  return new Error(`${kind}\n${String(details)}`);
}

export function assertSame(left: unknown, right: unknown, kind: string) {
  const found = difference(left, right);
  if (found) throw fault(kind, found);
}

/** Reads, and then writes back what was read. */
export function checkReading(setup: Setup, data: Uint8Array): Outcome {
  const outcome = readBothWays(setup, data);
  if (!outcome.error) checkWritingBack(setup, outcome.value);
  return outcome;
}

/** Reads with and without generated code, which must agree. */
export function readBothWays(setup: Setup, data: Uint8Array): Outcome {
  const inherited = countInherited();
  const [generated, plain] = [setup.generated, setup.plain].map((serializer) =>
    attempt(() => serializer.deserialize(data, setup.type)),
  ) as [Outcome, Outcome];
  assertSame(generated.error?.message, plain.error?.message, 'generated and plain code fail differently');
  assertSame(generated.value, plain.value, 'generated and plain code read different values');
  assertSame(countInherited(), inherited, 'a prototype has changed');
  // Any bytes must also be safe to print.
  const json = attempt(() => toJson(data, setup.type, { serializer: setup.generated })).value;
  if (json !== undefined) JSON.parse(json);
  if (generated.error?.code === 'CONTRACT') throw fault('data is blamed on the classes', generated.error.message);
  return generated;
}

export function checkWritingBack({ generated, plain, type }: Setup, value: unknown) {
  const { oldSpec, preserveReferences, resolver } = generated.options;
  // The old spec reads bins and exts that it cannot write.
  if (oldSpec) return;
  const written = attempt(() => generated.serialize(value, type));
  if (written.error) {
    const { message, code, path } = written.error;
    if (UNWRITABLE.test(message) || (preserveReferences && UNWRITABLE_WITH_REFERENCES.test(message))) return;
    // Typeless data may hold a Map without its name, and is one level deeper with it.
    const isTypeless = resolver === TypelessContractlessStandardResolver || path.includes('.typeless');
    if (isTypeless && message.includes('nested more than')) return;
    throw fault(`what was read cannot be written: ${code} ${message.split(': ').at(-1)!.slice(0, 30)}`, message);
  }
  assertSame(written.value, plain.serialize(value, type), 'generated and plain code write different bytes');
  let again = attempt(() => generated.deserialize(written.value, type));
  // A float32 is written back as a float64, so a value at the limit may pass it.
  if (again.error?.message.includes('Raise maxBytes')) {
    again = attempt(() =>
      generated.with({ maxBytes: generated.options.maxBytes * 2 }).deserialize(written.value, type),
    );
  }
  if (again.error) throw fault(`what was written cannot be read: ${again.error.code}`, again.error.message);
  assertSame(value, again.value, 'what was read does not come back equal');
}
