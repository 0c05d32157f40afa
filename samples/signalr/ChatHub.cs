// The hub that chat.ts talks to. A server adds it with AddSignalR().AddMessagePackProtocol() and MapHub<ChatHub>("/chat").
using System.Collections.Concurrent;
using MessagePack;
using Microsoft.AspNetCore.SignalR;

[MessagePackObject]
public class Message
{
    [Key(0)] public string Text { get; set; } = "";
    [Key(1)] public DateTimeOffset SentAt { get; set; }
}

public interface IChatClient
{
    Task Posted(Message message);
}

public class ChatHub : Hub<IChatClient>
{
    private static readonly ConcurrentQueue<Message> Messages = new();

    public async Task<long> Post(Message message)
    {
        Messages.Enqueue(message);
        await Clients.All.Posted(message);
        return (1L << 53) + Messages.Count;
    }

    public async IAsyncEnumerable<Message> History(int count)
    {
        foreach (var message in Messages.TakeLast(count)) yield return await Task.FromResult(message);
    }
}
