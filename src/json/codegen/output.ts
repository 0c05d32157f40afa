// The text that generated code writes, and its way back to the plain path: the plan writes one value as MessagePack,
// and that is printed.
import { located } from '../../../core/error-path';
import type { MessagePackError } from '../../../core/errors';
import type { Formatter } from '../../../core/model/formatter';
import type { ResolvedOptions } from '../../../core/model/options';
import type { MessagePackWriter } from '../../../core/wire/writer';
import type { Stages } from '../../engine/engine';
import type { Linker } from '../../engine/linker';
import { Session } from '../../engine/session';
import type { Names } from '../names';
import { parseJson } from '../parse';
import { printJson } from '../print';
import { TextWriter } from './text-writer';

/** Writes one value at the end of the output. */
export interface Direct {
  write: (output: JsonOutput, value: unknown, context: Session) => void;
}

/** Stands for a value that could not be printed. No JSON has it. */
const UNPRINTED = '\0';

export class JsonOutput extends TextWriter {
  readonly session: Session;
  /** For the printer. Its callers limit the text themselves. */
  private readonly options: ResolvedOptions;
  /** On the plain path all is written before any is printed, so an error in printing must wait for the others. */
  private unprinted: { error: unknown } | undefined = undefined;

  constructor(linker: Linker) {
    super();
    this.session = new Session(linker);
    this.options = { ...linker.options, maxBytes: Infinity };
    this.maxDepth = linker.options.maxDepth;
  }

  /** Writes a value by the plain path. `names` has its type as the root. */
  plainly(formatter: Formatter, value: unknown, names: Names, rewrite?: Stages['rewrite']): void {
    const writer = this.plainWriter();
    formatter.serialize(writer, value, this.session);
    rewrite?.(writer);
    this.insert(this.print(names, this.depth) ?? UNPRINTED);
  }

  /** An empty writer of MessagePack, at this depth. */
  plainWriter(): MessagePackWriter {
    const { writer } = this.session;
    writer.clear();
    writer.depth = this.depth;
    return writer;
  }

  /** Adds the entries of the map in the plain writer to the object at hand. */
  insertEntries(names: Names): void {
    this.insert(this.print(names, this.depth - 1)?.slice(1, -1) ?? UNPRINTED);
  }

  /** The first error in printing, if there was one. The parser finds its path, since it stops at the same place. */
  failure(root: string): MessagePackError | undefined {
    if (!this.unprinted) return undefined;
    let path = root;
    try {
      parseJson(this.text(), this.options, { name: root });
    } catch (error) {
      ({ path } = error as MessagePackError);
    }
    return located(this.unprinted.error, path);
  }

  /** Forgets a call, however it ended. */
  override clear(): void {
    super.clear();
    this.unprinted = undefined;
    this.session.reader.close();
    this.session.endWrite();
  }

  private print(names: Names, depth: number): string | undefined {
    const { writer, reader } = this.session;
    reader.close();
    reader.open(writer.bytes.subarray(0, writer.position));
    reader.depth = depth;
    try {
      return printJson(reader, this.options, names);
    } catch (error) {
      this.unprinted ??= { error };
      return undefined;
    }
  }
}
