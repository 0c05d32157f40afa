// Reading checks every instance, whatever built it, and touches nothing that it did not read.
import { Exclude, Transform, Type } from 'class-transformer';
import { Min, ValidateIf } from 'class-validator';
import {
  AfterDeserialize,
  BeforeSerialize,
  ContractlessStandardResolver,
  IgnoreMember,
  Key,
  MessagePackObject,
  Migrate,
  SerializationConstructor,
  serialize,
  surrogateFormatter,
  t,
} from 'classpack';
import { decodeArchive, encodeArchive } from 'classpack/archive';
import { onBothPaths } from '../support/both-paths';
import { thrown } from '../support/thrown';
import { collect } from './trip';

class Checked {
  @Min(0) level: number;
  constructor(level = 0) {
    this.level = level;
  }
}

onBothPaths((keyed) => {
  const serializer = keyed.with({ resolver: ContractlessStandardResolver });
  const failureIn = (data: unknown, type) => thrown(() => serializer.deserialize(serialize(data), type));

  describe('rules run on an instance', () => {
    test('that a factory keeps in a field with no key', () => {
      @MessagePackObject()
      @SerializationConstructor('level')
      class Order {
        checked: Checked;
        constructor(level: number) {
          this.checked = new Checked(level);
        }
        @Key(0, t.int32) get level() {
          return this.checked.level;
        }
      }
      expect(failureIn([-1], Order).path).toBe('Order.checked.level');
    });

    test('that a migration or a hook puts into a nested instance whose own types have no rules', () => {
      @MessagePackObject()
      class Bag {
        @Key(0) item?: unknown;
      }
      @MessagePackObject({ version: 2, versionKey: 1 })
      @Migrate(1, (old: Migrated) => ((old.bag.item = new Checked(-1)), old))
      class Migrated {
        @Key(0, Bag) bag = new Bag();
      }
      @MessagePackObject()
      class Hooked {
        @Key(0, Bag) bag = new Bag();
        @AfterDeserialize() fill() {
          this.bag.item = [new Checked(-1)];
        }
      }
      expect(failureIn([[]], Migrated).path).toBe('Migrated.bag.item.level');
      expect(failureIn([[]], Hooked).path).toBe('Hooked.bag.item[0].level');
    });

    test('that an initializer gives', () => {
      @MessagePackObject()
      class Form {
        @Key(0) extra: unknown = { checked: new Checked(-1) };
      }
      expect(failureIn([], Form).path).toBe('Form.extra.checked.level');
    });

    test('that a surrogate keeps in a #private field behind a getter', () => {
      class Lines {
        #all: Checked[];
        constructor(all: Checked[]) {
          this.#all = all;
        }
        get all() {
          return [...this.#all];
        }
        get reversed() {
          return new Lines(this.#all.toReversed());
        }
      }
      const type = t.custom(
        'Lines',
        surrogateFormatter(t.array(Checked), { to: (lines: Lines) => lines.all, from: (all) => new Lines(all) }),
      );
      expect(failureIn([{ level: -1 }], type).path).toBe('$.all[0].level');
      expect(serializer.deserialize(serialize([{ level: 1 }]), type).all).toEqual([new Checked(1)]);
    });

    test('that follows a null in a transformed list', () => {
      class Cart {
        @Type(() => Checked) @Transform(({ value }) => value.filter(Boolean)) items: Checked[] = [];
      }
      expect(failureIn({ items: [null, { level: -1 }] }, Cart).path).toBe('Cart.items[0].level');
    });
  });

  test('an empty Set with a transform comes back as a Set', () => {
    class Team {
      @Type(() => Checked) @Transform(({ value }) => value) members = new Set<Checked>();
    }
    expect(serializer.clone(new Team()).members).toEqual(new Set());
  });

  test('deserializeAt heeds a @ValidateIf on the way', () => {
    @MessagePackObject()
    class Order {
      @Key(0, t.boolean) ships = false;
      @Key(1, Checked) @ValidateIf((order) => order.ships) address = new Checked();
    }
    const at = (ships: boolean) =>
      serializer.deserializeAt(serialize([ships, { level: -1 }]), Order, ['address', 'level']);
    expect(at(false)).toBe(-1);
    expect(thrown(() => at(true)).code).toBe('VALIDATION_FAILED');
  });

  test('the whitelist holds when the groups select no rule', () => {
    const validate = { whitelist: true, forbidNonWhitelisted: true, groups: ['update'] };
    expect(thrown(() => serializer.with({ validate }).deserialize(serialize({ isAdmin: true }), Checked)).code).toBe(
      'VALIDATION_FAILED',
    );
  });

  describe('migrations', () => {
    @MessagePackObject()
    class Audit {
      @Key(0, t.int32) revision = 0;
      @BeforeSerialize() bump() {
        this.revision++;
      }
    }

    test('run no BeforeSerialize hook, and still check the members of an instance that has one', () => {
      @MessagePackObject({ version: 2 })
      @Migrate(1, t.any, (revision) => ({ audit: Object.assign(new Audit(), { revision }) }))
      class Page {
        @Key('audit', Audit) audit = new Audit();
      }
      expect(serializer.deserialize(serialize(7), Page).audit.revision).toBe(7);
      expect(failureIn('seven', Page).path).toBe('Page.audit.revision');
    });

    const toCents = (price: Price) => Object.assign(price, { cents: price.cents * 100 });
    @MessagePackObject({ keyAsPropertyName: true, version: 2 })
    @Migrate(1, toCents)
    class Price {
      cents = 0;
    }

    test('of a base are not skipped by a subclass that has its own step, or no contract', () => {
      const offerWith = (step) => {
        @MessagePackObject()
        @Migrate(1, step)
        class Offer extends Price {
          label = '';
        }
        return Offer;
      };
      const label = (offer) => Object.assign(offer, { label: 'old' });
      expect(failureIn({ cents: 3 }, offerWith(label)).message).toContain(
        'replaces that of its base, which changes cents',
      );
      expect(
        serializer.deserialize(
          serialize({ cents: 3 }),
          offerWith((offer) => label(toCents(offer))),
        ),
      ).toEqual({ cents: 300, label: 'old' });
      expect(failureIn({ cents: 3 }, class Bare extends Price {}).message).toContain('Add @MessagePackObject()');
    });
  });

  test('freeze leaves alone what was not read, and reaches the fields behind keyed accessors', () => {
    const [service, defaults, logger] = [{ calls: 0 }, { size: 1 }, { lines: 0 }];
    @MessagePackObject()
    class Job {
      @Exclude() service = service;
      @IgnoreMember() cache = new Map();
      @Key(1) settings = defaults;
      @Key(2) options = { logger };
      _props = { id: 0 };
      @Key(0, t.int32) get id() {
        return this._props.id;
      }
      set id(id) {
        this._props.id = id;
      }
    }
    const freezing = serializer.with({ freeze: true });
    const job = freezing.deserialize(serialize([5]), Job);
    expect([job, job.options, job._props].map(Object.isFrozen)).toEqual([true, true, true]);
    freezing.deserializeAt(serialize([5]), Job, ['service']);
    expect([service, defaults, logger, job.cache].map(Object.isFrozen)).toEqual([false, false, false, false]);
  });

  test('an archive of contractless records is refused under another naming policy, either way', async () => {
    class User {
      userId = 7;
      id?: number;
    }
    const snake = serializer.with({ namingPolicy: 'snake_case' });
    const trip = async (user: User, writer, reader) => {
      const bytes = Buffer.concat(await collect(encodeArchive(User, [user], { serializer: writer })));
      return collect(decodeArchive(bytes, User, { serializer: reader }));
    };
    await expect(trip(new User(), snake, serializer)).rejects.toThrow('Give the serializer the same namingPolicy');
    await expect(trip(new User(), serializer, snake)).rejects.toThrow('Give the serializer the same namingPolicy');
    const withExtra = Object.assign(new User(), { _id: 'a', user_id: 1 });
    expect(await trip(withExtra, serializer, serializer)).toEqual([withExtra]);
  });
});
