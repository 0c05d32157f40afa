import { located } from '../../core/error-path';
import { ExtraDataError } from '../../core/errors';
import type { Formatter } from '../../core/model/formatter';
import type { CallOptions } from '../../core/model/options';
import type { Class, TypeRef } from '../../core/model/types';
import { isArray, wrongValue } from '../../core/values';
import { type ByteInput, copyBytes } from '../../core/wire/input';
import type { Engine } from '../engine/engine';
import { deepFreeze } from '../engine/freeze';
import { bytesOf } from '../streams/inbox';
import { MemberRules } from './member-rules';
import { childOf, type PathStep, pathText } from './path';
import { type Part, Seeker } from './seeker';
import { Tripwire } from './tripwire';

/** Gives what following the path through a whole read would, and reads as little as that allows. */
export function readAt(
  engine: Engine,
  input: ByteInput,
  type: TypeRef | undefined,
  path: readonly PathStep[],
  call: CallOptions | undefined,
): unknown {
  const root = engine.roots.ofType(type);
  const bytes = bytesOf(input, root.name);
  if (!isArray(path)) throw located(wrongValue('a path, as an array of steps', path), root.name);
  const rules = MemberRules.of(engine, root.type);
  const isIndivisible = (owner: Class, name: string): boolean => rules?.coversItems(owner, name) ?? false;

  function seek(steps: readonly PathStep[]): Part | undefined {
    const formatter: Formatter = {
      ...root.formatter,
      deserialize: (reader, context) => new Seeker(reader, context, steps, isIndivisible).seek(root.type, 0),
    };
    // A formatter that uses the call's state may depend on what was put there for an earlier value.
    const tripwire = new Tripwire();
    const state = tripwire.around(new Map());
    return tripwire.attempt(() => engine.decode(bytes, 0, { ...root, formatter }, { state }) as Part);
  }

  /** A reference counts every value before it, so none can be skipped. */
  const read = (steps: readonly PathStep[]): Part =>
    (engine.options.preserveReferences ? undefined : seek(steps)) ?? {
      value: engine.decode(bytes, 0, root, call),
      depth: 0,
    };

  let part = read(path);
  const end = engine.decodedEnd;
  while (rules && !rules.check(part, path, root.name)) part = read(path.slice(0, part.depth));

  let value: unknown;
  try {
    value = path.slice(part.depth).reduce(childOf, part.value);
  } catch (error) {
    throw located(error, pathText(root.name, path));
  }
  if (engine.options.freeze) deepFreeze(value);
  if (end === bytes.length) return value;
  throw new ExtraDataError(value, copyBytes(bytes, end, bytes.length), { offset: end, path: root.name });
}
