import { ContractlessStandardResolver, Key, MessagePackObject, MessagePackSerializer, serialize } from 'classpack';
import { thrown } from '../support/thrown';

@MessagePackObject({ keyAsPropertyName: true })
class Player {
  uid = 0;
  name = '';
}

describe.each([true, false])('with codegen %s', (codegen) => {
  const pascal = new MessagePackSerializer({
    namingPolicy: 'PascalCase',
    resolver: ContractlessStandardResolver,
    codegen,
  });
  const data = serialize({ Name: 'a', UID: 7 });

  test('a key that the naming policy misses by its case is refused', () => {
    class Plain {
      uid = 0;
    }
    const message = expect.stringMatching(/expected the key "Uid", found str "UID".*@Key\("UID"\)/);
    expect(thrown(() => pascal.deserialize(data, Player))).toMatchObject({ code: 'TYPE_MISMATCH', message });
    expect(thrown(() => pascal.deserializeAt(data, Player, ['uid']))).toMatchObject({ message });
    expect(thrown(() => pascal.deserialize(data, Plain))).toMatchObject({ message });
  });

  test('both cures work', () => {
    @MessagePackObject({ keyAsPropertyName: true })
    class Keyed {
      @Key('UID') uid = 0;
    }
    @MessagePackObject({ keyAsPropertyName: true, retiredKeys: ['UID'] })
    class Retired {
      uid = 0;
    }
    expect(pascal.deserialize(data, Keyed).uid).toBe(7);
    expect(pascal.deserialize(data, Retired).uid).toBe(0);
  });

  test("beside the member's own key, it is another member and is skipped", () => {
    expect(pascal.deserialize(serialize({ UID: 7, Uid: 1, Name: 'a' }), Player)).toEqual({ uid: 1, name: 'a' });
    expect(pascal.deserialize(serialize({ Uid: 1, UID: 7, Name: 'a' }), Player)).toEqual({ uid: 1, name: 'a' });
  });

  test('what the same serializer wrote without the member is read, and only strict doubts it', () => {
    const snake = pascal.with({ namingPolicy: 'snake_case' });
    class Plain {
      userName: string | undefined = undefined;
    }
    const plain = Object.assign(new Plain(), { username: 'a' });
    expect(snake.deserialize(snake.serialize(plain), Plain)).toEqual(plain);

    @MessagePackObject({ keyAsPropertyName: true })
    class After {
      userName = '';
    }
    @MessagePackObject({ keyAsPropertyName: true })
    class Before extends After {
      username = '';
    }
    const omitting = snake.with({ omitDefaults: true });
    const stored = omitting.serialize(Object.assign(new Before(), { username: 'a' }));
    expect(omitting.deserialize(stored, After)).toEqual(new After());
    expect(thrown(() => omitting.with({ strict: true }).deserialize(stored, After)).code).toBe('TYPE_MISMATCH');
  });

  test('with no naming policy, only strict refuses it', () => {
    const exact = new MessagePackSerializer({ codegen });
    expect(exact.deserialize(data, Player).uid).toBe(0);
    expect(thrown(() => exact.with({ strict: true }).deserialize(data, Player)).code).toBe('TYPE_MISMATCH');
  });
});
