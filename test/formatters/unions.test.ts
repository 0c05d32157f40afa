import {
  CompositeResolver,
  ContractlessStandardResolver,
  Key,
  MessagePackObject,
  StandardResolver,
  t,
  type TypeRef,
  Union,
  UnionCase,
  UnionResolver,
  UnknownUnionCase,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

@Union(0, () => Circle)
@Union(1, () => Polygon)
abstract class Shape {}

@MessagePackObject()
class Circle extends Shape {
  @Key(0, t.int32) radius = 2;
}

@Union(0, () => Square)
@MessagePackObject()
class Polygon extends Shape {
  @Key(0) sides = 4;
}

@MessagePackObject()
class Square extends Polygon {
  @Key(1) side = 5;
}

@UnionCase(Shape, 'dot')
@MessagePackObject()
class Dot extends Shape {}

@MessagePackObject()
class Drawing {
  @Key(0, t.array(t.nullable(Shape))) shapes: (Shape | null)[] = [];
}

onBothPaths((serializer) => {
  test.each<[string, unknown, TypeRef, string]>([
    ['a case of an abstract base', new Circle(), Shape, '92 00 91 02'],
    ['a case that added itself, with a string tag', new Dot(), Shape, '92 a3 64 6f 74 90'],
    ['a case of a nested union', new Square(), Shape, '92 01 92 00 92 04 05'],
    ['a case of a concrete base', new Square(), Polygon, '92 00 92 04 05'],
    ['a concrete base itself', new Polygon(), Polygon, '92 c0 91 04'],
    ['a concrete base as a case', new Polygon(), Shape, '92 01 92 c0 91 04'],
    ['a case given as its own type', new Circle(), Circle, '91 02'],
    ['one of two unrelated classes', new Drawing(), t.union({ 0: Circle, 7: () => Drawing }), '92 07 91 90'],
    ['a subclass of a case of t.union', new Circle(), t.union({ 0: Drawing, 1: Shape }), '92 01 92 00 91 02'],
    ['a string or a number', 'a', t.union({ n: t.int32, s: t.string }), '92 a1 73 a1 61'],
    ['a Set or an array', new Set([1]), t.union({ 0: t.array(t.int8), [-1]: t.set(t.int8) }), '92 ff 91 01'],
    ['what no other case takes', true, t.union({ 0: t.string, 1: t.any }), '92 01 c3'],
  ])('%s comes back as it was', (_, value, type, expected) => {
    expect(hex(serializer.serialize(value, type))).toBe(expected);
    expect(serializer.deserialize(bytes(expected), type)).toStrictEqual(value);
  });

  test('a concrete base may list itself under a tag', () => {
    @Union(5, () => Animal)
    @MessagePackObject()
    class Animal {}
    expect(hex(serializer.serialize(new Animal(), Animal))).toBe('92 05 90');
    expect(serializer.clone(new Animal())).toStrictEqual(new Animal());
  });

  test('a case may hold its own union', () => {
    @Union(0, () => Leaf)
    @Union(1, () => Pair)
    abstract class Tree {}
    @MessagePackObject()
    class Leaf extends Tree {}
    @MessagePackObject()
    class Pair extends Tree {
      @Key(0, Tree) left: Tree = new Leaf();
    }
    const tree = Object.assign(new Pair(), { left: new Pair() });
    expect(serializer.clone(tree, Tree)).toStrictEqual(tree);
  });

  test('a subclass may add itself by a plain call, after the union was first used', () => {
    class Base {}
    class Early extends Base {}
    class Late extends Base {}
    for (const subclass of [Early, Late]) MessagePackObject()(subclass);
    Union(0, () => Early)(Base);
    expect(hex(serializer.serialize(new Early(), Base))).toBe('92 00 90');
    UnionCase(Base, 1)(Late);
    expect(serializer.deserialize(bytes('92 01 90'), Base)).toStrictEqual(new Late());
  });

  test('a subclass that is not listed is refused, and never cut down to its base', () => {
    @MessagePackObject()
    class Ring extends Circle {}
    const drawing = Object.assign(new Drawing(), { shapes: [null, new Ring()] });
    expect(thrown(() => serializer.serialize(drawing)).message).toBe(
      'Drawing.shapes[1]: expected a case of Shape, found an instance of Ring. Add @Union(tag, () => Ring) to Shape',
    );
    expect(thrown(() => serializer.serialize(new Ring(), t.union({ 0: Circle }))).code).toBe('TYPE_MISMATCH');
  });

  test.each([new Circle(), new Dot(), new Square()])('%o written without its base lacks the tag', (shape) => {
    expect(() => serializer.deserialize(serializer.serialize(shape), Shape)).toThrow(/tag is missing/);
  });

  test('cases that no value tells apart are refused', () => {
    expect(() => serializer.serialize(1, t.union({ 0: t.int8, 1: t.float64 }))).toThrow(
      'no value shows whether it is int8 or float64. Wrap one in a class',
    );
  });

  test('one serializer can add cases to a base, which others do not see', () => {
    @MessagePackObject()
    class Star extends Shape {}
    const extended = serializer.with({
      resolver: CompositeResolver.create({ resolvers: [UnionResolver.create(Shape, { 9: Star }), StandardResolver] }),
    });
    const drawing = Object.assign(new Drawing(), { shapes: [new Star(), new Circle()] });
    expect(hex(extended.serialize(drawing))).toBe('91 92 92 09 90 92 00 91 02');
    expect(extended.clone(drawing)).toStrictEqual(drawing);
    expect(thrown(() => serializer.serialize(drawing)).path).toBe('Drawing.shapes[0]');
  });

  test('classes with no decorator at all can form a union', () => {
    class Pet {
      name = 'a';
    }
    class Cat extends Pet {
      lives = 9;
    }
    const resolvers = [UnionResolver.create(Pet, { 0: Pet, 1: () => Cat }), ContractlessStandardResolver];
    const extended = serializer.with({ resolver: CompositeResolver.create({ resolvers }) });
    expect(extended.clone([new Pet(), new Cat()], t.array(Pet))).toStrictEqual([new Pet(), new Cat()]);
  });

  describe('an unknown tag', () => {
    const keeping = serializer.with({ unknownUnionTags: 'keep' });

    test('is an error with the tag and the path', () => {
      expect(thrown(() => serializer.deserialize(bytes('91 91 92 09 90'), Drawing))).toMatchObject({
        code: 'TYPE_MISMATCH',
        path: 'Drawing.shapes[0]',
        found: 'int 9',
        offset: 3,
      });
    });

    test.each([
      ['an int', '92 09 91 d0 01', 9, '91 d0 01'],
      ['a string', '92 a1 78 80', 'x', '80'],
      ['one of a nested union', '92 01 92 09 90', 1, '92 09 90'],
    ])('can be kept, and is written back unchanged: %s', (_, stored, tag, data) => {
      const whole = `91 92 ${stored} 92 00 91 02`;
      const drawing = keeping.deserialize(bytes(whole), Drawing);
      expect(drawing.shapes).toStrictEqual([new UnknownUnionCase(tag, bytes(data)), new Circle()]);
      expect(hex(keeping.serialize(drawing))).toBe(whole);
    });

    test('does not excuse a known case that is damaged', () => {
      expect(thrown(() => keeping.deserialize(bytes('92 00 91 c3'), Shape)).path).toBe('Shape.radius');
    });
  });
});
