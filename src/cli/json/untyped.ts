// Notices the values that `pack` may take back as something else, because no type says what their JSON stands for.
import { attempt } from '../../../core/values';
import type { MessagePackReader } from '../../../core/wire/reader';
import { TIMESTAMP_CODE } from '../../../core/wire/timestamp';
import { endOfValue } from '../../../core/wire/tokens';
import { readName } from '../../../formatters/typeless/typeless';
import { typelessLabelsOf } from '../../json/labels';
import { formOf, type Schema, type SchemaType } from '../../schema/schema';

const UNTYPED: readonly SchemaType[] = ['any', 'undeclared', 'raw'];
/** These layouts of classpack's own hold any plain data. */
const OPEN_FORMS = ['contractless', 'numpy.any'];
const [FLOAT_32, UINT_64, INT_32, INT_64] = [0xca, 0xcf, 0xd2, 0xd3];

/** Follows the printer through one record. */
export class UntypedValues {
  /** True once a value has passed that its JSON may not give back. */
  isAnyChanged = false;
  // The printer has no types for the parts of these three, so each is known by where it ends.
  private endOfLayout = 0;
  private endOfDotnetObject = 0;
  private endOfTypelessCollection = 0;

  constructor(
    private readonly reader: MessagePackReader,
    private readonly schema: Schema,
  ) {}

  readonly observe = (type: SchemaType, isKey: boolean): void => {
    const { reader } = this;
    const isOpaque = typeof type !== 'string' && type.kind === 'opaque';
    if (!isOpaque && type !== 'typeless' && !UNTYPED.includes(type)) return;
    const { position } = reader;
    if (position < this.endOfLayout || reader.peekType() === 'str') return;
    const form = formOf(this.schema, type);
    if (form === 'object') this.endOfDotnetObject = this.endOfNext();
    else if (form !== undefined && !OPEN_FORMS.includes(form)) return void (this.endOfLayout = this.endOfNext());

    const isTypeless = type === 'typeless' || position < this.endOfTypelessCollection;
    if (isKey) this.isAnyChanged = true;
    else if (isTypeless && reader.peekExtensionType() === (this.schema.encoding?.typelessCode ?? 100))
      this.enterNamed();
    // The printer gives a typeless value its type where it needs one.
    else if (type !== 'typeless') this.isAnyChanged ||= this.isNextChanged(isOpaque);
    reader.position = position;
  };

  private endOfNext(): number {
    const { bytes, position } = this.reader;
    return endOfValue(bytes, position, bytes.length);
  }

  private enterNamed(): void {
    const { reader } = this;
    const end = reader.readExtensionHeader().length + reader.position;
    const name = attempt(() => readName(reader));
    if (name === undefined || reader.position >= end || typelessLabelsOf(this.schema).get(name)) return;
    if (!['array', 'map'].includes(reader.peekType())) this.endOfLayout = end;
    else this.endOfTypelessCollection = Math.max(this.endOfTypelessCollection, end);
  }

  private isNextChanged(isOpaque: boolean): boolean {
    const { reader } = this;
    const head = reader.bytes[reader.position];
    // The width of a number is its type here.
    const isInObject = reader.position < this.endOfDotnetObject;
    switch (reader.peekType()) {
      case 'bin':
        return true;
      case 'ext':
        return !isOpaque || reader.peekExtensionType() === TIMESTAMP_CODE;
      case 'int':
        if (isInObject) return head !== INT_32;
        return reader.position < this.endOfTypelessCollection && (head === INT_64 || head === UINT_64);
      case 'float': {
        const value = reader.readNumber();
        return !Number.isFinite(value) || (isInObject && (head === FLOAT_32 || Object.is(value, value | 0)));
      }
      default:
        return false;
    }
  }
}
