// Generated code uses short names for what every part of it needs:
//   w, r  writer, reader     c  context      b, d  their bytes and DataView
//   p     position           e  input's end  v     the value at hand     h, t  its head byte, and a spare number
// The position lives in `p`, and goes back into the writer or reader around each call.
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';

type Owner = Pick<ResolverContext, 'options'>;

/** The serializers for which the runtime has refused `new Function`. */
const refused = new WeakSet<ResolvedOptions>();

let compiled = 0;

/** The source of one formatter, and the values that it refers to. */
export class Source {
  private readonly names = new Map<unknown, string>();

  /** A name by which the code can refer to the value. Nothing but numbers and `literal`s is spliced in. */
  constant(value: unknown): string {
    if (!this.names.has(value)) this.names.set(value, `k${this.names.size}`);
    return this.names.get(value)!;
  }

  build(body: string): unknown {
    // V8 shares type feedback between functions with the same source, which the number prevents.
    const code = `"use strict"; // ${++compiled}\n${body}`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the code generator
    const link = new Function(...this.names.values(), code) as (...values: unknown[]) => unknown;
    return link(...this.names.keys());
  }
}

/** Compiles what `emit` gives, or returns undefined where generating code is off or forbidden. */
export function generate<T = Formatter>(resolver: Owner, emit: (source: Source) => string): T | undefined {
  if (!resolver.options.codegen || refused.has(resolver.options)) return undefined;
  const source = new Source();
  const body = emit(source);
  try {
    return source.build(body) as T;
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
    refused.add(resolver.options);
    return undefined;
  }
}

/** `enter`, spelled out. V8 inlines only so much into one function, and constructors need that more. */
export function emitEnter(cursor: 'w' | 'r'): string {
  return `if (${cursor}.depth < ${cursor}.maxDepth) ${cursor}.depth++; else ${cursor}.enter();`;
}

/** Text as a string literal. */
export function literal(text: string): string {
  return JSON.stringify(text);
}
