using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using MessagePack;
using MessagePack.Resolvers;

namespace Interop;

/// <summary>Instances of the classes in Language/, with every field filled, and with none.</summary>
public static class SampledFixtures
{
    private static readonly MessagePackSerializerOptions ByValue = ContractlessStandardResolver.Options;
    private static readonly MessagePackSerializerOptions ByName =
        ByValue.WithResolver(CompositeResolver.Create(DynamicEnumAsStringResolver.Instance, ContractlessStandardResolver.Instance));

    public static IEnumerable<Fixture> All() =>
        from type in typeof(SampledFixtures).Assembly.GetTypes()
        where type.Namespace == "Language" && !type.IsAbstract && !type.IsGenericType && !type.IsNested
        where type.GetCustomAttribute<MessagePackObjectAttribute>() is not null
        orderby type.Name
        from fixture in new[]
        {
            Of(type, "filled", () => Sample(type, new Random(1), 0), ByValue),
            Of(type, "filled, with enums by name", () => Sample(type, new Random(2), 0), ByName),
            Of(type, "blank", () => RuntimeHelpers.GetUninitializedObject(type), ByValue),
        }
        select fixture;

    private static Fixture Of(Type type, string state, Func<object> make, MessagePackSerializerOptions options) => new(
        $"{type.Name} {state}",
        () => MessagePackSerializer.Serialize(type, make(), options),
        bytes => MessagePackSerializer.Serialize(type, MessagePackSerializer.Deserialize(type, bytes, options), options));

    private static object Sample(Type type, Random random, int depth)
    {
        object Next(Type inner) => Sample(inner, random, depth + 1);
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type.IsEnum) return Enum.ToObject(type, random.Next(8));
        if (type == typeof(string)) return $"text {random.Next(1000)}";
        if (type == typeof(object)) return 2.0;
        if (type == typeof(long)) return random.NextInt64();
        if (type.IsPrimitive || type == typeof(decimal)) return Convert.ChangeType(random.Next(1, 128), type);
        if (type == typeof(Guid)) return BuiltinFixtures.SampleGuid;
        if (type == typeof(DateTime)) return BuiltinFixtures.SampleTime;
        if (depth > 5 && !type.IsValueType) return null;
        if (type.GetCustomAttributes<UnionAttribute>().ToArray() is [_, ..] cases) return Next(cases[random.Next(cases.Length)].SubType);
        if (type.IsArray)
        {
            var array = Array.CreateInstance(type.GetElementType(), Enumerable.Repeat(2, type.GetArrayRank()).ToArray());
            array.SetValue(Next(type.GetElementType()), new int[array.Rank]);
            return array;
        }
        if (type.IsInterface) return Next(typeof(List<>).MakeGenericType(type.GenericTypeArguments));
        if (type.IsAssignableTo(typeof(IEnumerable)))
        {
            var collection = Activator.CreateInstance(type);
            var add = type.GetMethod("Add") ?? type.GetMethod("Push");
            add.Invoke(collection, [.. add.GetParameters().Select(parameter => Next(parameter.ParameterType))]);
            return collection;
        }
        var instance = RuntimeHelpers.GetUninitializedObject(type);
        const BindingFlags Own = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
        for (var level = type; level is not null; level = level.BaseType)
        {
            foreach (var field in level.GetFields(Own)) field.SetValue(instance, Next(field.FieldType));
        }
        return instance;
    }
}
