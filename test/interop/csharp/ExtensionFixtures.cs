using System.Numerics;
using MessagePack;
using MessagePack.Resolvers;
using static Interop.BuiltinFixtures;
using static Interop.Fixture;

namespace Interop;

/// <summary>Typeless data, LZ4 and Unity's arrays.</summary>
public static class ExtensionFixtures
{
    public static readonly MessagePackSerializerOptions Typeless = TypelessContractlessStandardResolver.Options;
    public static readonly MessagePackSerializerOptions Lz4Block = Standard.WithCompression(MessagePackCompression.Lz4Block);
    public static readonly MessagePackSerializerOptions Lz4BlockArray = Standard.WithCompression(MessagePackCompression.Lz4BlockArray);

    public static IEnumerable<Fixture> All() =>
        [.. Headers(), .. TypelessValues(), .. Compressed("Lz4Block", Lz4Block), .. Compressed("Lz4BlockArray", Lz4BlockArray), .. Unity.Fixtures()];

    private static IEnumerable<Fixture> Headers() =>
        new[] { 0, 1, 2, 3, 4, 8, 16, 17, 255, 256, 65535, 65536 }.Select(length => new Fixture(
            $"ext of {length}",
            () => WriteExtension(new ExtensionResult(42, new byte[length])),
            bytes => WriteExtension(new MessagePackReader(bytes).ReadExtensionFormat())));

    private static byte[] WriteExtension(ExtensionResult extension)
    {
        var buffer = new System.Buffers.ArrayBufferWriter<byte>();
        var writer = new MessagePackWriter(buffer);
        writer.WriteExtensionFormat(extension);
        writer.Flush();
        return buffer.WrittenSpan.ToArray();
    }

    private static IEnumerable<Fixture> TypelessValues()
    {
        static Fixture Boxed(string name, object value) => Of($"typeless {name}", value, Typeless);
        var point = new Point { X = 1, Y = 2 };
        var unversioned = Typeless.WithOmitAssemblyVersion(true);
        return
        [
            Boxed("null", null),
            Boxed("bool", true),
            Boxed("sbyte", (sbyte)1),
            Boxed("byte", (byte)1),
            Boxed("short", (short)1),
            Boxed("ushort", (ushort)1),
            Boxed("int", 1),
            Boxed("uint", 1U),
            Boxed("long", 1L),
            Boxed("ulong", 1UL),
            Boxed("float", 1.5f),
            Boxed("double", 2.0),
            Boxed("string", "a"),
            Boxed("bytes", new byte[] { 1 }),
            Boxed("anonymous type", new { Name = "a" }),
            Boxed("bare object", new object()),
            Boxed("char", 'A'),
            Boxed("decimal", 1.50m),
            Boxed("Guid", SampleGuid),
            Boxed("DateTime", SampleTime),
            Boxed("DateTimeOffset", Offsets[0]),
            Boxed("TimeSpan", TimeSpan.FromSeconds(1)),
            Boxed("DateOnly", new DateOnly(2024, 2, 29)),
            Boxed("TimeOnly", new TimeOnly(13, 5)),
            Boxed("Uri", new Uri("https://example.com")),
            Boxed("Version", new Version(1, 2)),
            Boxed("BigInteger", new BigInteger(128)),
            Boxed("Complex", new Complex(1, 2)),
            Boxed("enum", Color.Blue),
            Boxed("class with int keys", point),
            Boxed("class with string keys", new Person { Name = "Ada", Age = 36 }),
            Boxed("contractless class", new Plain { Id = 7, Title = "x" }),
            Boxed("class with a private field", new Guarded()),
            Boxed("nested class", new Outer.Inner { Depth = 2 }),
            Boxed("generic class", new Pair<string> { Left = "a", Right = "b" }),
            Boxed("union case", new Circle { Radius = 2 }),
            Boxed("object member", new Envelope { Body = point }),
            Boxed("interface members", new Board { Note = new Note { Text = "a" }, Shape = new Circle { Radius = 2 }, Tags = new List<string> { "b" } }),
            Boxed("inner integers", new Counters { Plain = 1, Nullable = 2, Array = [3], List = [4], Map = new() { [5] = 6 }, At = SampleTime, Color = Color.Red }),
            Boxed("int array", new[] { 1, 2 }),
            Boxed("string array", new[] { "a", null }),
            Boxed("class array", new[] { point, null }),
            Boxed("union array", new IShape[] { new Circle { Radius = 2 } }),
            Boxed("jagged array", new int[][] { [1], [] }),
            Boxed("array of rank 2", new[,] { { 1, 2 } }),
            Boxed("byte array array", new byte[][] { [1] }),
            Boxed("object array", new object[] { 1.5, "a", point }),
            Boxed("List of int", new List<int> { 1, 2 }),
            Boxed("List of byte", new List<byte> { 1, 2 }),
            Boxed("List of nullable int", new List<int?> { 1, null }),
            Boxed("List of Guid", new List<Guid> { SampleGuid }),
            Boxed("List of enum", new List<Color> { Color.Red }),
            Boxed("List of class", new List<Point> { point }),
            Boxed("List of object", new List<object> { point, "a" }),
            Boxed("HashSet", new HashSet<string> { "a" }),
            Boxed("Queue", new Queue<string>(["a", "b"])),
            Boxed("Stack", new Stack<string>(["a", "b"])),
            Boxed("KeyValuePair", KeyValuePair.Create("a", 1)),
            Boxed("ValueTuple", ("a", 1)),
            Boxed("Dictionary of class", new Dictionary<string, Point> { ["a"] = point }),
            Boxed("Dictionary of lists", new Dictionary<int, List<Point>> { [1] = [point] }),
            Boxed("Dictionary with string keys and objects", new Dictionary<string, object> { ["a"] = point }),
            Boxed("Dictionary of objects", new Dictionary<object, object> { [1.5] = "a" }),
            Of<object>("typeless class without a version", point, unversioned),
            Of<object>("typeless List without a version", new List<Point> { point }, unversioned),
            Of<object>("typeless object array without a version", new object[] { SampleTime, Offsets[0], BigInteger.Pow(2, 64), point }, unversioned),
            Of<object>("typeless collections without a version", new Dictionary<object, object> { [1.5] = new HashSet<object> { "a" } }, unversioned),
            Of<object>("typeless and compressed", Enumerable.Repeat(point, 30).ToList(), Typeless.WithCompression(MessagePackCompression.Lz4Block)),
        ];
    }

    private static IEnumerable<Fixture> Compressed(string mode, MessagePackSerializerOptions options) =>
    [
        Of($"{mode} of 10 bytes", new Gaps { First = 1, Last = "abcd" }, options),
        Of($"{mode} of a number", long.MaxValue, options),
        Of($"{mode} of 63 bytes", new string('a', 61), options),
        Of($"{mode} of 64 bytes", new string('a', 62), options),
        Of($"{mode} that grows", Enumerable.Range(0, 100).Select(value => (byte)value).ToArray(), options),
        Of($"{mode} of 100 KB", Enumerable.Range(0, 6000).Select(index => new Person { Name = $"no. {index / 60}", Age = index / 100 }).ToArray(), options),
        Of($"{mode} of one large value", new byte[2_200_000], options),
    ];
}
