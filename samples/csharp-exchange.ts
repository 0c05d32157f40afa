// Reads bytes that MessagePack-CSharp wrote for this class, and writes the same bytes back.
//
//   [MessagePackObject]
//   public class Payment
//   {
//       [Key(0)] public Guid Id { get; set; }
//       [Key(1)] public decimal Amount { get; set; }
//       [Key(2)] public DateTimeOffset PaidAt { get; set; }
//       [Key(3)] public long Sequence { get; set; }
//       [Key(4)] public string? Note { get; set; }
//   }
import { deserialize, Key, MessagePackObject, MessagePackSerializer, serialize, t } from 'classpack';
import { DateTimeOffset, dotnet, NerdbankResolver } from 'classpack/dotnet';

// This is the class that `classpack from-csharp` writes for it.
@MessagePackObject()
class Payment {
  @Key(0, dotnet.guid) id = '00000000-0000-0000-0000-000000000000';
  @Key(1, dotnet.decimal) amount = '0';
  @Key(2, dotnet.dateTimeOffset) paidAt: DateTimeOffset = new DateTimeOffset(0n);
  @Key(3, t.int64) sequence = 0n;
  @Key(4, t.nullable(t.string)) note: string | null = null;
}

const fromCSharp = Buffer.from(
  '95d92430303131323233332d343435352d363637372d383839392d616162626363646465656666' +
    'a531392e393092d6ff65e055a078cf0020000000000001c0',
  'hex',
);

const payment = deserialize(fromCSharp, Payment);
console.log(`payment ${payment.sequence} of ${payment.amount} at ${payment.paidAt}`);
console.log(`the same bytes go back: ${fromCSharp.equals(serialize(payment))}`);

// Nerdbank.MessagePack has other layouts for three of these types. The class stays as it is.
const nerdbank = new MessagePackSerializer({ resolver: NerdbankResolver });
console.log(`${fromCSharp.length} bytes for MessagePack-CSharp, ${nerdbank.serialize(payment).length} for Nerdbank`);
