// Generating code takes as long as hundreds of plain calls, so a formatter starts plain and switches once it is hot.
import type { Formatter } from '../core/model/formatter';
import type { ResolvedOptions } from '../core/model/options';
import { Source } from './codegen/source';

type Direction = keyof Pick<Formatter, 'serialize' | 'deserialize'>;

/** Gives the source of each of a formatter's functions. One that is left out stays plain. */
export type Emitters = { readonly [D in Direction]?: ((source: Source) => string) | undefined };

/** Either function of a formatter. `hurry` makes it switch at its next call. */
type Run = ((cursor: Cursor, second: unknown, third?: unknown) => unknown) & { hurry?: () => void };
type Cursor = { readonly position: number };
type Holder = Partial<Record<Direction, Run>> | undefined;

/** A large value counts as one more use for each 2^10 bytes. */
const USE_BYTES_LOG2 = 10;

/** A formatter that does what `plain` does, by generated code after `codegenAfter` uses. */
export function whenHot(plain: Formatter, options: ResolvedOptions, emitters: () => Emitters): Formatter {
  if (!options.codegen) return plain;
  return {
    serialize: switching(plain, 'serialize', options, emitters),
    deserialize: switching(plain, 'deserialize', options, emitters),
  } as Formatter;
}

function switching(plain: Formatter, direction: Direction, options: ResolvedOptions, emitters: () => Emitters): Run {
  const slow = plain[direction] as Run;
  let usesLeft = options.codegenAfter;
  let fast: Run | undefined;

  function run(this: Holder, cursor: Cursor, second: unknown, third?: unknown): unknown {
    if (usesLeft > 0) {
      const from = cursor.position;
      const result = slow(cursor, second, third);
      usesLeft -= 1 + (Math.abs(cursor.position - from) >> USE_BYTES_LOG2);
      return result;
    }
    fast ??= generate(emitters()[direction], direction, options) ?? slow;
    // Plans are copied as they are linked. Each copy that is called gets the new function, and no longer comes here.
    if (this?.[direction] === run) Reflect.set(this, direction, fast);
    return fast(cursor, second, third);
  }
  run.hurry = (): void => void (usesLeft = 0);
  return run;
}

function generate(emit: Emitters[Direction], direction: Direction, options: ResolvedOptions): Run | undefined {
  if (!emit) return undefined;
  const source = new Source(options);
  const fast = source.build<Run>(emit(source));
  // V8 inlines only where a call has always gone to one function, so what the new code calls must not switch later.
  for (const value of source.names.keys()) (value as Holder)?.[direction]?.hurry?.();
  return fast;
}
