// Classes to JSON. On the plain path they are written as MessagePack, and that is printed.
import { located } from '../../core/error-path';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { entryOf } from '../../core/values';
import { MessagePackReader } from '../../core/wire/reader';
import type { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';
import { LOST_SCHEMA, rootOf } from '../schema/schema';
import { Hot } from './codegen/hot';
import { type Direct, JsonOutput } from './codegen/output';
import { Writers } from './codegen/writers';
import { withoutOffset } from './lines';
import type { Names } from './names';
import { printJson } from './print';

const NO_NAMES: Names = { schema: LOST_SCHEMA };

const encoders = new WeakMap<Engine, Encoder>();

/** Gives the text of what the engine writes. */
export class Encoder {
  private readonly output: JsonOutput;
  private readonly reader = new MessagePackReader(new Uint8Array(0));
  private readonly writers = new WeakMap<Names, Writers>();
  private readonly named = new WeakMap<Root, Hot<Direct>>();
  private readonly unnamed = new WeakMap<Root, Hot<Direct>>();

  private constructor(private readonly engine: Engine) {
    this.output = new JsonOutput(engine.linker);
    this.reader.keepScratch();
  }

  static of(engine: Engine): Encoder {
    return encoders.get(engine) ?? entryOf(encoders, engine, () => new Encoder(engine));
  }

  /** `names` must be the same for every call with this type, or be left out. */
  encode(value: unknown, type: TypeRef | undefined, call: CallOptions | undefined, names?: Names): string {
    const { engine } = this;
    const root = type === undefined ? engine.roots.ofValue(value) : engine.roots.ofType(type);
    const hot = (names ? this.named : this.unnamed).get(root) ?? this.watch(root, names);
    const direct = hot.code;
    if (direct) return this.writeDirectly(direct, value, root, call);
    const text = this.print(engine.serialize(value, type, call), root, names);
    hot.count(text.length);
    return text;
  }

  print(bytes: Uint8Array, root: Root, names?: Names): string {
    const { reader } = this;
    try {
      reader.open(bytes);
      return printJson(reader, this.output.options, names);
    } catch (error) {
      throw withoutOffset(located(error, root.name));
    } finally {
      reader.depth = 0;
      reader.close();
    }
  }

  private watch(root: Root, given: Names | undefined): Hot<Direct> {
    const { options, linker } = this.engine;
    const names = given ?? NO_NAMES;
    const generate = (): Direct =>
      entryOf(this.writers, names, () => new Writers(linker, names)).of(root.plan, rootOf(names.schema));
    // These options change what a plan has written, or how it is printed.
    const isPlain = options.sortKeys || options.preserveReferences || options.oldSpec;
    return entryOf(given ? this.named : this.unnamed, root, () => new Hot(options, isPlain ? undefined : generate));
  }

  private writeDirectly(direct: Direct, value: unknown, root: Root, call: CallOptions | undefined): string {
    // User code that runs inside a call may write JSON too, and then needs an output of its own.
    const output = this.output.session.isBusy ? new JsonOutput(this.engine.linker) : this.output;
    let text: string;
    output.session.begin(call);
    try {
      direct.write(output, value, output.session);
      text = output.text();
    } catch (error) {
      output.clear();
      throw located(error, root.name);
    }
    const error = output.failure(text, root.name);
    output.clear();
    if (error) throw withoutOffset(error);
    return text;
  }
}
