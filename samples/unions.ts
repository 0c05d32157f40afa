import { deserialize, Key, MessagePackObject, serialize, t, Union, UnionCase } from 'classpack';

@Union(0, () => Circle)
abstract class Shape {
  abstract area(): number;
}

@MessagePackObject()
class Circle extends Shape {
  @Key(0) radius = 2;

  area(): number {
    return Math.PI * this.radius ** 2;
  }
}

// A subclass can add itself, so that the base need not import it.
@UnionCase(Shape, 1)
@MessagePackObject()
class Rectangle extends Shape {
  @Key(0) width = 3;
  @Key(1) height = 4;

  area(): number {
    return this.width * this.height;
  }
}

const bytes = serialize([new Circle(), new Rectangle()], t.array(Shape));
console.log(`stored as ${JSON.stringify(deserialize(bytes))}`);

for (const shape of deserialize(bytes, t.array(Shape))) {
  console.log(`${shape.constructor.name} of area ${shape.area().toFixed(1)}`);
}
