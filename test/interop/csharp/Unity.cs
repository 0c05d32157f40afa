using System.Runtime.InteropServices;
using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using static Interop.Fixture;

namespace Interop;

/// <summary>
/// Stand-ins for Unity's structs and for the blit formatter, which ship for Unity only.
/// The layouts are declared here; the memory and the MessagePack around it are .NET's own.
/// </summary>
public static class Unity
{
    [MessagePackObject] public record struct Vector2([property: Key(0)] float X, [property: Key(1)] float Y);
    [MessagePackObject] public record struct Vector3([property: Key(0)] float X, [property: Key(1)] float Y, [property: Key(2)] float Z);
    [MessagePackObject] public record struct Four([property: Key(0)] float A, [property: Key(1)] float B, [property: Key(2)] float C, [property: Key(3)] float D);
    [MessagePackObject] public record struct Vector2Int([property: Key(0)] int X, [property: Key(1)] int Y);

    [MessagePackObject]
    public readonly struct Bounds(Vector3 center, Vector3 size)
    {
        private readonly Vector3 center = center;
        private readonly Vector3 extents = new(size.X / 2, size.Y / 2, size.Z / 2);

        [Key(0)] public Vector3 Center => center;
        [Key(1)] public Vector3 Size => new(extents.X * 2, extents.Y * 2, extents.Z * 2);
    }

    private sealed class Blit<T>(sbyte code) : IMessagePackFormatter<T[]> where T : unmanaged
    {
        public void Serialize(ref MessagePackWriter writer, T[] value, MessagePackSerializerOptions options)
        {
            var memory = MemoryMarshal.AsBytes(value.AsSpan());
            var count = MessagePackSerializer.Serialize(memory.Length);
            writer.WriteExtensionFormat(new ExtensionResult(code, (byte[])[.. count, MessagePackCode.True, .. memory]));
        }

        public T[] Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
        {
            var extension = reader.ReadExtensionFormat();
            var payload = new MessagePackReader(extension.Data);
            var count = payload.ReadInt32();
            if (extension.TypeCode != code || !payload.ReadBoolean()) throw new InvalidDataException("not this array");
            return MemoryMarshal.Cast<byte, T>(System.Buffers.BuffersExtensions.ToArray(payload.ReadRaw(count))).ToArray();
        }
    }

    public static Fixture[] Fixtures()
    {
        static Fixture Blitted<T>(string name, sbyte code, params T[] values) where T : unmanaged =>
            Of($"Unity blit {name}", values, With(CompositeResolver.Create(new Blit<T>(code))));
        var four = new Four(1, 2, 3, 0.5f);
        var bounds = new Bounds(new(1, 2, 3), new(4, 5, 6));
        return
        [
            Of("Unity Vector2", new Vector2(1, 2)),
            Of("Unity Vector3", new Vector3(1, 2, 3)),
            Of("Unity Quaternion", four),
            Of("Unity Vector2Int", new Vector2Int(1, -200)),
            Of("Unity Bounds", bounds),
            Blitted("Vector2", 30, new Vector2(1, 2), new Vector2(3, 4)),
            Blitted("Vector3", 31, new Vector3(1, 2, 3)),
            Blitted("Vector4", 32, four),
            Blitted("Quaternion", 33, four),
            Blitted("Color", 34, four),
            Blitted("Bounds", 35, bounds),
            Blitted("Rect", 36, four),
            Blitted("int", 37, 1, int.MinValue),
            Blitted("float", 38, new float[100]),
            Blitted("double", 39, 0.1),
            Blitted<int>("of nothing", 37),
        ];
    }
}
