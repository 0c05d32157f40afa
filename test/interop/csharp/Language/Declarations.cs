// The ways to declare a model that classpack from-csharp must understand. SampledFixtures.cs fills each class.
#define LOCAL
using System.Runtime.Serialization;
using MessagePack;
using MessagePack.Formatters;
using static Language.Keys;
using Labels = System.Collections.Generic.Dictionary<string, int[]>;
using Slot = MessagePack.KeyAttribute;

namespace Language;

public static class Keys
{
    public const int First = 1, Second = First << 1;
    public const string Prefix = "x-";
}

public enum Level : byte { Low = 1, Middle, High = Middle * 2, [EnumMember(Value = "all of it")] Full = 0b101 }

[Flags]
public enum Rights : long { Read = 1, Write = 1L << 1, Own = 1L << 40, All = ~0 }

[MessagePackObject]
public partial class Split
{
    [Key(First)] public Level Level { get; set; } = Level.High;
    [Slot(Keys.Second)] public Labels Labels { get; set; } = [];
    [Key((int)Level.High)] public Rights Rights = Rights.Read | Rights.Write;
    [Key(5)]
#if LOCAL && !NOT_LOCAL
    public long Chosen { get; set; }
#else
    public string Chosen { get; set; }
#endif
}

[MessagePackObject]
public class Named
{
    [Key(Prefix + nameof(UID))] public Guid UID { get; set; }
    [Key($"{Prefix}it's")] public (int Count, string Text) Pair;
    [Key(@"a""b\")] public int[,][] Grid { get; set; }
    [Key("constructor")] public int Constructor { get; set; }
    [Key("uid")] public int Uid { get; set; }
    [Key("@class")] public int @class { get; set; }
}

[MessagePackObject]
public record Person([property: Key(0)] string Name, [property: Key(1)] int? Age) : IPart;

[MessagePackObject]
public record Student(string Name, int? Age, [property: Key(2)] Position Seat) : Person(Name, Age);

[MessagePackObject]
public readonly record struct Position([property: Key(0)] float Row, [property: Key(1)] char Letter) : IPart;

[MessagePackObject]
public class Box<T>
{
    [Key(0)] public T Value { get; set; }
    [Key(1)] public List<Entry> Entries { get; set; }

    [MessagePackObject]
    public struct Entry
    {
        [Key(0)] public T Item;
    }
}

[MessagePackObject]
public class Maybe<T> where T : struct
{
    [Key(0)] public T? Value { get; set; }
}

[MessagePackObject]
public class Boxes : Box<decimal>
{
    [Key(2)] public Box<Box<string>> Nested { get; set; }
    [Key(3)] public Maybe<DateTime> Time { get; set; } = new();
    [Key(4)] public Box<int?> Number { get; set; }
}

[MessagePackObject(true)]
public class Fields
{
    public int Field;
    public virtual int Virtual { get; set; }
    public int Same { get; set; }
    public int Other { get; set; }
    public int PrivateSet { get; private set; }
    public readonly int ReadOnly = 1;
    public static int Static { get; set; }
    [NonSerialized] public int Skipped;
}

[MessagePackObject(true)]
public class MoreFields : Fields
{
    public string Own { get; set; }
    public override int Virtual { get; set; }
    public new int Same { get; set; }
    public new string Other { get; set; }
}

public abstract class Keyed
{
    [Key("field")] public int Field;
    [Key("size")] public abstract int Size { get; set; }
}

[MessagePackObject]
public class FieldFirst : Keyed
{
    [Key("own")] public int Own { get; set; }
    public override int Size { get; set; }
    [Key("doubled")] public int Doubled => Own * 2;
}

public class Inheriting : Split
{
    [Key(9)] public object Anything { get; set; }
}

public class Undecorated(int id, IEnumerable<string> tags)
{
    public int ID { get; } = id;
    public List<string> Tags { get; } = tags?.ToList();
    public int Computed => ID + 1;
    public Contract Contract { get; init; }
}

[DataContract]
public class Contract
{
    [DataMember(Name = "b")] public int B;
    [DataMember] public TagList A { get; set; }
    public int Unmarked { get; set; }
}

public class TagList : List<int>
{
    public int NotWritten { get; set; }
}

[Union(0, typeof(Leaf)), Union(1, typeof(Branch))]
public abstract class Tree
{
    [Key(0)] public Tree Parent { get; set; }

    [MessagePackObject]
    public class Leaf : Tree;
}

[MessagePackObject]
public class Branch : Tree, IPart
{
    [Key(1)] public IList<IPart> Parts { get; set; }
}

[Union(0, typeof(Position)), Union(1, typeof(Student)), Union(2, typeof(Person)), Union(-1, typeof(Branch))]
public interface IPart;

[Union(0, typeof(Click))]
public abstract class Event
{
    [Key("at")] public int At;
}

[MessagePackObject]
public class Click : Event
{
    [Key("button")] public int Button { get; set; }
}

/// <summary>Has the name of a JavaScript global, as <see cref="Descriptor"/> has that of an import.</summary>
[MessagePackObject]
public class Map
{
    [Key(0)] public Dictionary<Level, Undecorated> Reached { get; set; }
    [Key(1)] public Tree Tree { get; set; }
    [Key(2)] public Event Event { get; set; }
    [Key(3)] public Symbol Symbol { get; set; }
    [Key(4)] public Stack<byte[]> Stack { get; set; }
    [Key(5)] public SortedSet<short> Set { get; set; }
}

public class Symbol
{
    public Descriptor Descriptor { get; set; }
}

public struct Descriptor
{
    public List<byte> Bytes;
}

[MessagePackObject]
public class Formatters
{
    [Key(0), MessagePackFormatter(typeof(NullableForceInt64BlockFormatter))] public long? Fixed { get; set; }
    [Key(1), MessagePackFormatter(typeof(ForceUInt16BlockArrayFormatter))] public ushort[] FixedItems { get; set; }
    [Key(2), MessagePackFormatter(typeof(NativeDateTimeArrayFormatter))] public DateTime[] Times { get; set; }
    [Key(3), MessagePackFormatter(typeof(NativeDecimalFormatter))] public decimal Amount { get; set; } = 1.50m;
    [Key(4), MessagePackFormatter(typeof(EnumAsStringFormatter<Level>))] public Level Level { get; set; }
    [Key(5), MessagePackFormatter(typeof(StringInterningFormatter))] public string Interned { get; set; }
    [Key(6), MessagePackFormatter(typeof(IgnoreFormatter<string>))] public string Ignored { get; set; }
}
