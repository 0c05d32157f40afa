// What MessagePack-CSharp's own formatters do to a member.
import { fixedInteger, IGNORED, INTEGER_WIDTHS, type LibraryType, NATIVE_TYPES, TYPELESS } from './library-types';

export type Effect =
  | { readonly kind: 'none' | 'enumByName' }
  /** The row is for the member itself, or for each item of its array. */
  | { readonly kind: 'whole' | 'items'; readonly row: LibraryType };

const BLITS = new Map(
  Object.entries({
    Vector2: ['vector2', 'Vector2[]'],
    Vector3: ['vector3', 'Vector3[]'],
    Vector4: ['vector4', 'Vector4[]'],
    Quaternion: ['quaternion', 'Vector4[]'],
    Color: ['color', 'Color[]'],
    Bounds: ['bounds', 'Bounds[]'],
    Rect: ['rect', 'Rect[]'],
    Int: ['int32', 'Int32Array'],
    Float: ['float32', 'Float32Array'],
    Double: ['float64', 'Float64Array'],
  }),
);

const SCALARS =
  'U?Int(16|32|64|128)|S?Byte|Single|Double|Half|Boolean|Char|String|Decimal|Guid|DateTime|DateTimeOffset';
const OTHERS = [
  'TimeSpan|DateOnly|TimeOnly|Uri|Version|StringBuilder|BitArray|BigInteger|Complex|Rune|Type|StringInterning',
  'PrimitiveObject|DynamicObjectTypeFallback|ExpandoObject|GenericEnum|(Static)?Nullable|Lazy|KeyValuePair|(Value)?Tuple',
  '(Two|Three|Four)DimensionalArray|Array|List|LinkedList|Queue|Stack|HashSet|Dictionary|Sorted(List|Dictionary)',
].join('|');
/** These write what the standard resolver would. */
const STANDARD = new RegExp(`^((Nullable)?(${SCALARS})(Array|List)?|${OTHERS})$`);

/** Takes the class's own name. Gives undefined for one that the library does not have. */
export function effectOf(formatter: string): Effect | undefined {
  const name = /^(\w+)Formatter$/.exec(formatter)?.[1] ?? '';
  const [, integer, isArray] = /^(?:Nullable)?Force(\w+)Block(Array)?$/.exec(name) ?? [];
  const width = INTEGER_WIDTHS.get(`System.${integer}`);
  if (width) return { kind: isArray ? 'items' : 'whole', row: fixedInteger(width) };
  const [, native, isNativeArray] = /^Native(Guid|Decimal|DateTime)(Array)?$/.exec(name) ?? [];
  if (native)
    return { kind: isNativeArray ? 'items' : 'whole', row: NATIVE_TYPES[native as keyof typeof NATIVE_TYPES] };
  const blit = BLITS.get(/^(\w+)ArrayBlit$/.exec(name)?.[1] ?? '');
  if (blit) return { kind: 'whole', row: { descriptor: `unity.blit.${blit[0]}`, type: blit[1]! } };
  if (name === 'Typeless' || name === 'ForceTypeless') return { kind: 'whole', row: TYPELESS };
  if (name === 'Ignore') return { kind: 'whole', row: IGNORED };
  if (name === 'EnumAsString') return { kind: 'enumByName' };
  return STANDARD.test(name) ? { kind: 'none' } : undefined;
}
