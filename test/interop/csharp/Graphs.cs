using System.Numerics;
using MessagePack;
using MessagePack.Formatters;
using PolyType;
using NerdKey = Nerdbank.MessagePack.KeyAttribute;

namespace Interop;

/// <summary>The classes of the random graphs, declared for both libraries.</summary>
public static class Graphs
{
    public static Func<byte[], byte[]> Rewriter(string format) => format switch
    {
        "none" => Fixture.Rewriter<Node>(),
        "lz4Block" => Fixture.Rewriter<Node>(ExtensionFixtures.Lz4Block),
        "lz4BlockArray" => Fixture.Rewriter<Node>(ExtensionFixtures.Lz4BlockArray),
        "nerdbank" => Nerd.NerdbankFixtures.Rewriter<Node>(Nerd.NerdbankFixtures.Default),
        "references" => Nerd.NerdbankFixtures.Rewriter<Node>(Nerd.NerdbankFixtures.References),
        _ => throw new ArgumentException($"no format is called {format}"),
    };

    /// <summary>MessagePack-CSharp 2.5.307 can throw as it writes a BigInteger near the end of its buffer.</summary>
    public class RoomyBigIntegerFormatter : IMessagePackFormatter<BigInteger>
    {
        public void Serialize(ref MessagePackWriter writer, BigInteger value, MessagePackSerializerOptions options)
        {
            writer.GetSpan(512);
            BigIntegerFormatter.Instance.Serialize(ref writer, value, options);
        }

        public BigInteger Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
            BigIntegerFormatter.Instance.Deserialize(ref reader, options);
    }

    [MessagePackObject]
    public class Node
    {
        [Key(0), NerdKey(0)] public Guid Id { get; set; }
        [Key(1), NerdKey(1)] public string Name { get; set; }
        [Key(2), NerdKey(2)] public Access Access { get; set; }
        [Key(4), NerdKey(4)] public List<Payload> Payloads { get; set; }
        [Key(5), NerdKey(5)] public List<Node> Children { get; set; }
        [Key(6), NerdKey(6)] public Dictionary<long, Node> Index { get; set; }
        [Key(7), NerdKey(7)] public Node Next { get; set; }
    }

    [Union(0, typeof(Numbers)), Union(1, typeof(Times)), Union(200, typeof(Collections))]
    [DerivedTypeShape(typeof(Numbers), Tag = 0), DerivedTypeShape(typeof(Times), Tag = 1), DerivedTypeShape(typeof(Collections), Tag = 200)]
    public abstract class Payload;

    [MessagePackObject]
    public class Numbers : Payload
    {
        [Key(0), NerdKey(0)] public sbyte Tiny { get; set; }
        [Key(1), NerdKey(1)] public int? Int { get; set; }
        [Key(2), NerdKey(2)] public ulong Unsigned { get; set; }
        [Key(3), NerdKey(3)] public float Float { get; set; }
        [Key(4), NerdKey(4)] public double Double { get; set; }
        [Key(5), NerdKey(5)] public decimal Decimal { get; set; }
        [Key(6), NerdKey(6), MessagePackFormatter(typeof(RoomyBigIntegerFormatter))] public BigInteger Big { get; set; }
        [Key(7), NerdKey(7)] public char Char { get; set; }
    }

    [MessagePackObject(keyAsPropertyName: true)]
    public class Times : Payload
    {
        public DateTime At { get; set; }
        public DateTimeOffset Zoned { get; set; }
        public TimeSpan Span { get; set; }
        public DateOnly Day { get; set; }
        public TimeOnly Time { get; set; }
    }

    [MessagePackObject]
    public class Collections : Payload
    {
        [Key(0), NerdKey(0)] public byte[] Bytes { get; set; }
        [Key(1), NerdKey(1)] public HashSet<string> Set { get; set; }
        [Key(2), NerdKey(2)] public short[,] Grid { get; set; }
        [Key(3), NerdKey(3)] public KeyValuePair<string, Color> Pair { get; set; }
        [Key(4), NerdKey(4)] public Version Version { get; set; }
    }
}
