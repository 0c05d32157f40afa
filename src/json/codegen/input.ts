// The text that generated code reads, and its way back to the plain path: one value is converted to MessagePack, and
// the plan reads that. While it does, the position stays at the value, and offsets in errors count from there.
import type { Formatter } from '../../../core/model/formatter';
import { dataAt } from '../../../formatters/contractless/transformed';
import type { Linker } from '../../engine/linker';
import { Session } from '../../engine/session';
import { parseJson, parseValueInto } from '../parse';
import { JsonReader } from '../reader';
import { Scanner } from './scanner';

/** Reads the value at the input's position. */
export interface Direct {
  read: (input: JsonInput, context: Session) => unknown;
}

export class JsonInput extends Scanner {
  readonly session: Session;
  /** Reads whatever was converted last. */
  readonly reader = new JsonReader(new Uint8Array(0));
  /** Where the value that was converted last ends. */
  private convertedEnd = 0;

  constructor(linker: Linker) {
    super();
    this.session = new Session(linker);
    this.maxDepth = this.reader.maxDepth = linker.options.maxDepth;
    this.reader.keepScratch();
  }

  /** Reads the next value by the plain path. */
  plainly(formatter: Pick<Formatter, 'deserialize'>): unknown {
    const value = formatter.deserialize(this.convert(), this.session);
    this.resume();
    return value;
  }

  /** Gives a reader of the next value. If its key is given, that comes first, and the position goes back to it. */
  convert(key?: string, keyAt = this.position): JsonReader {
    const { writer } = this.session;
    writer.clear();
    writer.depth = this.depth;
    if (key !== undefined) writer.writeString(key);
    this.convertedEnd = this.endOfValue(this.position);
    parseValueInto(writer, this.textAt(this.position, this.convertedEnd));
    this.position = keyAt;
    return this.readWritten();
  }

  /** Gives a reader of what the session's writer holds. */
  readWritten(): JsonReader {
    const { reader, session } = this;
    reader.close();
    reader.open(session.writer.bytes.subarray(0, session.writer.position));
    reader.depth = this.depth;
    return reader;
  }

  /** Goes on behind the value that was converted. */
  resume(): void {
    this.position = this.convertedEnd;
    this.reader.position = 0;
  }

  /** The object at `start` as plain data. */
  dataAt(start: number): object {
    const { options } = this.session;
    const bytes = parseJson(this.textAt(start, this.endOfValue(start)), options).toBytes();
    return dataAt(0, this.reader.nested(bytes), this.session);
  }

  /** Forgets a call, however it ended. */
  override clear(): void {
    super.clear();
    this.reader.close();
    this.reader.position = 0;
    this.session.endWrite();
  }
}
