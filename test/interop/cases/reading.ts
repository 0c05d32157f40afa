// Every `differs` here is listed in docs/dotnet-reference.md.
import { t } from 'classpack';
import { dotnet, DotnetTypelessResolver } from 'classpack/dotnet';
import { agrees, type Cases, differs } from './case';
import * as m from './models';
import { enumsByName } from './samples';

const byName = enumsByName();
const typeless = { resolver: DotnetTypelessResolver };
const color = t.enum(m.Color);
const access = dotnet.flags(m.Access);

export function readings(cases: Cases): Cases {
  return Object.fromEntries(Object.entries(cases).map(([name, entry]) => [`reading ${name}`, entry]));
}

export const READINGS = readings({
  'filled gaps and surplus slots': agrees(m.Gaps),
  'a shorter array': agrees(m.CustomerV2),
  'a longer array': agrees(m.CustomerV1),
  'a versioned array': differs('TYPE_MISMATCH', m.CustomerV1),
  'a map with more members': agrees(m.Person),
  'a map with fewer members': agrees(m.PersonV2),
  'a map for int keys': agrees(m.Point),
  'an array for string keys': agrees(m.Person),
  'string keys in another order': agrees(m.Person),
  'a key in another case': agrees(m.Person),
  'an unknown key': agrees(m.Person),
  'a nil key': differs({ hex: '82 a46e616d65 a66e6f626f6479 a3616765 01' }, m.Person),
  'an int among string keys': agrees(m.Person),
  'a repeated member': differs('FORMAT', m.Person),
  'nil for an int with an initializer': differs({ hex: '82 a46e616d65 a66e6f626f6479 a3616765 12' }, m.Person),
  'nil for a struct': agrees(m.Money),
  'a missing constructor argument': differs({ hex: '83 a54f776e6572 a141 a54c696d6974 32 a54c6576656c 03' }, m.Account),
  'a missing init member': agrees(m.Account),
  'an unknown union tag': differs('TYPE_MISMATCH', t.nullable(m.Shape)),
  'a union of three items': agrees(m.Shape),
  'an enum name for a value': differs({ hex: '01' }, color),
  'an enum value for a name': differs({ hex: 'a3 526564' }, color, byName),
  'an enum name in another case': agrees(color, byName),
  'flags in another order': agrees(access, byName),
  'flags as digits': agrees(access, byName),
  'a wide int': agrees(t.int32),
  'an int out of range': agrees(t.int32),
  'a negative unsigned int': agrees(t.uint32),
  'a float for an int': agrees(t.int32),
  'an int for a double': agrees(t.float64),
  'a float for a double': agrees(t.float64),
  'a double for a float': agrees(t.float32),
  'a char out of range': agrees(dotnet.char),
  'a bin for a string': agrees(t.string),
  'bad UTF-8': differs('FORMAT', t.string),
  'a str for bytes': differs('TYPE_MISMATCH', t.bytes),
  'an array for bytes': differs('TYPE_MISMATCH', t.bytes),
  'a bin for a List of byte': agrees(t.array(t.uint8)),
  'an int for a decimal': agrees(dotnet.decimal),
  'a decimal with an exponent': differs('TYPE_MISMATCH', dotnet.decimal),
  'a decimal with a sign and zeros': differs('TYPE_MISMATCH', dotnet.decimal),
  'a decimal with too many digits': differs('TYPE_MISMATCH', dotnet.decimal),
  'an upper-case Guid': agrees(dotnet.guid),
  'a Guid without hyphens': agrees(dotnet.guid),
  'a wide timestamp': agrees(dotnet.dateTime),
  'nanoseconds between ticks': differs('TYPE_MISMATCH', dotnet.dateTime),
  'a timestamp for a native DateTime': agrees(dotnet.nativeDateTime),
  'a DateTimeOffset of one item': agrees(dotnet.dateTimeOffset),
  'an offset beyond 14 hours': agrees(dotnet.dateTimeOffset),
  'a TimeOnly of a whole day': agrees(dotnet.timeOnly),
  'a DateOnly past 9999': agrees(dotnet.dateOnly),
  'a Version of one part': agrees(dotnet.version),
  'an int for a BigInteger': agrees(dotnet.bigInteger),
  'a Complex of three items': agrees(dotnet.complex),
  'lengths that miss the element count': agrees(dotnet.multiArray(t.int32, 2)),
  'a longer tuple': agrees(dotnet.valueTuple(t.int32, t.int32)),
  'a repeated dictionary key': agrees(t.map(t.int32, t.int32)),
  'a repeated ConcurrentDictionary key': differs('FORMAT', t.map(t.int32, t.int32)),
  'a repeated set item': differs('FORMAT', t.set(t.int32)),
  'an unknown ext as object': differs({ hex: 'd4 2a 00' }, t.any),
  'bytes after the value': differs('EXTRA_DATA', t.int32),
  'Lz4Block in the other mode': agrees(t.string, { compression: 'lz4BlockArray' }),
  'Lz4Block with a short length': agrees(t.string),
  'Lz4BlockArray cut inside a value': agrees(t.string),
  'Lz4Block with compression off': differs({ hex: 'a1 61' }, t.string),
  'Lz4Block with bytes to spare': agrees(t.string),
  'Lz4Block of nothing': agrees(t.string),
  'Lz4Block inside an array': differs({ hex: '91 d7 63 d200000002 20a161' }, t.any),
  'a type name without an assembly': differs({ hex: 'c7 0d 64 ab53797374656d2e43686172 41' }, undefined, typeless),
  'an unknown type name': agrees(undefined, typeless),
  'a type name in mscorlib': differs(
    { hex: 'c7 17 64 b553797374656d2e436861722c206d73636f726c6962 41' },
    undefined,
    typeless,
  ),
  'a typeless ext of the wrong length': differs('FORMAT', undefined, typeless),
});
