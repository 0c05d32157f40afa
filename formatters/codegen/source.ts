// Generated code uses short names for what every part of it needs:
//   w, r  writer, reader     c  context      b, d  their bytes and DataView
//   p     position           e  input's end  v     the value at hand     h, t  its head byte, and a spare number
// The position lives in `p`, and goes back into the writer or reader around each call.
import type { ResolvedOptions } from '../../core/model/options';
import type { Direction } from '../when-hot';

/** Gives the source of each of a formatter's functions. One that is left out stays plain. */
export type Emitters = { readonly [D in Direction]?: ((source: Source) => string) | undefined };

/** The serializers for which the runtime has refused `new Function`. */
const refused = new WeakSet<ResolvedOptions>();

const MOST_SPELLED_OUT = 12;

let compiled = 0;

/** The source of one function, and the values that it refers to. */
export class Source {
  readonly names = new Map<unknown, string>();
  /** V8 optimizes a long function late or never, so one that handles many values spells out less for each. */
  isTerse = false;

  constructor(readonly options: ResolvedOptions) {}

  /** Says how many values the function handles, not counting loops. */
  expectValues(count: number): void {
    this.isTerse = count > MOST_SPELLED_OUT;
  }

  /** A name by which the code can refer to the value. Nothing but numbers and `literal`s is spliced in. */
  constant(value: unknown): string {
    if (!this.names.has(value)) this.names.set(value, `k${this.names.size}`);
    return this.names.get(value)!;
  }

  /** Runs `body`, and gives what it returns. Gives undefined where generating code is forbidden. */
  build<T>(body: string): T | undefined {
    if (refused.has(this.options)) return undefined;
    // V8 shares type feedback between functions with the same source, which the number prevents.
    const code = `"use strict"; // ${++compiled}\n${body}`;
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the code generator
      const link = new Function(...this.names.values(), code) as (...values: unknown[]) => T;
      return link(...this.names.keys());
    } catch (error) {
      // The second is a full stack, which says nothing about the runtime's policy.
      if (error instanceof SyntaxError || error instanceof RangeError) throw error;
      refused.add(this.options);
      return undefined;
    }
  }
}

/** `enter`, spelled out. V8 inlines only so much into one function, and constructors need that more. */
export function emitEnter(cursor: 'w' | 'r'): string {
  return `if (${cursor}.depth < ${cursor}.maxDepth) ${cursor}.depth++; else ${cursor}.enter();`;
}

/** Returns a function with this body. Its parentheses make V8 compile it at once, and not parse it twice. */
export function emitFunction(direction: Direction, body: string): string {
  return `return (function ${direction}(${direction === 'serialize' ? 'w, o, c' : 'r, c'}) {\n${body}\n});`;
}

/** Text from a declaration as a string literal. A name that data may have shown goes through `constant` instead. */
export function literal(text: string): string {
  return JSON.stringify(text);
}
