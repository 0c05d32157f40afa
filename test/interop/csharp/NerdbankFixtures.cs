using System.Collections;
using System.Numerics;
using Nerdbank.MessagePack;
using PolyType.ReflectionProvider;
using static Interop.BuiltinFixtures;

namespace Interop.Nerd;

public static class NerdbankFixtures
{
    public static readonly MessagePackSerializer Default = new();
    public static readonly MessagePackSerializer References = new() { PreserveReferences = ReferencePreservationMode.AllowCycles, InternStrings = true };

    public static IEnumerable<Fixture> All() => [.. Values(), .. Objects(), .. Shared(), .. Readings()];

    public static Func<byte[], byte[]> Rewriter<T>(MessagePackSerializer serializer)
    {
        var shape = ReflectionTypeShapeProvider.Default.GetTypeShape<T>();
        return bytes => serializer.Serialize(serializer.Deserialize(bytes, shape), shape);
    }

    private static Fixture Of<T>(string name, T value, MessagePackSerializer serializer = null) => new(
        name,
        () => (serializer ?? Default).Serialize(value, ReflectionTypeShapeProvider.Default.GetTypeShape<T>()),
        Rewriter<T>(serializer ?? Default));

    private static IEnumerable<Fixture> Each<T>(string name, T[] values) => values.Select((value, index) => Of($"{name} {index}", value));

    private static IEnumerable<Fixture> Values()
    {
        var flat = Default with { MultiDimensionalArrayFormat = MultiDimensionalArrayFormat.Flat };
        var byName = Default with { SerializeEnumValuesByName = true };
        return
        [
            Of("primitives", (true, -200, ulong.MaxValue, 1f, 2.0, 'A', "é")),
            Of("bytes", new byte[] { 1, 2 }),
            Of("Guid", SampleGuid),
            Of("Guid as text", SampleGuid, Default.WithGuidConverter(OptionalConverters.GuidStringFormat.StringD)),
            .. Each("decimal", Decimals),
            .. Each("BigInteger", BigIntegers),
            .. Each<Int128>("Int128", [1, long.MinValue, ulong.MaxValue, (Int128)long.MinValue - 1, Int128.MinValue, Int128.MaxValue]),
            .. Each<UInt128>("UInt128", [ulong.MaxValue, (UInt128)ulong.MaxValue + 1, UInt128.MaxValue]),
            Of("DateTime", SampleTime),
            Of("local DateTime", SampleTime.ToLocalTime()),
            Of("unspecified DateTime", DateTime.MinValue),
            Of("high-fidelity DateTimes", new[] { SampleTime, DateTime.SpecifyKind(SampleTime, DateTimeKind.Unspecified) }, Default.WithHiFiDateTime()),
            Of("high-fidelity local DateTime", SampleTime.ToLocalTime(), Default.WithHiFiDateTime()),
            .. Each("DateTimeOffset", Offsets),
            Of("times", (TimeSpan.MinValue, new DateOnly(2024, 2, 29), TimeOnly.MaxValue)),
            Of("Uri and Version", (new Uri("../a", UriKind.Relative), new Version(1, 2, 3))),
            Of("Half and Rune", ((Half)1.5, new System.Text.Rune(0x1f600))),
            Of("Complex", new Complex(1, -2.5)),
            Of("BitArray", new BitArray([true, false])),
            Of("KeyValuePair", KeyValuePair.Create("a", 1)),
            Of("KeyValuePair in camelCase", KeyValuePair.Create("a", 1), Default with { PropertyNamingPolicy = MessagePackNamingPolicy.CamelCase }),
            Of("ValueTuple of 9", (1, 2, 3, 4, 5, 6, 7, 8, 9)),
            Of("Stack", new Stack<int>([1, 2, 3])),
            Of("dictionary with int keys", new Dictionary<int, string> { [3] = "x" }),
            Of("array of rank 2", new[,] { { 1, 2, 3 }, { 4, 5, 6 } }),
            Of("array of rank 3", new[,,] { { { "a" }, { "b" } }, { { "c" }, { "d" } } }),
            Of("array with empty rows", new int[2, 0]),
            Of("array with no rows", new int[0, 3]),
            Of("flat array of rank 2", new[,] { { 1, 2, 3 }, { 4, 5, 6 } }, flat),
            Of("flat array with no rows", new int[0, 3], flat),
            Of("enum values", new[] { Color.Red, Color.Blue }),
            Of("enum names", new[] { Color.Red, Color.Blue }, byName),
            Of("flags by name", ObjectFixtures.Flags, byName),
        ];
    }

    private static IEnumerable<Fixture> Objects()
    {
        var profile = new Profile { UserName = "ada", LoginCount = 2 };
        var omitting = Default with { SerializeDefaultValues = SerializeDefaultValuesPolicy.Never };
        var asMaps = Default with { UseDiscriminatorObjects = true };
        return
        [
            Of("unkeyed object", profile),
            Of("camelCase keys", profile, Default with { PropertyNamingPolicy = MessagePackNamingPolicy.CamelCase }),
            Of("unkeyed object without defaults", new Profile { LoginCount = 2 }, omitting),
            Of("keyed object", new Keyed { Id = 1, Name = "a" }),
            Of("keyed object with only defaults", new Sparse(), omitting),
            Of("keyed object cut short", new Sparse { A = 1, B = "b" }, omitting),
            Of("keyed object with a default inside", new Sparse { A = 1, C = true }, omitting),
            Of("keyed object where a map would tie", new Sparse { B = "b", D = 0 }, omitting),
            Of("keyed object as a map", new Sparse { A = 1, E = 2 }, omitting),
            Of("keyed object as a map with a wide key", new Sparse { B = "b", F = 3 }, omitting),
            Of("keyed objects as maps in a list", new[] { new Sparse { C = true }, null, new Sparse { D = 6 } }, omitting),
            Of<Beast>("union case by name", new Cow { Name = "Bess", Litres = 20 }),
            Of("union base", new Beast { Name = "it" }),
            Of<Beast>("nested union", new Pony { Name = "Pip" }),
            Of<Beast>("nested union base", new Horse { Name = "Ed" }),
            Of<Vehicle>("union case by tag", new Car { Seats = 4 }),
            Of<Vehicle>("union case by given name", new Bike()),
            Of<Beast>("union as a map", new Pony { Name = "Pip" }, asMaps),
            Of("union base as a map", new Beast { Name = "it" }, asMaps),
            Of<Vehicle>("union as a map by tag", new Car { Seats = 4 }, asMaps),
        ];
    }

    private static IEnumerable<Fixture> Readings()
    {
        static Fixture Reading<T>(string name, string hex, MessagePackSerializer serializer = null) =>
            Fixture.OfInput(name, hex, Rewriter<T>(serializer ?? Default));
        return
        [
            Reading<Guid>("a native Guid", "c410 33221100554477668899aabbccddeeff"),
            Reading<Guid>("a Guid as text", "d924 30303131323233332d343435352d363637372d383839392d616162626363646465656666"),
            Reading<decimal>("a decimal as text", "a4 312e3530"),
            Reading<decimal>("a native decimal", "c410 00000200000000009600000000000000"),
            Reading<BigInteger>("a BigInteger as a bin", "c402 7fff"),
            Reading<Int128>("an Int128 as a bin", "c410 01000000000000000000000000000080"),
            Reading<UInt128>("a UInt128 as a bin", "c410 01000000000000000000000000000080"),
            Reading<Keyed>("a map with an unknown key", "83 02 a161 09 90 00 01"),
            Reading<Keyed>("a repeated member", "82 00 01 00 02"),
            Reading<Keeping>("unknown members that are kept", "93 01 a161 9102"),
            Reading<Beast>("an unknown alias", "92 a3456d75 91 a161"),
            Reading<Color>("an enum name in another case", "a3 726564", Default with { SerializeEnumValuesByName = true }),
            Reading<Link>("a reference to nothing", "93 a161 d40105 c0", References),
        ];
    }

    private static IEnumerable<Fixture> Shared()
    {
        var leaf = new Link { Name = "leaf" };
        var loop = new Link { Name = "loop" };
        loop.Next = loop;
        var parent = new Link { Name = "parent" };
        parent.Others = [new Link { Name = "a", Next = parent }, new Link { Name = "b", Next = parent }];
        var many = Enumerable.Range(0, 300).Select(_ => new Link()).ToArray();
        var list = new List<int> { 1 };
        var map = new Dictionary<string, int> { ["k"] = 1 };
        var data = new byte[] { 1 };
        var cow = new Cow { Name = "Bess" };
        var grid = new[,] { { "a", "a" } };
        var uri = new Uri("https://example.com");
        var version = new Version(1, 2);
        var stack = new Stack<string>(["a", "b"]);
        var profile = new Profile { UserName = "UserName" };
        var sparse = new Sparse { B = "b", F = 3 };
        return
        [
            Of("references with nothing shared", new Link { Name = "a", Next = leaf }, References),
            Of("a shared object", new[] { leaf, leaf }, References),
            Of("a shared string", new[] { "same", "other", "same" }, References),
            Of("a shared list", new[] { list, list }, References),
            Of("a shared dictionary", new[] { map, map }, References),
            Of("shared bytes", new[] { data, data }, References),
            Of("a shared unkeyed object", new[] { profile, profile }, References),
            Of("a shared union case", new Beast[] { cow, cow }, References),
            Of("a shared object after a union", Tuple.Create<Beast, Link, Link>(cow, leaf, leaf), References),
            Of("a shared object after value types", Tuple.Create(SampleGuid, 1.5m, Offsets[0], KeyValuePair.Create("k", 1), BigIntegers[9], leaf, leaf), References),
            Of("a shared object after a ValueTuple", (leaf, leaf), References),
            Of("a shared Uri and Version", Tuple.Create(uri, uri, version, version, leaf, leaf), References),
            Of("a shared array of rank 2", Tuple.Create(grid, grid, leaf, leaf), References),
            Of("a shared object after a struct", Tuple.Create(new Size { Width = 1 }, leaf, leaf), References),
            Of("a shared object after enum names", Tuple.Create(Color.Red, Color.Red, leaf, leaf), References with { SerializeEnumValuesByName = true }),
            Of("a string that equals a Version", Tuple.Create(version, "1.2", "1.2"), References),
            Of("a shared Stack", Tuple.Create(stack, stack, leaf, leaf), References),
            Of("a shared object as a map", new[] { sparse, sparse }, References with { SerializeDefaultValues = SerializeDefaultValuesPolicy.Never }),
            Of<Link[]>("references with wide ids", [.. many, many[126], many[127], many[299]], References),
            Of("a cycle of one", loop, References),
            Of("a cycle through a list", parent, References),
        ];
    }
}
