// A patch must not carry the initializer of a member that its sender was not allowed to set.
import { Exclude, Expose } from 'class-transformer';
import { IsString } from 'class-validator';
import { ContractlessStandardResolver, IgnoreMember, Key, MessagePackObject, Migrate, serialize, t } from 'classpack';
import { loadMappedTypes } from '../real-classes/load-mapped-types';
import { onBothPaths } from '../support/both-paths';

const { PartialType, PickType } = loadMappedTypes();

const SENT = { name: 'ada', role: 'owner', id: 7, cache: 'sent', hash: 'sent' };
const READ = { name: 'ada', role: undefined, id: undefined, cache: 'kept', hash: 'kept' };

@MessagePackObject()
class Keyed {
  @Key('name', t.string) name = '';
  @Key('role', t.string) @Expose({ groups: ['admin'] }) @IsString() role = 'guest';
  @Key('id', t.int32) @Exclude({ toClassOnly: true }) id = 0;
  @IgnoreMember() @Expose({ groups: ['admin'] }) cache = 'kept';
  @Exclude() hash = 'kept';
}

class Open {
  name = '';
  @Expose({ groups: ['admin'] }) role = 'guest';
  @Exclude({ toClassOnly: true }) id = 0;
  @IgnoreMember() cache = 'kept';
  @Exclude() hash = 'kept';
  @Expose({ groups: ['admin'] }) get label() {
    return 'label';
  }
}

@MessagePackObject({ keyAsPropertyName: true })
class Named extends Open {}

@MessagePackObject({ construct: 'props' })
class Built {
  @Key('name', t.string) name: string;
  @Key('role', t.string) @Expose({ groups: ['admin'] }) role: string;
  constructor({ name, role = 'guest' }) {
    this.name = name;
    this.role = role;
  }
}

onBothPaths((standard) => {
  const whole = standard.with({ resolver: ContractlessStandardResolver, transform: { groups: [] } });
  const partial = whole.with({ partial: true });

  test.each([Keyed, Named, Open])('under partial, what %p may not read is undefined, unless it is no data', (type) => {
    for (let round = 0; round < 3; round++)
      expect({ ...partial.deserialize(serialize(SENT), type as typeof Keyed) }).toStrictEqual(READ);
    expect(whole.deserialize(serialize(SENT), type as typeof Keyed)).toMatchObject({ role: 'guest', id: 0 });
    const forAdmins = partial.with({ transform: { groups: ['admin'] } });
    expect(forAdmins.deserialize(serialize(SENT), type as typeof Keyed).role).toBe('owner');
  });

  test('that holds for int keys, as a map and as an array, and for a version that is off', () => {
    @MessagePackObject()
    class Numbered {
      @Key(0, t.string) name = '';
      @Key(1, t.string) @Expose({ since: 2 }) role = 'guest';
    }
    const serializer = partial.with({ transform: { version: 1 } });
    for (const data of [['ada', 'owner'], new Map([[0, 'ada']])])
      expect({ ...serializer.deserialize(serialize(data), Numbered) }).toStrictEqual({ name: 'ada', role: undefined });
  });

  test("that holds for a constructor's default, and after a migration", () => {
    @MessagePackObject({ version: 2 })
    @Migrate(1, Built, ({ name }) => ({ name }))
    class Second extends Keyed {}
    for (const type of [Built, Second])
      expect(partial.deserialize(serialize(SENT), type as typeof Built)).toMatchObject({
        name: 'ada',
        role: undefined,
      });
  });

  test('that holds for a PartialType, even if none of its members is read', () => {
    class Update extends PartialType(Keyed) {}
    class UpdateRole extends PartialType(PickType(Keyed, ['role'])) {}
    const serializer = standard.with({ transform: {} });
    for (const type of [Update, UpdateRole]) expect(serializer.deserialize(serialize(SENT), type).role).toBeUndefined();
  });
});
