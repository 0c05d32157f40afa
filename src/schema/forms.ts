// Compares the types that are stored as one piece: scalars, typed arrays, and those of classpack's own formatters.
import { kindNamed } from '../../formatters/kinds';
import type { Fit } from './change';
import { widensTo } from './compare-scalars';
import { formOf, type Schema, type SchemaType } from './schema';

const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)\d+Array$/;
const BYTE_ARRAYS = ['Uint8Array', 'Uint8ClampedArray', 'Buffer'];

/** For each layout, the others that read all of its values as the same. */
const READERS: Readonly<Record<string, readonly string[]>> = {
  string: ['Uri'],
  url: ['Uri'],
  Uri: ['string'],
  Version: ['string'],
  Guid: ['string', 'Nerdbank text Guid', 'Nerdbank Guid'],
  'Nerdbank text Guid': ['string', 'Guid', 'Nerdbank Guid'],
  'Nerdbank Guid': ['Nerdbank text Guid'],
  'native Guid': ['Nerdbank text Guid', 'Nerdbank Guid'],
  decimal: ['string', 'Nerdbank decimal'],
  'native decimal': ['Nerdbank decimal'],
  date: ['DateTime', 'Nerdbank DateTime'],
  DateTime: ['timestamp', 'Nerdbank DateTime'],
  TimeOnly: ['uint64'],
  bigint: ['Nerdbank BigInteger'],
  BigInteger: ['bigint', 'Nerdbank BigInteger'],
  Int128: ['bigint', 'BigInteger', 'Nerdbank BigInteger', 'Nerdbank Int128'],
  UInt128: ['Nerdbank UInt128'],
  NdArray: ['numpy.any'],
  NumpyScalar: ['numpy.any'],
  Complex: ['numpy.any'],
};

/** Layouts that share a kind of MessagePack value, by what they take it to mean. Each reads the others with no error. */
const MEANINGS: readonly Readonly<Record<string, readonly string[]>>[] = [
  { number: ['int', 'float', 'bigint', 'TimeOnly'], time: ['native DateTime'], day: ['DateOnly'], text: ['char'] },
  {
    bytes: ['bytes'],
    integer: [
      'bigint',
      'BigInteger',
      'Int128',
      'UInt128',
      'Nerdbank BigInteger',
      'Nerdbank Int128',
      'Nerdbank UInt128',
    ],
    guid: ['native Guid', 'Nerdbank Guid'],
    decimal: ['native decimal', 'Nerdbank decimal'],
  },
  { clock: ['DateTimeOffset'], instant: ['Nerdbank DateTimeOffset'] },
];

/** The name of a type's layout. Undefined for a type that has parts, and for a formatter that is not ours. */
export function layoutName(schema: Schema, type: SchemaType): string | undefined {
  if (typeof type === 'string') return type;
  if (type.kind === 'typedArray') return BYTE_ARRAYS.includes(type.name) ? 'bytes' : type.name;
  const form = formOf(schema, type);
  // These differ from a plain integer only in how they are written.
  return form === 'TimeSpan' ? 'int64' : form?.replace(/^fixed /, '');
}

export function compareLayouts(stored: string, current: string): Fit {
  const readers = Object.hasOwn(READERS, stored) ? READERS[stored]! : [];
  const isWider = (name: string): boolean => widensTo(name, current);
  if (isWider(stored) || readers.includes(current)) return 'safe';
  if (stored === 'TimeOnly' && isWider('int64')) return 'safe';
  if (stored.startsWith('NdArray of ') && ['NdArray', 'numpy.any'].includes(current)) return 'safe';
  const means = (meanings: (typeof MEANINGS)[number], name: string): string | undefined => {
    if (TYPED_ARRAY.test(name)) return 'bytes' in meanings ? name : undefined;
    const wire = kindNamed(name)?.wire;
    const known = wire === 'int' || wire === 'float' ? wire : name;
    return Object.keys(meanings).find((meaning) => meanings[meaning]!.includes(known));
  };
  const isMisread = MEANINGS.some((meanings) => {
    const [was, is] = [means(meanings, stored), means(meanings, current)];
    return was !== undefined && is !== undefined && was !== is;
  });
  return isMisread ? 'misread' : 'breaking';
}
