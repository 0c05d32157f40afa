import { IsPositive } from 'class-validator';
import {
  Key,
  MessagePackObject,
  Migrate,
  SerializationConstructor,
  t,
  TypelessContractlessStandardResolver,
  type TypeRef,
} from 'classpack';
import { dotnet } from 'classpack/dotnet';
import { Circle, Group, make, Point, Shape } from '../interop/cases/models';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

@MessagePackObject({ typeName: 'Tests.Link' })
class Link {
  @Key(0) @IsPositive() size = 1;
  @Key(1, t.nullable(() => Link)) next: Link | null = null;
}

function loop(size = 1) {
  const link = make(Link, { size });
  return Object.assign(link, { next: link });
}

onBothPaths((standard) => {
  const serializer = standard.with({ preserveReferences: true });
  const roundTrip = (value: unknown, type?: TypeRef, using = serializer): any =>
    using.deserialize(using.serialize(value, type), type);

  test('by default a cycle is an error with its path, and a shared object is written twice', () => {
    const error = thrown(() => standard.serialize(make(Link, { next: loop() })));
    expect(error).toMatchObject({ code: 'LIMIT', path: 'Link.next.next' });
    expect(error.message).toContain('preserveReferences');
    const point = new Point();
    expect(hex(standard.serialize([point, point], t.array(Point)))).toBe('92 92 00 00 92 00 00');
  });

  test('a cycle is an ext with the id of its object, and comes back as a cycle', () => {
    expect(hex(serializer.serialize(loop()))).toBe('92 01 d4 01 00');
    const copy = serializer.clone(loop());
    expect(copy.next).toBe(copy);
  });

  test('validation and freezing end on a cycle', () => {
    expect(thrown(() => roundTrip(loop(-1), Link))).toMatchObject({
      code: 'VALIDATION_FAILED',
      failures: [{ path: 'Link.size' }],
    });
    expect(Object.isFrozen(roundTrip(loop(), Link, serializer.with({ freeze: true })).next)).toBe(true);
  });

  test.each<[string, unknown, TypeRef]>([
    ['an array', [1], t.array(t.int32)],
    ['a tuple', [1], t.tuple(t.int32)],
    ['a Set', new Set([1]), t.set(t.int32)],
    ['a Map', new Map([['a', 1]]), t.map(t.string, t.int32)],
    ['a record', { a: 1 }, t.record(t.int32)],
    ['bytes', Uint8Array.of(1), t.bytes],
    ['a typed array', Float32Array.of(1), t.typedArray(Float32Array)],
    ['a URL', new URL('https://example.com/'), t.url],
    ['a union case', make(Circle, { radius: 1 }), Shape],
    ['a case of t.union', [1], t.union({ 0: t.array(t.int32) })],
    ['plain data', { a: ['b'] }, t.any],
    ['typeless data', new Set([new Link()]), t.typeless],
    ['a typeless Map', new Map([['a', 1]]), t.typeless],
  ])('%s that is shared stays shared, and an equal one stays apart', (_, value, type) => {
    const [first, other, second] = roundTrip([value, standard.clone(value, type), value], t.array(type));
    expect(first).toEqual(value);
    expect(second).toBe(first);
    expect(other).not.toBe(first);
  });

  test('cycles pass through plain data, Maps, unions and typeless data', () => {
    const object: any = { map: new Map() };
    object.map.set(1, object.map).set(2, [object]);
    for (const using of [serializer, serializer.with({ resolver: TypelessContractlessStandardResolver })]) {
      const copy = roundTrip(object, undefined, using);
      expect(copy.map.get(1)).toBe(copy.map);
      expect(copy.map.get(2)[0]).toBe(copy);
    }
    const group = new Group();
    group.shapes.push(group);
    const copy = roundTrip(group, Shape);
    expect(copy.shapes[0]).toBe(copy);
  });

  test('equal strings are merged only with internStrings, and take an id either way', () => {
    const point = new Point();
    const type = t.tuple(t.string, t.string, Point, Point);
    expect(hex(serializer.serialize(['a', 'a', point, point], type))).toBe('94 a1 61 a1 61 92 00 00 d4 01 03');
    const interning = serializer.with({ internStrings: true });
    expect(hex(interning.serialize(['a', 'a', point, point], type))).toBe('94 a1 61 d4 01 01 92 00 00 d4 01 02');
  });

  test('an object may be shared between its class and its base, and a list with a wider type', () => {
    const circle = make(Circle, { radius: 1 });
    const circles = [circle];
    const type = t.tuple(t.array(Circle), t.array(t.nullable(Shape)), Shape, t.union({ 0: Circle }));
    const [narrow, wide, shape, unionCase] = roundTrip([circles, circles, circle, circle], type);
    expect(wide).toBe(narrow);
    expect(shape).toBe(narrow[0]);
    expect(unionCase).toBe(narrow[0]);
  });

  test.each<[TypeRef, TypeRef]>([
    [t.array(t.int32), t.array(t.uint8)],
    [t.any, t.array(t.int32)],
    [dotnet.stack(t.int32), dotnet.stack(t.uint8)],
    [dotnet.stack(t.int32), t.array(t.int32)],
  ])('a value is not shared between types that check it differently (%#)', (first, second) => {
    const items = [1];
    expect(thrown(() => serializer.serialize([items, items], t.tuple(first, second)))).toMatchObject({
      code: 'CONTRACT',
      path: '$[1]',
    });
    expect(thrown(() => serializer.deserialize(bytes('92 91 01 d4 01 01'), t.tuple(first, second))).code).toBe(
      'TYPE_MISMATCH',
    );
  });

  test.each<[string, string, TypeRef, string]>([
    ['an id that is not yet given', '91 d4 01 01', t.array(Point), 'FORMAT'],
    ['a negative id', '91 d4 01 ff', t.array(Point), 'FORMAT'],
    ['an id that does not fill its ext', '92 90 d5 01 01 00', t.array(Point), 'FORMAT'],
    ['an array for a class', '91 d4 01 00', t.array(Point), 'TYPE_MISMATCH'],
    ['an array for a string', '91 d4 01 00', t.array(t.string), 'TYPE_MISMATCH'],
    ['a string for bytes', '92 a0 d4 01 01', t.tuple(t.string, t.bytes), 'TYPE_MISMATCH'],
    ['a string for a Version', '92 a0 d4 01 01', t.tuple(t.string, dotnet.version), 'TYPE_MISMATCH'],
    ['an id after a skipped member, which may have taken some', '93 93 00 00 90 90 d4 01 02', t.array(Point), 'FORMAT'],
  ])('a reference with %s is refused', (_, data, type, code) => {
    expect(thrown(() => serializer.deserialize(bytes(data), type)).code).toBe(code);
  });

  test('a cycle through a constructor is refused both ways, and sharing is not', () => {
    @MessagePackObject()
    @SerializationConstructor
    class Built {
      @Key(0, t.array(() => Built)) readonly parts: Built[];
      constructor(parts: Built[]) {
        this.parts = parts;
      }
    }
    const built = new Built([]);
    const { parts } = roundTrip(new Built([built, built]), Built);
    expect(parts[1]).toBe(parts[0]);
    built.parts.push(built);
    expect(thrown(() => serializer.serialize(built))).toMatchObject({ code: 'CONTRACT', path: 'Built.parts[0]' });
    expect(thrown(() => serializer.deserialize(bytes('91 91 d4 01 00'), Built)).code).toBe('FORMAT');
  });

  test('a migration keeps sharing, keeps a cycle if it works in place, and refuses one to an instance that it drops', () => {
    @MessagePackObject({ version: 2, versionKey: 2 })
    @Migrate(1, (old: InPlace) => Object.assign(old, { size: old.size * 10 }))
    class InPlace {
      @Key(0) size = 0;
      @Key(1, t.nullable(() => InPlace)) next: InPlace | null = null;
    }
    @MessagePackObject({ version: 2, versionKey: 2 })
    @Migrate(1, Link, () => new Replaced())
    class Replaced {}
    @MessagePackObject({ version: 2, versionKey: 2 })
    @Migrate(1, () => new Dropped())
    class Dropped {
      @Key(1, t.nullable(() => Dropped)) next: Dropped | null = null;
    }

    const migrated = serializer.deserialize(serializer.serialize(loop()), InPlace);
    expect([migrated.size, migrated.next === migrated]).toEqual([10, true]);
    const link = new Link();
    const [first, second] = serializer.deserialize(
      serializer.serialize([link, link], t.array(Link)),
      t.array(Replaced),
    );
    expect(second).toBe(first);
    expect(thrown(() => serializer.deserialize(serializer.serialize(loop()), Dropped)).code).toBe('FORMAT');
  });

  test('each message numbers its values anew, and the ext code can be moved', () => {
    const moved = serializer.with({ extensionCodes: { reference: 9 } });
    expect([moved.serialize(loop()), moved.serialize(loop())].map(hex)).toEqual(Array(2).fill('92 01 d4 09 00'));
  });
});
