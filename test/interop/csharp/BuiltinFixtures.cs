using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Dynamic;
using System.Numerics;
using System.Text;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using static Interop.Fixture;

namespace Interop;

/// <summary>The types that MessagePack-CSharp knows without attributes.</summary>
public static class BuiltinFixtures
{
    public static readonly Guid SampleGuid = new("00112233-4455-6677-8899-aabbccddeeff");
    public static readonly DateTime SampleTime = new DateTime(2024, 2, 29, 10, 0, 0, DateTimeKind.Utc).AddTicks(1234567);

    public static readonly decimal[] Decimals =
        [0m, 1.50m, -0.001m, decimal.MaxValue, decimal.MinValue, 0.0000000000000000000000000001m, -7.9228162514264337593543950335m, 4294967296m];

    public static readonly BigInteger[] BigIntegers =
        [0, 127, 128, -128, -129, long.MinValue, ulong.MaxValue, (BigInteger)ulong.MaxValue + 1, (BigInteger)long.MinValue - 1, BigInteger.Pow(2, 127), -BigInteger.Pow(10, 700)];

    public static readonly DateTimeOffset[] Offsets =
    [
        new(2024, 2, 29, 10, 0, 0, TimeSpan.FromHours(2)),
        new DateTimeOffset(2024, 2, 29, 10, 0, 0, TimeSpan.FromMinutes(-570)).AddTicks(1),
        new(1970, 1, 1, 0, 0, 0, TimeSpan.FromHours(14)),
        new(1969, 12, 31, 23, 0, 0, TimeSpan.FromHours(-14)),
        DateTimeOffset.MinValue,
        DateTimeOffset.MaxValue,
    ];

    public static IEnumerable<Fixture> All() => [.. Numbers(), .. Texts(), .. Times(), .. Collections(), .. Objects(), .. OldSpec()];

    public static IEnumerable<Fixture> Each<T>(string name, T[] values, MessagePackSerializerOptions options = null) =>
        values.Select((value, index) => Of($"{name} {index}", value, options));

    private static IEnumerable<Fixture> Numbers()
    {
        long[] boundaries =
        [
            0, 127, 128, 255, 256, 65535, 65536, uint.MaxValue, 1L << 32, (1L << 53) + 1, long.MaxValue,
            -1, -32, -33, -128, -129, -32768, -32769, int.MinValue, int.MinValue - 1L, long.MinValue,
        ];
        var forced = With(CompositeResolver.Create(
            ForceSByteBlockFormatter.Instance, ForceInt16BlockFormatter.Instance, ForceInt32BlockFormatter.Instance, ForceInt64BlockFormatter.Instance,
            ForceByteBlockFormatter.Instance, ForceUInt16BlockFormatter.Instance, ForceUInt32BlockFormatter.Instance, ForceUInt64BlockFormatter.Instance));
        return
        [
            .. boundaries.Select(value => Of($"long {value}", value)),
            Of("sbyte limits", new[] { sbyte.MinValue, sbyte.MaxValue }),
            Of("byte limits", (byte.MinValue, byte.MaxValue)),
            Of("short limits", new[] { short.MinValue, short.MaxValue }),
            Of("ushort limits", new[] { ushort.MinValue, ushort.MaxValue }),
            Of("int limits", new[] { int.MinValue, int.MaxValue }),
            Of("uint limits", new[] { uint.MinValue, uint.MaxValue }),
            Of("ulong limits", new[] { ulong.MinValue, ulong.MaxValue }),
            Of("forced signed integers", ((sbyte)1, (short)1, 1, 1L), forced),
            Of("forced unsigned integers", ((byte)1, (ushort)1, 1U, 1UL), forced),
            Of("booleans", new[] { true, false }),
            Of("floats", new[] { 1f, 0.1f, -0f, float.Epsilon, float.MaxValue, float.NegativeInfinity }),
            Of("doubles", new[] { 2, 0.1, -0.0, double.Epsilon, double.MaxValue, double.PositiveInfinity }),
            Of("NaN", (float.NaN, double.NaN)),
            Of("halves", new[] { (Half)1.5, Half.MaxValue, Half.Epsilon, Half.NegativeInfinity }),
            .. Each("decimal", Decimals),
            .. Each("native decimal", Decimals, With(NativeDecimalResolver.Instance)),
            Of("decimal negative zero", new decimal(0, 0, 0, true, 1)),
            Of("native decimal negative zero", new decimal(0, 0, 0, true, 1), With(NativeDecimalResolver.Instance)),
            .. Each("BigInteger", BigIntegers),
            Of("Complex", new Complex(1, -2.5)),
        ];
    }

    private static IEnumerable<Fixture> Texts() =>
    [
        .. new[] { 0, 31, 32, 255, 256, 65535, 65536 }.Select(length => Of($"string of {length}", new string('a', length))),
        Of("string beyond ASCII", "é€😀\0"),
        Of("string that outgrows its header", new string('é', 16)),
        Of("string with a lone surrogate", "a\ud800"),
        Of("StringBuilder", new StringBuilder("built")),
        Of("chars", new[] { '\0', 'A', 'é', '\ud800', '\uffff' }),
        Of("Guid", SampleGuid),
        Of("empty Guid", Guid.Empty),
        Of("native Guid", SampleGuid, With(NativeGuidResolver.Instance)),
        Of("absolute Uri", new Uri("HTTPS://Example.com:443/a/../b c")),
        Of("relative Uri", new Uri("../a?b=1", UriKind.Relative)),
        Of("Versions", new Version[] { new(1, 2), new(1, 2, 3), new(int.MaxValue, 0, 0, 4) }),
        Of("Type", typeof(Point)),
        .. new[] { 0, 255, 256, 65535, 65536 }.Select(length => Of($"bytes of {length}", new byte[length])),
        Of("byte Memory", new Memory<byte>([1, 2])),
        Of("byte ArraySegment", new ArraySegment<byte>([0, 1, 2, 3], 1, 2)),
        Of("byte ReadOnlySequence", new ReadOnlySequence<byte>([1, 2])),
        Of("List of byte", new List<byte> { 1, 200 }),
    ];

    private static IEnumerable<Fixture> Times()
    {
        var epoch = DateTime.UnixEpoch;
        var native = With(NativeDateTimeResolver.Instance);
        return
        [
            Of("DateTime at the epoch", epoch),
            Of("DateTime at the end of 32 bits", epoch.AddSeconds(uint.MaxValue)),
            Of("DateTime past 32 bits", epoch.AddSeconds(1L << 32)),
            Of("DateTime at the end of 34 bits", epoch.AddSeconds(1L << 34).AddTicks(-1)),
            Of("DateTime past 34 bits", epoch.AddSeconds(1L << 34)),
            Of("DateTime one tick before the epoch", epoch.AddTicks(-1)),
            Of("DateTime with ticks", SampleTime),
            Of("DateTime with milliseconds", epoch.AddMilliseconds(1500)),
            Of("DateTime.MinValue", DateTime.MinValue),
            Of("DateTime.MaxValue", DateTime.MaxValue),
            Of("local DateTime", SampleTime.ToLocalTime()),
            Of("unspecified DateTime", DateTime.SpecifyKind(SampleTime, DateTimeKind.Unspecified)),
            Of("native UTC DateTime", SampleTime, native),
            Of("native unspecified DateTime", DateTime.SpecifyKind(SampleTime, DateTimeKind.Unspecified), native),
            Of("native local DateTime", SampleTime.ToLocalTime(), native),
            Of("native DateTime limits", new[] { DateTime.MinValue, DateTime.MaxValue }, native),
            Of("native local DateTime.MinValue", DateTime.SpecifyKind(DateTime.MinValue, DateTimeKind.Local), native),
            .. Each("DateTimeOffset", Offsets),
            Of("TimeSpans", new[] { TimeSpan.Zero, TimeSpan.FromSeconds(-1.5), TimeSpan.MinValue, TimeSpan.MaxValue }),
            Of("DateOnlys", new[] { DateOnly.MinValue, new(1970, 1, 1), new(2024, 2, 29), DateOnly.MaxValue }),
            Of("TimeOnlys", new[] { TimeOnly.MinValue, new(13, 5, 9, 250), TimeOnly.MaxValue }),
        ];
    }

    private static IEnumerable<Fixture> Collections() =>
    [
        .. new[] { 0, 15, 16, 65535, 65536 }.Select(length => Of($"array of {length}", new int[length])),
        .. new[] { 0, 15, 16 }.Select(count => Of($"dictionary of {count}", Enumerable.Range(0, count).ToDictionary(key => key, key => true))),
        Of("BitArray", new BitArray([true, false, true])),
        Of("array of rank 2", new[,] { { 1, 2, 3 }, { 4, 5, 6 } }),
        Of("array of rank 3", new[,,] { { { "a" }, { "b" } }, { { "c" }, { "d" } } }),
        Of("array of rank 4", new[,,,] { { { { 1, 2 } } } }),
        Of("empty array of rank 2", new int[0, 3]),
        Of("jagged array", new int[][] { [1], [], null }),
        Of("Tuple", Tuple.Create(1, "a")),
        Of("Tuple of 8", Tuple.Create(1, 2, 3, 4, 5, 6, 7, 8)),
        Of("ValueTuple of 7", (1, 2, 3, 4, 5, 6, 7)),
        Of("ValueTuple of 9", (1, 2, 3, 4, 5, 6, 7, 8, 9)),
        Of("KeyValuePair", KeyValuePair.Create("a", 1)),
        Of("dictionary with string keys", new Dictionary<string, int> { ["b"] = 1, ["__proto__"] = 2, ["a"] = 3 }),
        Of("dictionary with digits for keys", new Dictionary<string, int> { ["2"] = 1, ["1"] = 2 }),
        Of("dictionary with Guid keys", new Dictionary<Guid, Color> { [SampleGuid] = Color.Green }),
        Of("dictionary with tuple keys", new Dictionary<(int, int), Point> { [(1, 2)] = new() { X = 3, Y = 4 } }),
        Of("SortedDictionary", new SortedDictionary<int, string> { [2] = "b", [1] = "a" }),
        Of("ConcurrentDictionary", new ConcurrentDictionary<int, string> { [1] = "a" }),
        Of("ExpandoObject", Expando("a", "b")),
        Of("List", new List<string> { "a", null }),
        Of("LinkedList", new LinkedList<int>([1, 2, 3])),
        Of("Queue", new Queue<int>([1, 2, 3])),
        Of("ImmutableArray", ImmutableArray.Create(1, 2, 3)),
        Of("HashSet", new HashSet<int> { 3, 1, 2 }),
        Of("Stack", new Stack<int>([1, 2, 3])),
        Of("ConcurrentStack", new ConcurrentStack<int>([1, 2, 3])),
        Of("ImmutableStack", ImmutableStack.Create(1, 2, 3)),
        Of("Lazy", new Lazy<int>(5)),
        Of("IGrouping", new[] { 1, 3 }.GroupBy(value => "odd").First()),
        Of("ILookup", new[] { 1, 2, 3 }.ToLookup(value => value % 2)),
    ];

    private static ExpandoObject Expando(string key, object value)
    {
        var expando = new ExpandoObject();
        expando.TryAdd(key, value);
        return expando;
    }

    private static IEnumerable<Fixture> Objects() =>
    [
        Of<object>("object holding integers", new object[] { (sbyte)1, (byte)1, (short)1, (ushort)1, 1, 1U, 1L, 1UL }),
        Of<object>("object holding an enum", Color.Green),
        Of<object>("object holding plain values", new object[] { null, true, "a", 1.5, new byte[] { 1 }, DateTime.UnixEpoch }),
        Of<object>("object holding a dictionary", new Dictionary<string, object> { ["a"] = "b" }),
        Of<object>("object holding a class", new Point { X = 1, Y = 2 }),
        Of("a bare object", new object()),
    ];

    private static IEnumerable<Fixture> OldSpec()
    {
        var old = Standard.WithOldSpec();
        return
        [
            .. new[] { 31, 32, 255 }.Select(length => Of($"old spec string of {length}", new string('a', length), old)),
            .. new[] { 2, 32 }.Select(length => Of($"old spec bytes of {length}", Enumerable.Repeat((byte)0xff, length).ToArray(), old)),
            Of("old spec Guid", SampleGuid, old),
            Of("old spec long key", new LongKey { Text = "a" }, old),
            Of("old spec decimal", -0.0000000000000000000000000001m, old),
            Of<object>("old spec typeless class", new Point { X = 1, Y = 2 }, ExtensionFixtures.Typeless.WithOldSpec()),
            Of("old spec BigInteger", new BigInteger(-129), old),
            Of("old spec DateTime", SampleTime, old),
            Of("old spec DateTimeOffset", Offsets[0], old),
            Of("old spec native DateTime", SampleTime, With(NativeDateTimeResolver.Instance).WithOldSpec()),
        ];
    }
}
