// Classes to JSON. On the plain path they are written as MessagePack, and that is printed.
import { located } from '../../core/error-path';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { entryOf } from '../../core/values';
import type { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';
import { LOST_SCHEMA, rootOf } from '../schema/schema';
import { Hot } from './codegen/hot';
import { type Direct, JsonOutput } from './codegen/output';
import { Writers } from './codegen/writers';
import type { JsonForms } from './forms';
import { withoutOffset } from './lines';
import type { Names } from './names';

const NO_NAMES: Names = { schema: LOST_SCHEMA };

const encoders = new WeakMap<Engine, Encoder>();

/** Gives the text of what an engine writes. The engine must not compress. */
export class Encoder {
  private readonly output: JsonOutput;
  private readonly writers = new WeakMap<Names, Writers>();
  private readonly named = new WeakMap<Root, Hot<Direct>>();
  private readonly unnamed = new WeakMap<Root, Hot<Direct>>();

  private constructor(private readonly engine: Engine) {
    this.output = new JsonOutput(engine.linker);
  }

  static of(engine: Engine): Encoder {
    return encoders.get(engine) ?? entryOf(encoders, engine, () => new Encoder(engine));
  }

  /** `names` are those of the type, if they are given. */
  encode<F extends keyof JsonForms>(
    value: unknown,
    type: TypeRef | undefined,
    call: CallOptions | undefined,
    form: F,
    names = NO_NAMES,
  ): JsonForms[F] {
    const { roots, linker, rewrite } = this.engine;
    const root = type === undefined ? roots.ofValue(value) : roots.ofType(type);
    const counts = names === NO_NAMES ? this.unnamed : this.named;
    const hot = counts.get(root) ?? entryOf(counts, root, () => this.watch(root, names));
    const direct = hot.code;
    // User code that runs inside a call may write JSON too, and then needs an output of its own.
    const output = this.output.session.isBusy ? new JsonOutput(linker) : this.output;
    let json: JsonForms[keyof JsonForms];
    output.session.begin(call);
    try {
      if (direct) direct.write(output, value, output.session);
      else output.plainly(root.plan, value, names, rewrite);
      json = form === 'text' ? output.text() : output.utf8();
    } catch (error) {
      output.clear();
      throw located(error, root.name);
    }
    const error = output.failure(root.name);
    output.clear();
    if (error) throw withoutOffset(error);
    if (!direct) hot.count(json.length);
    return json as JsonForms[F];
  }

  private watch(root: Root, names: Names): Hot<Direct> {
    const { options, linker } = this.engine;
    const generate = (): Direct =>
      entryOf(this.writers, names, () => new Writers(linker, names)).of(root.plan, rootOf(names.schema));
    // These options change what a plan has written, or how it is printed.
    const isPlain = options.sortKeys || options.preserveReferences || options.oldSpec;
    return new Hot(options, isPlain ? undefined : generate);
  }
}
