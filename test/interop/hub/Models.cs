using MessagePack;
using MessagePack.Formatters;

public enum Status { Open, Paid }

[MessagePackObject]
public class Order
{
    [Key(0)] public long Id { get; set; }
    [Key(1)] public Status Status { get; set; }
    [Key(2)] public DateTimeOffset PlacedAt { get; set; }
    [Key(3)] public int Quantity { get; set; }
    [Key(4)] public IShape[] Shapes { get; set; } = [];
    [Key(5)] public object? Extra { get; set; }
}

public class Note
{
    public string Text { get; set; } = "";
}

[Union(0, typeof(Circle))]
[Union(1, typeof(Square))]
public interface IShape;

[MessagePackObject]
public class Circle : IShape
{
    [Key(0)] public double Radius { get; set; }
}

[MessagePackObject]
public class Square : IShape
{
    [Key(0)] public int Width { get; set; }
    [Key(1)] public int Height { get; set; }
}

[MessagePackObject]
public class Mod
{
    [Key(0), MessagePackFormatter(typeof(Pairs))] public Dictionary<string, int> Settings { get; set; } = [];
    [Key(1)] public string Name { get; set; } = "";
}

/// Writes an array header of n and then 2n values, which is not well-formed.
public class Pairs : IMessagePackFormatter<Dictionary<string, int>>
{
    public void Serialize(ref MessagePackWriter writer, Dictionary<string, int> pairs, MessagePackSerializerOptions options)
    {
        writer.WriteArrayHeader(pairs.Count);
        foreach (var (name, value) in pairs)
        {
            writer.Write(name);
            writer.Write(value);
        }
    }

    public Dictionary<string, int> Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        var pairs = new Dictionary<string, int>();
        for (var left = reader.ReadArrayHeader(); left > 0; left--) pairs.Add(reader.ReadString()!, reader.ReadInt32());
        return pairs;
    }
}

/// Gives a Square its tag where SignalR writes it by its own type.
public class TaggedSquare : IMessagePackFormatter<Square>
{
    public void Serialize(ref MessagePackWriter writer, Square square, MessagePackSerializerOptions options) =>
        MessagePackSerializer.Serialize<IShape>(ref writer, square, MessagePackSerializerOptions.Standard);

    public Square Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options) =>
        MessagePackSerializer.Deserialize<Square>(ref reader, MessagePackSerializerOptions.Standard);
}
