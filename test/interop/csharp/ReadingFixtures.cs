using System.Collections.Concurrent;
using System.Numerics;
using MessagePack;
using MessagePack.Resolvers;
using static Interop.Fixture;

namespace Interop;

/// <summary>What MessagePack-CSharp makes of input that it would not write itself.</summary>
public static class ReadingFixtures
{
    private static Fixture Reading<T>(string name, string hex, MessagePackSerializerOptions options = null) =>
        OfInput(name, hex, Rewriter<T>(options));

    public static Fixture[] All() =>
    [
        Reading<Gaps>("filled gaps and surplus slots", "96 a178 01 9101 c3 a17a 80"),
        Reading<CustomerV2>("a shorter array", "92 07 a141"),
        Reading<CustomerV1>("a longer array", "94 07 a141 90 05"),
        Reading<CustomerV1>("a versioned array", "97 07 c0c0c0 02 a141 a14c"),
        Reading<Person>("a map with more members", "83 a46e616d65 a141 a3616765 01 a5656d61696c a178"),
        Reading<PersonV2>("a map with fewer members", "82 a46e616d65 a141 a3616765 01"),
        Reading<Point>("a map for int keys", "81 00 01"),
        Reading<Person>("an array for string keys", "92 a141 01"),
        Reading<Person>("string keys in another order", "82 a3616765 01 a46e616d65 a141"),
        Reading<Person>("a key in another case", "81 a3416765 01"),
        Reading<Person>("an unknown key", "82 a178 9101 a3616765 01"),
        Reading<Person>("a nil key", "82 c0 01 a3616765 01"),
        Reading<Person>("an int among string keys", "81 01 01"),
        Reading<Person>("a repeated member", "82 a3616765 01 a3616765 02"),
        Reading<Person>("nil for an int with an initializer", "81 a3616765 c0"),
        Reading<Money>("nil for a struct", "c0"),
        Reading<Account>("a missing constructor argument", "81 a54f776e6572 a141"),
        Reading<Account>("a missing init member", "82 a54f776e6572 a141 a54c696d6974 01"),
        Reading<IShape>("an unknown union tag", "92 09 90"),
        Reading<IShape>("a union of three items", "93 00 9101 00"),
        Reading<Color>("an enum name for a value", "a3526564"),
        Reading<Color>("an enum value for a name", "01", ObjectFixtures.ByName),
        Reading<Color>("an enum name in another case", "a3726564", ObjectFixtures.ByName),
        Reading<Access>("flags in another order", "a8 52756e2c52656164", ObjectFixtures.ByName),
        Reading<Access>("flags as digits", "a135", ObjectFixtures.ByName),
        Reading<int>("a wide int", "d3 0000000000000001"),
        Reading<int>("an int out of range", "ce 80000000"),
        Reading<uint>("a negative unsigned int", "ff"),
        Reading<int>("a float for an int", "ca 3f800000"),
        Reading<double>("an int for a double", "02"),
        Reading<double>("a float for a double", "ca 3fc00000"),
        Reading<float>("a double for a float", "cb 3ff8000000000000"),
        Reading<char>("a char out of range", "ce 00010000"),
        Reading<string>("a bin for a string", "c4 01 61"),
        Reading<string>("bad UTF-8", "a1 ff"),
        Reading<byte[]>("a str for bytes", "a1 61"),
        Reading<byte[]>("an array for bytes", "91 01"),
        Reading<List<byte>>("a bin for a List of byte", "c4 01 01"),
        Reading<decimal>("an int for a decimal", "01"),
        Reading<decimal>("a decimal with an exponent", "a6 312e35452b33"),
        Reading<decimal>("a decimal with a sign and zeros", "a6 2b30312e3530"),
        Reading<decimal>("a decimal with too many digits", "d920 302e313233343536373839303132333435363738393031323334353637383931"),
        Reading<Guid>("an upper-case Guid", "d924 30303131323233332d343435352d363637372d383839392d414142424343444445454646"),
        Reading<Guid>("a Guid without hyphens", "d920 3030313132323333343435353636373738383939616162626363646465656666"),
        Reading<DateTime>("a wide timestamp", "c70cff 00000000 0000000000000001"),
        Reading<DateTime>("nanoseconds between ticks", "d7ff 00000258 00000000"),
        Reading<DateTime>("a timestamp for a native DateTime", "d6ff 00000001", With(NativeDateTimeResolver.Instance)),
        Reading<DateTimeOffset>("a DateTimeOffset of one item", "91 d6ff00000001"),
        Reading<DateTimeOffset>("an offset beyond 14 hours", "92 d6ff00000001 cd0349"),
        Reading<TimeOnly>("a TimeOnly of a whole day", "cf 000000c92a69c000"),
        Reading<DateOnly>("a DateOnly past 9999", "ce 0037b9db"),
        Reading<Version>("a Version of one part", "a131"),
        Reading<BigInteger>("an int for a BigInteger", "01"),
        Reading<Complex>("a Complex of three items", "93 01 02 03"),
        Reading<int[,]>("lengths that miss the element count", "93 02 02 93010203"),
        Reading<(int, int)>("a longer tuple", "93 01 02 03"),
        Reading<Dictionary<int, int>>("a repeated dictionary key", "82 01 01 01 02"),
        Reading<ConcurrentDictionary<int, int>>("a repeated ConcurrentDictionary key", "82 01 01 01 02"),
        Reading<HashSet<int>>("a repeated set item", "92 01 01"),
        Reading<object>("an unknown ext as object", "d4 2a 00"),
        Reading<int>("bytes after the value", "01 02"),
        Reading<string>("Lz4Block in the other mode", "c7 08 63 d200000002 20a161", ExtensionFixtures.Lz4BlockArray),
        Reading<string>("Lz4Block with a short length", "c7 04 63 02 20a161", ExtensionFixtures.Lz4Block),
        Reading<string>("Lz4BlockArray cut inside a value", "93 d562 0101 c402 10a1 c402 1061", ExtensionFixtures.Lz4Block),
        Reading<string>("Lz4Block with compression off", "c7 08 63 d200000002 20a161"),
        Reading<string>("Lz4Block with bytes to spare", "c7 09 63 d200000002 20a16100", ExtensionFixtures.Lz4Block),
        Reading<string>("Lz4Block of nothing", "c7 06 63 d200000000 00", ExtensionFixtures.Lz4Block),
        Reading<object>("Lz4Block inside an array", "91 c7 08 63 d200000002 20a161", ExtensionFixtures.Lz4Block),
        Reading<object>("a type name without an assembly", "c7 0d 64 ab53797374656d2e43686172 41", ExtensionFixtures.Typeless.WithOmitAssemblyVersion(true)),
        Reading<object>("an unknown type name", "c7 03 64 a158 90", ExtensionFixtures.Typeless),
        Reading<object>("a type name in mscorlib", "c7 17 64 b553797374656d2e436861722c206d73636f726c6962 41", ExtensionFixtures.Typeless.WithOmitAssemblyVersion(true)),
        Reading<object>("a typeless ext of the wrong length", "c7 19 64 b6496e7465726f702e506f696e742c20496e7465726f70 920102", ExtensionFixtures.Typeless),
    ];
}
