// The .NET side of the exchange. Input and output are lines of a name, a tab and hex digits.
//   write LIBRARY   prints every fixture
//   read LIBRARY    reads each line as the fixture of that name, and prints what it read, written again
//   graphs FORMAT   does the same for object graphs
using Interop;

IEnumerable<Fixture> Fixtures(string library) => library switch
{
    "messagepack-csharp" => [.. ObjectFixtures.All(), .. BuiltinFixtures.All(), .. ExtensionFixtures.All(), .. ReadingFixtures.All()],
    "nerdbank" => Interop.Nerd.NerdbankFixtures.All(),
    "from-csharp" => SampledFixtures.All(),
    _ => throw new ArgumentException($"no library is called {library}"),
};

void Print(string name, Func<byte[]> produce)
{
    try
    {
        Console.WriteLine($"{name}\t{Convert.ToHexStringLower(produce())}");
    }
    catch (Exception error)
    {
        Console.WriteLine($"{name}\tthrows\t{error.GetBaseException().Message.ReplaceLineEndings(" ")}");
    }
}

void Answer(Func<string, Func<byte[], byte[]>> rewriterOf)
{
    while (Console.ReadLine()?.Split('\t') is [var name, var hex])
    {
        var rewrite = rewriterOf(name);
        Print(name, () => rewrite(Convert.FromHexString(hex)));
    }
}

switch (args)
{
    case ["write", var library]:
        foreach (var fixture in Fixtures(library)) Print(fixture.Name, fixture.Write);
        break;
    case ["read", var library]:
        var byName = Fixtures(library).ToDictionary(fixture => fixture.Name);
        Answer(name => byName[name].Rewrite);
        break;
    case ["graphs", var format]:
        var rewriter = Graphs.Rewriter(format);
        Answer(_ => rewriter);
        break;
    default:
        throw new ArgumentException("expected write, read or graphs, and one argument");
}
