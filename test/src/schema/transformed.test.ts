import { Transform } from 'class-transformer';
import { Key, MessagePackObject, MessagePackSerializer, t } from 'classpack';
import { decodeArchive, encodeArchive } from 'classpack/archive';
import { collect } from '../../promise/trip';

@MessagePackObject()
class Price {
  @Key(0, t.int32)
  @Transform(({ value }) => value * 100, { toPlainOnly: true })
  @Transform(({ value }) => value / 100, { toClassOnly: true })
  euros = 2;
}

const transforming = { serializer: new MessagePackSerializer({ transform: {} }) };

test.each([
  ['with', transforming, {}],
  ['without', {}, transforming],
])('an archive written %s transform is read only that way', async (_, same, other) => {
  const archive = await collect(encodeArchive(Price, [new Price()], same));
  expect(await collect(decodeArchive(archive, Price, same))).toEqual([new Price()]);
  await expect(collect(decodeArchive(archive, Price, other))).rejects.toThrow('Keep the option transform as it was');
});
