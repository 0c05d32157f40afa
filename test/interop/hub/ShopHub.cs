using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Microsoft.AspNetCore.SignalR;

public interface IShopClient
{
    Task Placed(Order order, string by);
    Task Modded(Mod mod, int after);
    Task<Order> Confirm(Order order, CancellationToken token);
}

public class ShopHub : Hub<IShopClient>
{
    private TaskCompletionSource<string> Outcome => (TaskCompletionSource<string>)Context.Items["outcome"]!;

    public override Task OnConnectedAsync()
    {
        Context.Items["outcome"] = new TaskCompletionSource<string>();
        return Task.CompletedTask;
    }

    /// What a call that gives no result has seen.
    public Task<string> AwaitOutcome() => Outcome.Task;

    public Order Echo(Order order) => order;
    public string Describe(Order order) => $"{order.Id} {order.Status} {order.PlacedAt:o} {order.Extra?.GetType().Name}";
    public Order Make(int quantity) => new() { Quantity = quantity };
    public Note? Shout(Note? note) => note is null ? null : new() { Text = note.Text.ToUpperInvariant() };
    public IShape EchoShape(IShape shape) => shape;
    public void Remember(string text) => Outcome.SetResult(text);
    public void Fail() => throw new HubException("out of stock");

    public Task Announce(int quantity) => Clients.Caller.Placed(Make(quantity), "by the hub");
    public Task AnnounceMod(Mod mod, int after) => Clients.Caller.Modded(mod, after);

    public async Task<string> Ask(int quantity)
    {
        try
        {
            return Describe(await Clients.Caller.Confirm(Make(quantity), Context.ConnectionAborted));
        }
        catch (HubException error)
        {
            return $"refused: {error.Message}";
        }
    }

    public async IAsyncEnumerable<Order> Orders(int[] quantities, bool staysOpen, [EnumeratorCancellation] CancellationToken token)
    {
        var outcome = Outcome;
        using var watching = token.Register(() => outcome.TrySetResult("cancelled"));
        foreach (var quantity in quantities) yield return quantity == 13 ? throw new HubException("unlucky") : Make(quantity);
        if (staysOpen) await Task.Delay(Timeout.Infinite, token);
    }

    public async Task<long> Total(IAsyncEnumerable<Order> orders, ChannelReader<long> extras, long start)
    {
        try
        {
            await foreach (var order in orders) start += order.Quantity;
            await foreach (var extra in extras.ReadAllAsync()) start += extra;
            Outcome.TrySetResult($"total {start}");
            return start;
        }
        catch
        {
            Outcome.TrySetResult("broken off");
            throw;
        }
    }

    public Task<long> First(ChannelReader<long> numbers) => numbers.ReadAsync().AsTask();

    public async IAsyncEnumerable<long> Double(IAsyncEnumerable<long> numbers)
    {
        await foreach (var number in numbers) yield return number * 2;
    }
}
