// Serves the hubs on a free port of loopback, prints the address, and stops when its input ends.
//   --replaced   uses other options than SignalR's default, as real servers do
using MessagePack;
using MessagePack.Resolvers;

var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Logging.ClearProviders();
builder.Services
    .AddSignalR(options =>
    {
        options.EnableDetailedErrors = true;
        options.MaximumReceiveMessageSize = null;
        // A method that waits for a client's result must not keep that result from being read.
        options.MaximumParallelInvocationsPerClient = 4;
    })
    .AddMessagePackProtocol(options =>
    {
        if (!args.Contains("--replaced")) return;
        options.SerializerOptions = MessagePackSerializerOptions.Standard
            .WithResolver(CompositeResolver.Create([new TaggedSquare()], [StandardResolver.Instance]))
            .WithCompression(MessagePackCompression.Lz4BlockArray);
    });

var app = builder.Build();
app.MapHub<ShopHub>("/shop", options => options.AllowStatefulReconnects = true);
app.MapHub<ChatHub>("/chat");
await app.StartAsync();
Console.WriteLine(app.Urls.Single());
await Console.In.ReadToEndAsync();
