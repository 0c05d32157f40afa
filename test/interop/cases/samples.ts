// The values that several fixtures share, as csharp/BuiltinFixtures.cs has them.
import { CompositeResolver, EnumAsStringResolver, type Resolver, StandardResolver } from 'classpack';
import { DateTime, DateTimeOffset } from 'classpack/dotnet';
import { Access } from './models';

export const GUID = '00112233-4455-6677-8899-aabbccddeeff';

/** The ticks of an ISO time, and some more. */
export const ticksAt = (time: string, more = 0n) =>
  BigInt(Date.parse(time)) * 10_000n + 621_355_968_000_000_000n + more;

export const MAX_TICKS = ticksAt('9999-12-31T23:59:59.999Z', 9999n);
export const SAMPLE_TICKS = ticksAt('2024-02-29T10:00:00Z', 1_234_567n);
export const SAMPLE_TIME = new DateTime(SAMPLE_TICKS);

export const DECIMALS = [
  '0',
  '1.50',
  '-0.001',
  '79228162514264337593543950335',
  '-79228162514264337593543950335',
  '0.0000000000000000000000000001',
  '-7.9228162514264337593543950335',
  '4294967296',
];

export const INT64_MIN = -(2n ** 63n);
export const UINT64_MAX = 2n ** 64n - 1n;
// prettier-ignore
export const BIG_INTEGERS = [
  0n, 127n, 128n, -128n, -129n, INT64_MIN, UINT64_MAX, UINT64_MAX + 1n, INT64_MIN - 1n, 2n ** 127n, -(10n ** 700n),
];

export const OFFSETS = [
  new DateTimeOffset(ticksAt('2024-02-29T10:00:00+02:00'), 120),
  new DateTimeOffset(ticksAt('2024-02-29T10:00:00-09:30', 1n), -570),
  new DateTimeOffset(ticksAt('1970-01-01T00:00:00+14:00'), 840),
  new DateTimeOffset(ticksAt('1969-12-31T23:00:00-14:00'), -840),
  new DateTimeOffset(0n),
  new DateTimeOffset(MAX_TICKS),
];

export const FLAGS = [Access.None, Access.Read, Access.Read | Access.Run, 7, 23, Access.Top | Access.Write, 9];

export const RANK_2 = { lengths: [2, 3], elements: [1, 2, 3, 4, 5, 6] };
export const RANK_3 = { lengths: [2, 2, 1], elements: ['a', 'b', 'c', 'd'] };

export const enumsByName = (rest: Resolver = StandardResolver) => ({
  resolver: CompositeResolver.create({ resolvers: [EnumAsStringResolver, rest] }),
});
