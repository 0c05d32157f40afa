// MessagePack-CSharp as a contender. It answers the commands of ../worker.mjs.
// Workloads.Serve and the classes are generated from the shape of the data, by index.mjs.
using System.Diagnostics;
using MessagePack;

Workloads.Serve(args[0], File.ReadAllBytes(args[1]));

static class Worker
{
    static object sink;

    public static void Serve<T>(byte[] message)
    {
        var value = MessagePackSerializer.Deserialize<T>(message);
        // As JSON, because an int in an `object` is written back in a fixed width.
        if (MessagePackSerializer.SerializeToJson(value) != MessagePackSerializer.ConvertToJson(message))
            throw new InvalidDataException("the round trip changed the data");
        Console.WriteLine(message.Length);

        // A reused buffer is its fastest output.
        var output = new System.Buffers.ArrayBufferWriter<byte>(message.Length * 2);
        Action encode = () =>
        {
            output.ResetWrittenCount();
            MessagePackSerializer.Serialize(output, value);
        };
        Action decode = () => sink = MessagePackSerializer.Deserialize<T>(message);

        while (Console.ReadLine()?.Split(' ') is [var direction, var milliseconds])
        {
            var operation = direction == "encode" ? encode : decode;
            var before = Process.GetCurrentProcess().TotalProcessorTime;
            var time = Time(operation, int.Parse(milliseconds));
            var used = Process.GetCurrentProcess().TotalProcessorTime - before;
            Console.WriteLine($"{time} {used.TotalMilliseconds}");
        }
    }

    static double Time(Action operation, int milliseconds)
    {
        var clock = Stopwatch.StartNew();
        long count = 0;
        double elapsed = 0;
        for (var batch = 1; elapsed < milliseconds; batch *= elapsed < milliseconds / 16.0 ? 2 : 1)
        {
            for (var i = 0; i < batch; i++) operation();
            count += batch;
            elapsed = clock.Elapsed.TotalMilliseconds;
        }
        return elapsed * 1e6 / count;
    }
}
