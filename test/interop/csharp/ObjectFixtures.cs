using MessagePack;
using MessagePack.Formatters;
using MessagePack.Resolvers;
using static Interop.Fixture;

namespace Interop;

/// <summary>Objects, unions and enums.</summary>
public static class ObjectFixtures
{
    public static readonly MessagePackSerializerOptions ByName = With(DynamicEnumAsStringResolver.Instance);

    public static Fixture[] All() =>
    [
        Of("int keys", new Point { X = 1, Y = -2 }),
        Of("int keys with default values", new Point()),
        Of("int keys with gaps", new Gaps { First = 1, Last = "z" }),
        Of("no members", new Empty()),
        Of("int keys across a hierarchy", new Point3 { X = 1, Y = 2, Z = 3 }),
        Of<Point>("a subclass declared as its base", new Point3 { X = 1, Y = 2, Z = 3 }),
        Of("string keys", new Person { Name = "Ada", Age = 36 }),
        Of("string keys with a null", new Person { Name = null, Age = 0 }),
        Of("string keys across a hierarchy", new Employee { Name = "Ada", Age = 36, Desk = 4, Team = "core" }),
        Of("string keys sorted by DataMember", new Reordered { A = 1, B = 2, C = 3 }),
        Of("keyAsPropertyName", new Settings { Retries = 2, UserName = "ada" }),
        Of("keyAsPropertyName across a hierarchy", new Profile { Retries = 2, UserName = "ada", Theme = "dark" }),
        Of("keyAsPropertyName with a hidden member", new Hiding { UserName = "ada", Retries = "twice" }),
        Of("contractless", new Plain { Id = 7, Title = "x" }, ContractlessStandardResolver.Options),
        Of("contractless with a private field", new Guarded(), ContractlessStandardResolverAllowPrivate.Options),
        Of("DataContract by order", new ByOrder { X = 1, Y = 2, Unmarked = 3 }),
        Of("DataContract by name", new ByName { Id = 7, Title = "x" }),
        Of<Point>("a null object", null),
        Of("nulls over initializers", new Nullables { Number = null, Text = null, List = null, Point = null }),
        Of("nullables with values", new Nullables()),
        Of("a constructor with int keys", new Money(9.90m, "EUR")),
        Of("a constructor with string keys", new Account("Ada", 10) { Level = 4 }),
        Of("the constructor with most parameters", new Interval(1, 2)),
        Of("callbacks", new Hooked { Parts = ["a", "b"] }),
        Of<Hooked>("callbacks of a null", null),
        Of("an int member under a resolver for ints", new Point { X = 1, Y = 2 }, With(CompositeResolver.Create(ForceInt32BlockFormatter.Instance))),
        Of("the sample's payment", new Payment { Id = BuiltinFixtures.SampleGuid, Amount = 19.90m, PaidAt = BuiltinFixtures.Offsets[0], Sequence = (1L << 53) + 1 }),
        Of("member formatters", new Formatted { Compact = 1, Forced = 1, Id = BuiltinFixtures.SampleGuid }),

        Of<IShape>("a union case with int keys", new Circle { Radius = 2 }),
        Of<IShape>("a union case with string keys", new Label { Text = "hi" }),
        Of<IShape>("unions inside a union", new Group { Shapes = [new Circle { Radius = 1 }, null, new Group { Shapes = [] }] }),
        Of<IShape>("a null union", null),
        Of<IShape>("an unlisted union case", new Unlisted()),
        Of("a union case declared as itself", new Circle { Radius = 2 }),
        Of<Animal>("a union on an abstract class", new Dog { Name = "Rex", Barks = true }),

        Of("enum values", new[] { Color.Red, Color.Blue, Color.Below }),
        Of("an undefined enum value", (Color)7),
        Of("enum names", new[] { Color.Red, Color.Blue, Color.Below }, ByName),
        Of("an EnumMember name", Renamed.InStock, ByName),
        Of("an enum alias by name", Aliased.First, ByName),
        Of("an undefined enum value by name", (Color)7, ByName),
        Of("flags", Flags),
        Of("flags by name", Flags, ByName),
        Of("64-bit flags", Wide.Low | Wide.High),
        Of("64-bit flags by name", Wide.Low | Wide.High, ByName),

        Of("customer version 1", new CustomerV1 { Id = 7, Name = "Ada Lovelace" }),
        Of("customer version 2", new CustomerV2 { Id = 7, Name = "Ada Lovelace", Tags = ["vip"], Credit = 5 }),
        Of("customer version 3", new CustomerV3 { Id = 7, Given = "Ada", Family = "Lovelace" }),
        Of("person version 2", new PersonV2 { Name = "Ada", Age = 36, Email = "ada@example.com" }),
    ];

    public static readonly Access[] Flags =
        [Access.None, Access.Read, Access.Read | Access.Run, (Access)7, (Access)23, Access.Top | Access.Write, (Access)9];
}
