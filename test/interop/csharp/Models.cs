using System.Runtime.Serialization;
using MessagePack;
using MessagePack.Formatters;

namespace Interop;

public enum Color { Red = 1, Green = 2, Blue = 300, Below = -1 }

public enum Renamed { [EnumMember(Value = "in-stock")] InStock }

public enum Aliased { First = 1, Second = 1 }

[Flags]
public enum Access { None = 0, Read = 1, Write = 2, ReadWrite = 3, Run = 4, Share = 16, Top = int.MinValue }

[Flags]
public enum Wide : ulong { Low = 1, High = 1UL << 63 }

[MessagePackObject]
public class Point
{
    [Key(0)] public int X { get; set; }
    [Key(1)] public int Y { get; set; }
}

[MessagePackObject]
public class Point3 : Point
{
    [Key(2)] public int Z { get; set; }
}

[MessagePackObject]
public class Empty;

[MessagePackObject]
public class Gaps
{
    [Key(4)] public string Last { get; set; }
    [Key(1)] public int First { get; set; }
    [IgnoreMember] public string Secret { get; set; } = "hidden";
}

[MessagePackObject]
public class Person
{
    [Key("name")] public string Name { get; set; } = "nobody";
    [Key("age")] public int Age { get; set; } = 18;
}

[MessagePackObject]
public class Employee : Person
{
    [Key("desk")] public int Desk;
    [Key("team")] public string Team { get; set; }
}

[MessagePackObject(keyAsPropertyName: true)]
public class Settings
{
    public int Retries;
    public string UserName { get; set; }
    public int Doubled => Retries * 2;
    [IgnoreMember] public string Secret { get; set; } = "hidden";
}

[MessagePackObject(keyAsPropertyName: true)]
public class Profile : Settings
{
    [Key("ignored")] public string Theme { get; set; }
}

[MessagePackObject(keyAsPropertyName: true)]
public class Hiding : Settings
{
    public new string Retries;
}

[MessagePackObject]
public class LongKey
{
    [Key("a key that is longer than a fixstr")] public string Text { get; set; }
}

[MessagePackObject]
public class Reordered
{
    [Key("c")] public int C { get; set; }
    [Key("b"), DataMember(Order = 2)] public int B { get; set; }
    [Key("a"), DataMember(Order = 1)] public int A { get; set; }
}

public class Plain
{
    public int Id { get; set; }
    public string Title { get; set; }
}

public class Guarded
{
    private int count = 3;
    public int Count() => count;
}

[DataContract]
public class ByOrder
{
    [DataMember(Order = 0)] public int X { get; set; }
    [DataMember(Order = 1)] public int Y { get; set; }
    public int Unmarked { get; set; }
}

[DataContract]
public class ByName
{
    [DataMember(Name = "id")] public int Id { get; set; }
    [DataMember] public string Title { get; set; }
}

[MessagePackObject]
public class Nullables
{
    [Key(0)] public int? Number { get; set; } = 1;
    [Key(1)] public string Text { get; set; } = "initial";
    [Key(2)] public List<int> List { get; set; } = [1];
    [Key(3)] public Point Point { get; set; } = new();
}

[MessagePackObject]
public readonly struct Money
{
    [SerializationConstructor]
    public Money(decimal amount, string currency) => (Amount, Currency) = (amount, currency);

    [Key(0)] public decimal Amount { get; }
    [Key(2)] public string Currency { get; }
}

[MessagePackObject(keyAsPropertyName: true)]
public record Account(string Owner, int Limit = 50)
{
    public int Level { get; init; } = 3;
}

[MessagePackObject]
public class Interval
{
    public Interval(int from) : this(from, -1) { }
    public Interval(int from, int to) => (From, To) = (from, to);

    [Key(1)] public int From { get; }
    [Key(3)] public int To { get; }
}

[MessagePackObject]
public class Hooked : IMessagePackSerializationCallbackReceiver
{
    [Key(0)] public string Joined { get; set; }
    [IgnoreMember] public string[] Parts { get; set; }

    public void OnBeforeSerialize() => Joined = string.Join(',', Parts);
    public void OnAfterDeserialize() => Parts = Joined.Split(',');
}

[MessagePackObject]
public class Formatted
{
    [Key(0)] public int Compact { get; set; }
    [Key(1), MessagePackFormatter(typeof(ForceInt32BlockFormatter))] public int Forced { get; set; }
    [Key(2), MessagePackFormatter(typeof(NativeGuidFormatter))] public Guid Id { get; set; }
}

[Union(0, typeof(Circle)), Union(1, typeof(Label)), Union(300, typeof(Group))]
public interface IShape;

[MessagePackObject]
public class Circle : IShape
{
    [Key(0)] public double Radius { get; set; }
}

[MessagePackObject]
public class Label : IShape
{
    [Key("text")] public string Text { get; set; }
}

[MessagePackObject]
public class Group : IShape
{
    [Key(0)] public IShape[] Shapes { get; set; }
}

[MessagePackObject]
public class Unlisted : IShape;

[MessagePackObject, Union(0, typeof(Dog))]
public abstract class Animal
{
    [Key(0)] public string Name { get; set; }
}

[MessagePackObject]
public class Dog : Animal
{
    [Key(1)] public bool Barks { get; set; }
}

[MessagePackObject]
public class CustomerV1
{
    [Key(0)] public int Id { get; set; }
    [Key(1)] public string Name { get; set; }
}

[MessagePackObject]
public class CustomerV2
{
    [Key(0)] public int Id { get; set; }
    [Key(1)] public string Name { get; set; }
    [Key(2)] public List<string> Tags { get; set; } = ["new"];
    [Key(3)] public int Credit { get; set; } = 100;
}

/// <summary>The name is split, so this one says which version it is.</summary>
[MessagePackObject]
public class CustomerV3
{
    [Key(0)] public int Id { get; set; }
    [Key(4)] public int Version { get; set; } = 2;
    [Key(5)] public string Given { get; set; }
    [Key(6)] public string Family { get; set; }
}

[MessagePackObject]
public class PersonV2
{
    [Key("name")] public string Name { get; set; }
    [Key("age")] public int Age { get; set; }
    [Key("email")] public string Email { get; set; } = "none";
}

[MessagePackObject]
public class Envelope
{
    [Key(0)] public object Body { get; set; }
}

[MessagePackObject]
public class Counters
{
    [Key(0)] public int Plain { get; set; }
    [Key(1)] public int? Nullable { get; set; }
    [Key(2)] public int[] Array { get; set; }
    [Key(3)] public List<int> List { get; set; }
    [Key(4)] public Dictionary<int, long> Map { get; set; }
    [Key(5)] public DateTime At { get; set; }
    [Key(6)] public Color Color { get; set; }
}

public interface INote;

[MessagePackObject]
public class Note : INote
{
    [Key(0)] public string Text { get; set; }
}

[MessagePackObject]
public class Board
{
    [Key(0)] public INote Note { get; set; }
    [Key(1)] public IShape Shape { get; set; }
    [Key(2)] public IList<string> Tags { get; set; }
}

public class Outer
{
    [MessagePackObject]
    public class Inner
    {
        [Key(0)] public int Depth { get; set; }
    }
}

[MessagePackObject]
public class Pair<T>
{
    [Key(0)] public T Left { get; set; }
    [Key(1)] public T Right { get; set; }
}

/// <summary>The class of samples/csharp-exchange.ts.</summary>
[MessagePackObject]
public class Payment
{
    [Key(0)] public Guid Id { get; set; }
    [Key(1)] public decimal Amount { get; set; }
    [Key(2)] public DateTimeOffset PaidAt { get; set; }
    [Key(3)] public long Sequence { get; set; }
    [Key(4)] public string Note { get; set; }
}
