import { Type } from 'class-transformer';
import { IsInt, IsOptional, Min, ValidateBy, ValidateIf, ValidateNested } from 'class-validator';
import * as classpack from 'classpack';
import {
  AfterDeserialize,
  ContractlessStandardResolver,
  deserialize,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  t,
  TypelessContractlessStandardResolver,
  Union,
} from 'classpack';
import { transformSync } from 'esbuild';
import { bytes } from '../../support/hex';
import { thrown } from '../../support/thrown';
import { failures, listed, make, refusal, reread } from './failures';

@MessagePackObject({ typeName: 'Part' })
class Part {
  @Key(0) @Min(1) size: number = 0;
}

test('checking stops after 10,000 failures, and the message says that there may be more', () => {
  const parts = t.array(Part);
  const data = classpack.serialize(
    Array.from({ length: 10_500 }, () => new Part()),
    parts,
  );
  const error = thrown(() => deserialize(data, parts)) as classpack.ValidationFailedError;
  expect(error.failures).toHaveLength(10_000);
  expect(error.failures.at(-1)?.path).toBe('$[9999].size');
  expect(error.message).toMatch(/and at least \d+ more$/);
});

describe('instances are found with no @ValidateNested', () => {
  const bad = new Part();

  test.each([
    ['an array of arrays', [[], [bad]], t.array(t.array(Part)), '$[1][0].size'],
    ['a tuple', ['x', bad], t.tuple(t.string, Part), '$[1].size'],
    ['a Set', new Set([bad]), t.set(Part), '$[0].size'],
    ['a record', { 'odd key': bad }, t.record(Part), '$["odd key"].size'],
    ['the values of a Map', new Map([[7, bad]]), t.map(t.int32, Part), '$[7].size'],
    ['the keys of a Map', new Map([[bad, 7]]), t.map(Part, t.int32), '$[an instance of Part].size'],
    ['a union', bad, t.union({ 0: t.string, 1: Part }), '$.size'],
  ])('in %s', (_, value, type, path) => {
    expect(failures(value, type)).toEqual([`${path} min`]);
  });

  test('in typeless data', () => {
    const value = { bytes: new Uint8Array(3), when: new Date(0), parts: new Map([['a', [bad]]]) };
    expect(failures(value, t.typeless, { resolver: TypelessContractlessStandardResolver })).toEqual([
      '$.parts.a[0].size min',
    ]);
  });

  test('below classes that have no rule', () => {
    @MessagePackObject()
    class Box {
      @Key(0, t.nullable(Part)) part: Part | null = bad;
    }
    class Crate {
      @Type(() => Box) box = new Box();
    }
    expect(failures(new Crate(), Crate, { resolver: ContractlessStandardResolver })).toEqual([
      'Crate.box.part.size min',
    ]);
  });

  test('in a subclass of a union whose base has no rule', () => {
    @Union(0, () => Circle)
    abstract class Shape {}
    @MessagePackObject()
    class Circle extends Shape {
      @Key(0) @Min(0) radius: number = -1;
    }
    expect(failures([new Circle()], t.array(Shape))).toEqual(['$[0].radius min']);
  });

  test("in what a member's own formatter returns", () => {
    @MessagePackObject()
    class Holder {
      @Key(0)
      @MessagePackFormatter({
        serialize: (writer) => writer.writeNil(),
        deserialize: (reader) => (reader.skip(), [bad]),
      })
      parts: unknown;
    }
    expect(listed(refusal(() => deserialize(bytes('91 01'), Holder)))).toEqual(['Holder.parts[0].size min']);
  });

  test('but not under a member whose @ValidateIf is false', () => {
    @MessagePackObject()
    class Draft {
      @Key(0) isFinal: boolean = false;
      @Key(1, Part) @ValidateIf((draft) => draft.isFinal) part = bad;
    }
    expect(failures(new Draft(), Draft)).toEqual([]);
    expect(failures(make(Draft, { isFinal: true }), Draft)).toEqual(['Draft.part.size min']);
  });
});

test.each([true, false])(
  '@Use applies rules under standard decorators, to #private members too (codegen: %s)',
  (codegen) => {
    const serializer = new MessagePackSerializer({ codegen, codegenAfter: 0 });
    const source = `
    @MessagePackObject()
    class Safe {
      @Key(0) @Use(IsOptional(), IsInt()) #code;
      @Key(1, Part) #part;
      @Key(2) @Use(Min(1)) accessor floor;
    }`;
    const scope = { ...classpack, IsOptional, IsInt, Min, Part };
    const { code } = transformSync(source, { loader: 'ts', target: 'es2022' });
    const Safe = new Function(`{ ${Object.keys(scope).join()} }`, `${code}; return Safe`)(scope);

    expect(listed(refusal(() => serializer.deserialize(bytes('93 a1 78 91 00 00'), Safe))).sort()).toEqual([
      'Safe.#code isInt',
      'Safe.#part.size min',
      'Safe.floor min',
    ]);
    expect(serializer.deserialize(bytes('93 c0 91 01 02'), Safe)).toMatchObject({ floor: 2 });
  },
);

describe('graphs', () => {
  const shared = { preserveReferences: true };
  let checks = 0;
  const validate = (value) => (checks++, value >= 0);

  @MessagePackObject()
  class Node {
    @Key(0) @ValidateBy({ name: 'counted', validator: { validate } }) value: number = 0;
    @Key(1, t.array(() => Node)) next: Node[] = [];
  }

  beforeEach(() => (checks = 0));

  test('a cycle ends, and its failure is listed once', () => {
    const first = new Node();
    first.next = [make(Node, { value: -1, next: [first] })];
    expect(failures(first, Node, shared)).toEqual(['Node.next[0].value counted']);
  });

  test('an object with 2^60 paths to it is checked once', () => {
    let node = new Node();
    for (let i = 0; i < 60; i++) node = make(Node, { next: [node, node] });
    reread(node, Node, shared);
    expect(checks).toBe(61);
  });

  test('a shared object that holds no other is checked once', () => {
    const part = new Part();
    expect(failures([part, part], t.array(Part), shared)).toEqual(['$[0].size min']);
  });

  test('a shared array meets @ValidateNested although it was first seen without', () => {
    const list = t.array(t.nullable(Part));
    @MessagePackObject()
    class Pair {
      @Key(0, list) @IsOptional() loose: (Part | null)[] = [null];
      @Key(1, list) @ValidateNested() strict: (Part | null)[] = [];
      @AfterDeserialize() share() {
        this.strict = this.loose;
      }
    }
    expect(failures(new Pair(), Pair)).toEqual(['Pair.strict[0] nestedValidation']);
  });

  test('a cycle that a hook makes ends without preserveReferences', () => {
    @MessagePackObject()
    class Loop extends Node {
      @AfterDeserialize() close() {
        this.next = [this];
      }
    }
    expect(failures(make(Loop, { value: -1 }), Loop)).toEqual(['Loop.value counted']);
  });

  test('the deepest value that can be read is checked to its end', () => {
    let node = make(Node, { value: -1 });
    for (let i = 0; i < 240; i++) node = make(Node, { next: [node] });
    expect(failures(node, Node)).toEqual([`Node${'.next[0]'.repeat(240)}.value counted`]);
  });

  test('a graph too deep for the stack is a LimitError', () => {
    @MessagePackObject()
    class Chain extends Node {
      @AfterDeserialize() grow() {
        for (let i = 0; i < 100_000; i++) this.next = [make(Node, { next: this.next })];
      }
    }
    expect(thrown(() => reread(new Chain(), Chain)).code).toBe('LIMIT');
  });
});
