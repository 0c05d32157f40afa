import { Key, MessagePackObject, t } from 'classpack';
import { Animal, Circle, Color, Money, Priority, type Shape, Square, Status } from './models';

@MessagePackObject()
export class Scalars {
  @Key(0, t.string) a!: number; // error: does not match the descriptor
  @Key(1, t.int64) b = 0; // error: does not match the descriptor
  @Key(2, t.int32) c = 0n; // error: does not match the descriptor
  @Key(3, t.date) d?: string; // error: does not match the descriptor
  @Key(4, t.timestamp) e!: Date; // error: does not match the descriptor
  @Key(5, t.string) f!: string | number; // error: does not match the descriptor
  @Key(6, t.enum(Status)) g = Color.Red; // error: does not match the descriptor
  @Key(7, t.enum(Status)) h = Priority.Low; // error: does not match the descriptor
  @Key(8, t.bytes) i!: number[]; // error: does not match the descriptor
  @Key(9, Number) j = ''; // error: does not match the descriptor
  @Key(10, t.typedArray(Float32Array)) k!: Float64Array; // error: does not match the descriptor
}

@MessagePackObject()
export class Classes {
  @Key(0, Circle) a!: Square; // error: does not match the descriptor
  @Key(1, () => Circle) b?: Square; // error: does not match the descriptor
  @Key(2, Money) c!: bigint; // error: does not match the descriptor
  @Key(3, Animal) d!: Shape; // error: does not match the descriptor
  @Key(4, Circle) e!: Circle | Square; // error: does not match the descriptor
  @Key(5, t.union({ 0: Circle, 1: Square })) f!: Circle | Animal; // error: does not match the descriptor
}

@MessagePackObject()
export class Collections {
  @Key(0, t.array(t.string)) a!: string; // error: does not match the descriptor
  @Key(1, Circle) b!: Circle[]; // error: does not match the descriptor
  @Key(2, t.array(t.string)) c!: number[]; // error: does not match the descriptor
  @Key(3, t.array(t.string)) d!: (string | number)[]; // error: does not match the descriptor
  @Key(4, t.array(t.string)) e!: Set<string>; // error: does not match the descriptor
  @Key(5, t.set(t.string)) f!: string[]; // error: does not match the descriptor
  @Key(6, t.map(t.string, t.int32)) g!: Map<number, string>; // error: does not match the descriptor
  @Key(7, t.map(t.string, t.int32)) h!: Record<string, number>; // error: does not match the descriptor
  @Key(8, t.record(t.int32)) i!: Map<string, number>; // error: does not match the descriptor
  @Key(9, t.record(t.int32)) j!: Record<string, string>; // error: does not match the descriptor
  @Key(10, t.record(t.int32)) k!: Date; // error: does not match the descriptor
  @Key(11, t.tuple(t.string, t.int32)) l!: [number, string]; // error: does not match the descriptor
  @Key(12, t.tuple(t.string, t.int32)) m!: [string]; // error: does not match the descriptor
}

@MessagePackObject()
export class Members<T extends Animal> {
  @Key(0, t.string) accessor a = 0; // error: does not match the descriptor
  @Key(1, Circle) b!: T; // error: Type 'T' is not assignable to type 'Circle

  @Key(2, t.string) // error: does not match the descriptor
  get c() {
    return 0;
  }
}

Key(0, t.string)(Circle.prototype, 'radius'); // error: does not match the descriptor
Key(0, Status); // error: No overload matches
Key(0, { sinse: 2 }); // error: No overload matches
