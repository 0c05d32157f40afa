using MessagePack;
using MessagePack.Resolvers;

namespace Interop;

/// <summary>A value's bytes, and a way to read bytes as that value's type and write them again.</summary>
public record Fixture(string Name, Func<byte[]> Write, Func<byte[], byte[]> Rewrite)
{
    public static readonly MessagePackSerializerOptions Standard = MessagePackSerializerOptions.Standard;

    public static Fixture Of<T>(string name, T value, MessagePackSerializerOptions options = null) =>
        new(name, () => MessagePackSerializer.Serialize(value, options), Rewriter<T>(options));

    /// <summary>What a library makes of some input, written again. The fixture's name ends in the input.</summary>
    public static Fixture OfInput(string name, string hex, Func<byte[], byte[]> rewrite) =>
        new($"reading {name}: {hex}", () => rewrite(Convert.FromHexString(hex.Replace(" ", ""))), rewrite);

    public static Func<byte[], byte[]> Rewriter<T>(MessagePackSerializerOptions options = null) =>
        bytes => MessagePackSerializer.Serialize(MessagePackSerializer.Deserialize<T>(bytes, options), options);

    public static MessagePackSerializerOptions With(IFormatterResolver first) =>
        Standard.WithResolver(CompositeResolver.Create(first, StandardResolver.Instance));
}
