// The promise, as checks that each format's test applies to a random model.
import { MessagePackError, ValidationFailedError } from 'classpack';
import type { Built } from '../support/random-models/build';
import { breaksRule, firstDifference } from '../support/random-models/facts';
import { checkModels } from '../support/random-models/property';
import type { Model } from '../support/random-models/spec';
import { buildHere } from '../support/random-models/this-library';

/** Checks each model with generated code and without. */
export function onModels(runs: number, check: (built: Built, model: Model) => unknown) {
  return checkModels(runs, async (model) => {
    for (const codegen of [true, false]) await check(buildHere(model, { codegen, codegenAfter: 0 }), model);
  });
}

/** Gives undefined if the library refuses to write. The models' own code is right, so it may not be what throws. */
export async function unlessRefused<T>(write: () => T | Promise<T>) {
  try {
    return await write();
  } catch (error) {
    if (error instanceof MessagePackError && error.code !== 'USER_CODE') return undefined;
    throw error;
  }
}

export const bytesOf = ({ writer, value }: Built) =>
  unlessRefused(() => writer.serializer.serialize(value(), writer.type));

/** Reading gives what is expected, or refuses it if an instance in it breaks a rule. */
export async function assertReads(built: Built, expected: unknown, read: () => unknown) {
  let found: unknown;
  try {
    found = await read();
  } catch (error) {
    if (error instanceof ValidationFailedError && breaksRule(built.facts(expected))) return;
    throw new Error(`What was written cannot be read: ${error}`, { cause: error });
  }
  assertSame(built, expected, found);
}

/** What was read breaks no rule, and has the classes, values and sharing that are expected. */
export function assertSame(built: Built, expected: unknown, found: unknown) {
  const facts = built.facts(found);
  if (breaksRule(facts)) throw new Error(`A broken rule was accepted: ${facts.find((fact) => breaksRule([fact]))}`);
  const difference = firstDifference(built.facts(expected), facts);
  if (difference) throw new Error(`Another value came back: ${difference}`);
}

export async function collect<T>(items: AsyncIterable<T>) {
  const all: T[] = [];
  for await (const item of items) all.push(item);
  return all;
}

export function* inChunks(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
