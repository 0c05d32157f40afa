import { ContractError, deserializeEither, Key, MessagePackObject, t, toJson, UnionCase, unregister } from 'classpack';
import { onBothPaths } from '../support/both-paths';

let count = 0;

/** A base and a holder that stay loaded, and a module that is evaluated again and again. */
function program() {
  const typeName = `Circle${count++}`;
  abstract class Shape {}
  @UnionCase(Shape, 1)
  @MessagePackObject()
  class Dot extends Shape {}
  @MessagePackObject()
  class Drawing {
    @Key(0, t.array(Shape)) shapes: Shape[] = [];
    @Key(1, t.typeless) extra: unknown = null;
  }
  function evaluate() {
    @UnionCase(Shape, 0)
    @MessagePackObject({ typeName })
    class Circle extends Shape {
      @Key(0, t.int32) radius = 1;
    }
    return Circle;
  }
  const drawingOf = (shape: Shape) => Object.assign(new Drawing(), { shapes: [shape, new Dot()], extra: shape });
  return { Shape, Drawing, evaluate, drawingOf };
}

onBothPaths((plain) => {
  describe.each([{}, { preserveReferences: true }])('with %j', (options) => {
    const serializer = plain.with(options);

    test.each(['before', 'after'])('unregistering %s the reload makes old data read as the new class', (when) => {
      const { Drawing, evaluate, drawingOf } = program();
      let Circle = evaluate();
      const bytes = serializer.serialize(drawingOf(new Circle()));
      for (let reloads = 0; reloads < 2; reloads++) {
        const Old = Circle;
        expect(serializer.deserialize(bytes, Drawing).shapes[0]).toBeInstanceOf(Old);
        if (when === 'before') unregister(Old);
        Circle = evaluate();
        if (when === 'after') unregister(Old);
        const { shapes, extra } = serializer.deserialize(bytes, Drawing);
        expect(shapes[0]).toBeInstanceOf(Circle);
        expect(extra).toBeInstanceOf(Circle);
        expect(serializer.serialize(drawingOf(new Circle()))).toEqual(bytes);
      }
    });
  });

  test('JSON reads as the new class too', () => {
    const { Shape, evaluate } = program();
    const Old = evaluate();
    const text = toJson(plain.serialize(new Old(), Shape), Shape, { serializer: plain });
    expect(deserializeEither(text, Shape, { serializer: plain })).toBeInstanceOf(Old);
    unregister(Old);
    const Circle = evaluate();
    expect(deserializeEither(text, Shape, { serializer: plain })).toBeInstanceOf(Circle);
  });

  test('without unregister the clash is refused, and the advice works', () => {
    const { Shape, evaluate } = program();
    const [Old, Circle] = [evaluate(), evaluate()];
    for (const type of [Shape, t.typeless])
      expect(() => plain.clone(new Circle(), type)).toThrow(/call unregister with the old Circle/);
    unregister(Old);
    for (const type of [Shape, t.typeless]) expect(plain.clone(new Circle(), type)).toBeInstanceOf(Circle);
  });

  test('an instance of the old class is not written under the tag or the name of the new one', () => {
    const { Shape, evaluate } = program();
    const Old = evaluate();
    for (const type of [Shape, t.typeless]) plain.serialize(new Old(), type);
    unregister(Old);
    evaluate();
    for (const type of [Shape, t.typeless]) expect(() => plain.serialize(new Old(), type)).toThrow(/was unregistered/);
  });
});

test('unregister takes only a class', () => {
  expect(() => unregister(undefined as never)).toThrow(ContractError);
});
