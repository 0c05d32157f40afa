// Reads each line's bytes as the generated type that the line names, and prints them written again.
using System;
using MessagePack;

while (Console.ReadLine()?.Split('\t') is [var name, var hex])
{
    try
    {
        var type = Type.GetType(name.Split(' ')[0], throwOnError: true);
        var value = MessagePackSerializer.Deserialize(type, Convert.FromHexString(hex));
        Console.WriteLine($"{name}\t{Convert.ToHexStringLower(MessagePackSerializer.Serialize(type, value))}");
    }
    catch (Exception error)
    {
        Console.WriteLine($"{name}\tthrows\t{error.GetBaseException().Message.ReplaceLineEndings(" ")}");
    }
}
