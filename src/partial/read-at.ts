import { located } from '../../core/error-path';
import { ExtraDataError } from '../../core/errors';
import type { FormatterContext } from '../../core/model/formatter';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { isArray, wrongValue } from '../../core/values';
import { type ByteInput, copyBytes } from '../../core/wire/input';
import type { MessagePackReader } from '../../core/wire/reader';
import { holdsUnchecked } from '../../formatters/unchecked';
import type { Engine } from '../engine/engine';
import type { Session } from '../engine/session';
import { bytesOf } from '../streams/inbox';
import { RuleValidator } from '../validation/validator';
import { MemberRules } from './member-rules';
import { childOf, type PathStep, pathText } from './path';
import { type Part, Seeker } from './seeker';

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
  const book = engine.validator instanceof RuleValidator ? engine.validator.bookFor(root) : undefined;
  const rules = book && new MemberRules(book);

  /** Gives undefined if a formatter asks for the call's state, which may depend on the values that were skipped. */
  function seek(steps: readonly PathStep[]): Part | undefined {
    const deserialize = (reader: MessagePackReader, context: FormatterContext): Part | undefined => {
      const start = reader.position;
      try {
        const part = new Seeker(reader, context, steps, rules).seek(root.plan, 0);
        if (!(context as Session).hasState) return part;
      } catch (error) {
        if (!(context as Session).hasState) throw error;
      }
      reader.position = start;
      reader.skip();
      return undefined;
    };
    return engine.decode(bytes, 0, { ...root, plan: root.plan.wrappedIn({ deserialize }) }) as Part | undefined;
  }

  /** A reference counts every value before it, so none can be skipped. Nor can an unchecked formatter's bytes. */
  const isReadWhole = engine.options.preserveReferences || holdsUnchecked(root.plan, engine.linker);
  const read = (steps: readonly PathStep[]): Part =>
    (isReadWhole ? undefined : seek(steps)) ?? {
      value: engine.decode(bytes, 0, root, call),
      depth: 0,
    };

  let part = read(path);
  const end = engine.decodedEnd;
  while (rules && !rules.check(part, path, root.name)) part = read(path.slice(0, part.depth));

  engine.finish?.(part.value);
  let value: unknown;
  try {
    value = path.slice(part.depth).reduce(childOf, part.value);
  } catch (error) {
    throw located(error, pathText(root.name, path));
  }
  if (end === bytes.length) return value;
  throw new ExtraDataError(value, copyBytes(bytes, end, bytes.length), { offset: end, path: root.name });
}
