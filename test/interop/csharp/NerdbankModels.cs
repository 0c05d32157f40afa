using System.ComponentModel;
using Nerdbank.MessagePack;
using PolyType;

namespace Interop.Nerd;

public class Profile
{
    public string UserName { get; set; }
    public int LoginCount { get; set; }
}

public class Keyed
{
    [Key(0)] public int Id { get; set; }
    [Key(2)] public string Name { get; set; }
}

public class Sparse
{
    [Key(0)] public int A { get; set; }
    [Key(1)] public string B { get; set; }
    [Key(2)] public bool C { get; set; }
    [Key(3), DefaultValue(5)] public int D { get; set; } = 5;
    [Key(9)] public int E { get; set; }
    [Key(200)] public int F { get; set; }
}

[DerivedTypeShape(typeof(Cow)), DerivedTypeShape(typeof(Horse))]
public class Beast
{
    [Key(0)] public string Name { get; set; }
}

public class Cow : Beast
{
    [Key(1)] public int Litres { get; set; }
}

[DerivedTypeShape(typeof(Pony))]
public class Horse : Beast;

public class Pony : Horse;

[DerivedTypeShape(typeof(Car), Tag = 7), DerivedTypeShape(typeof(Bike), Name = "two-wheeler")]
public abstract class Vehicle;

public class Car : Vehicle
{
    [Key(0)] public int Seats { get; set; }
}

public class Bike : Vehicle;

public class Link
{
    [Key(0)] public string Name { get; set; }
    [Key(1)] public Link Next { get; set; }
    [Key(2)] public List<Link> Others { get; set; }
}

public struct Size
{
    [Key(0)] public int Width { get; set; }
}

public class Keeping
{
    [Key(0)] public int Id { get; set; }
    [PropertyShape] private UnusedDataPacket Rest { get; set; }
}
