// Talks to the hub in ChatHub.cs. Start that, and give this program the address that it prints:
//   dotnet run --project test/interop/hub
//   npx tsx --tsconfig samples/tsconfig.json samples/signalr/chat.ts http://127.0.0.1:PORT
import { HubConnectionBuilder, LogLevel } from '@microsoft/signalr';
import { IsNotEmpty } from 'class-validator';
import { Key, MessagePackObject, t } from 'classpack';
import { DateTimeOffset, dotnet } from 'classpack/dotnet';
import { buildConnection, defineHub } from 'classpack/signalr';

@MessagePackObject()
class Message {
  @Key(0, t.string) @IsNotEmpty() text = '';
  @Key(1, dotnet.dateTimeOffset) sentAt = DateTimeOffset.fromDate(new Date('2024-02-29T08:00:00Z'), 120);
}

const ChatHub = defineHub({
  server: {
    Post: { args: [Message], result: t.int64 },
    History: { args: [t.int32], stream: Message },
  },
  client: {
    Posted: { args: [Message] },
  },
});

async function main(url: string): Promise<void> {
  const builder = new HubConnectionBuilder().withUrl(`${url}/chat`).configureLogging(LogLevel.None);
  const chat = buildConnection(ChatHub, builder, { onError: (error) => console.log(`refused: ${String(error)}`) });
  chat.on('Posted', (message) => console.log(`posted: ${message.text}, at ${message.sentAt}`));
  await chat.start();

  const id = await chat.invoke('Post', Object.assign(new Message(), { text: 'hello' }));
  console.log(`its id is ${id}`);
  for await (const message of chat.stream('History', 1)) console.log(`the last message is ${message.text}`);

  // The server sends this one on, and it breaks a rule. It reaches no handler, and the connection stays up.
  await chat.invoke('Post', new Message());
  await chat.stop();
}

const [, , url] = process.argv;
if (url) void main(url);
else console.error('Give the address of the server.');
