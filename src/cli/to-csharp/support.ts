// The C# for values that .NET has no type or no formatter for. A file has only those that it uses.

const WRITE = (type: string): string =>
  `public void Serialize(ref MessagePackWriter writer, ${type} value, MessagePackSerializerOptions options)`;
const READ = (type: string): string =>
  `public ${type} Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)`;

export const SIGNATURES = { write: WRITE, read: READ };

/** The methods by which a generated formatter handles the values inside its own. */
export const RESOLVING = [
  'private static void Write<T>(ref MessagePackWriter writer, T value, MessagePackSerializerOptions options) =>',
  '    options.Resolver.GetFormatterWithVerify<T>().Serialize(ref writer, value, options);',
  '',
  'private static T Read<T>(ref MessagePackReader reader, MessagePackSerializerOptions options) =>',
  '    options.Resolver.GetFormatterWithVerify<T>().Deserialize(ref reader, options);',
];

export const SUPPORT = {
  NumberFormatter: `/// <summary>Writes a whole number as an int, as JavaScript does.</summary>
public sealed class NumberFormatter : IMessagePackFormatter<double>
{
    public static readonly NumberFormatter Instance = new();

    ${WRITE('double')}
    {
        var isNegativeZero = value == 0 && double.IsNegative(value);
        if (value == Math.Floor(value) && Math.Abs(value) <= 9007199254740991 && !isNegativeZero) writer.Write((long)value);
        else writer.Write(value);
    }

    ${READ('double')} => reader.ReadDouble();
}`,

  OrNullFormatter: `/// <summary>Adds null to the formatter of a struct.</summary>
public sealed class OrNullFormatter<T, TInner> : IMessagePackFormatter<T?> where T : struct
{
    private static readonly IMessagePackFormatter<T> Inner = (IMessagePackFormatter<T>)typeof(TInner).GetField("Instance")!.GetValue(null)!;

    ${WRITE('T?')}
    {
        if (value is { } present) Inner.Serialize(ref writer, present, options);
        else writer.WriteNil();
    }

    ${READ('T?')} =>
        reader.TryReadNil() ? null : Inner.Deserialize(ref reader, options);
}`,

  AnyInteger: `/// <summary>A BigInteger that is stored as an int where it fits one.</summary>
[MessagePackFormatter(typeof(Formatter))]
public readonly record struct AnyInteger(BigInteger Value)
{
    public static implicit operator AnyInteger(BigInteger value) => new(value);
    public static implicit operator BigInteger(AnyInteger value) => value.Value;

    public sealed class Formatter : IMessagePackFormatter<AnyInteger>
    {
        ${WRITE('AnyInteger')}
        {
            if (value.Value < long.MinValue || value.Value > ulong.MaxValue) writer.Write(value.Value.ToByteArray());
            else if (value.Value.Sign < 0) writer.Write((long)value.Value);
            else writer.Write((ulong)value.Value);
        }

        ${READ('AnyInteger')} => new(
            reader.NextMessagePackType != MessagePackType.Integer ? new BigInteger(reader.ReadBytes()!.Value.ToArray())
            : reader.NextCode == MessagePack.MessagePackCode.UInt64 ? new BigInteger(reader.ReadUInt64())
            : new BigInteger(reader.ReadInt64()));
    }
}`,

  ExactTimestamp: `/// <summary>A time since 1970 to the nanosecond, which a DateTime would cut to ticks.</summary>
[MessagePackFormatter(typeof(Formatter))]
public readonly record struct ExactTimestamp(long Seconds, uint Nanoseconds)
{
    public sealed class Formatter : IMessagePackFormatter<ExactTimestamp>
    {
        ${WRITE('ExactTimestamp')}
        {
            var (seconds, nanoseconds) = value;
            var data = new byte[seconds >> 34 != 0 ? 12 : nanoseconds == 0 && seconds >> 32 == 0 ? 4 : 8];
            if (data.Length == 8) BinaryPrimitives.WriteUInt64BigEndian(data, (ulong)nanoseconds << 34 | (ulong)seconds);
            else BinaryPrimitives.WriteUInt32BigEndian(data, data.Length == 4 ? (uint)seconds : nanoseconds);
            if (data.Length == 12) BinaryPrimitives.WriteInt64BigEndian(data.AsSpan(4), seconds);
            writer.WriteExtensionFormatHeader(new ExtensionHeader(-1, data.Length));
            writer.WriteRaw(data);
        }

        ${READ('ExactTimestamp')}
        {
            var extension = reader.ReadExtensionFormat();
            var data = extension.Data.ToArray();
            return (extension.TypeCode, data.Length) switch
            {
                (-1, 4) => new(BinaryPrimitives.ReadUInt32BigEndian(data), 0),
                (-1, 8) => new(BinaryPrimitives.ReadInt64BigEndian(data) & 0x3_ffff_ffff, BinaryPrimitives.ReadUInt32BigEndian(data) >> 2),
                (-1, 12) => new(BinaryPrimitives.ReadInt64BigEndian(data.AsSpan(4)), BinaryPrimitives.ReadUInt32BigEndian(data)),
                _ => throw new MessagePackSerializationException("Expected a timestamp."),
            };
        }
    }
}`,

  RawValue: `/// <summary>One MessagePack value, as its bytes.</summary>
[MessagePackFormatter(typeof(Formatter))]
public readonly record struct RawValue(byte[] Bytes)
{
    public sealed class Formatter : IMessagePackFormatter<RawValue>
    {
        ${WRITE('RawValue')}
        {
            if (value.Bytes is null) writer.WriteNil();
            else writer.WriteRaw(value.Bytes);
        }

        ${READ('RawValue')} => new(reader.ReadRaw().ToArray());
    }
}`,
};
