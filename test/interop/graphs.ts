// Seeded random object graphs, of the classes in csharp/Graphs.cs.
import { Key, MessagePackObject, type SerializerOptions, t, UnionCase } from 'classpack';
import { DateTime, DateTimeOffset, dotnet, type MultiArray, NerdbankResolver } from 'classpack/dotnet';
import fc from 'fast-check';
import { Access, Color, make } from './cases/models';

export const GRAPH_FORMATS = {
  none: {},
  lz4Block: { compression: 'lz4Block' },
  lz4BlockArray: { compression: 'lz4BlockArray' },
  nerdbank: { resolver: NerdbankResolver },
  references: { resolver: NerdbankResolver, preserveReferences: true, internStrings: true },
} satisfies Record<string, SerializerOptions>;

abstract class Payload {}

@MessagePackObject()
@UnionCase(Payload, 0)
class Numbers extends Payload {
  @Key(0, t.int8) tiny!: number;
  @Key(1, t.nullable(t.int32)) int!: number | null;
  @Key(2, t.uint64) unsigned!: bigint;
  @Key(3, t.float32) float!: number;
  @Key(4, t.float64) double!: number;
  @Key(5, dotnet.decimal) decimal!: string;
  @Key(6, dotnet.bigInteger) big!: bigint;
  @Key(7, dotnet.char) char!: string;
}

@MessagePackObject()
@UnionCase(Payload, 1)
class Times extends Payload {
  @Key('At', dotnet.dateTime) at!: DateTime;
  @Key('Zoned', dotnet.dateTimeOffset) zoned!: DateTimeOffset;
  @Key('Span', dotnet.timeSpan) span!: bigint;
  @Key('Day', dotnet.dateOnly) day!: string;
  @Key('Time', dotnet.timeOnly) time!: bigint;
}

@MessagePackObject()
@UnionCase(Payload, 200)
class Collections extends Payload {
  @Key(0, t.nullable(t.bytes)) bytes!: Uint8Array | null;
  @Key(1, t.set(t.string)) set!: Set<string>;
  @Key(2, dotnet.multiArray(t.int16, 2)) grid!: MultiArray<number>;
  @Key(3, dotnet.keyValuePair(t.string, t.enum(Color))) pair!: [string, Color];
  @Key(4, dotnet.version) version!: string;
}

@MessagePackObject()
export class GraphNode {
  @Key(0, dotnet.guid) id!: string;
  @Key(1, t.nullable(t.string)) name!: string | null;
  @Key(2, dotnet.flags(Access)) access!: Access;
  @Key(4, t.array(t.nullable(Payload))) payloads!: (Payload | null)[];
  @Key(5, t.array(() => GraphNode)) children!: GraphNode[];
  @Key(6, t.map(t.int64, () => GraphNode)) index!: Map<bigint, GraphNode>;
  @Key(7, t.nullable(() => GraphNode)) next!: GraphNode | null;
}

const SEED = 20240229;
const DAY = 864_000_000_000n;
const MAX_TICKS = 3_155_378_975_999_999_999n;

/** Every width is as likely as any other. */
const signed = (bits: number) =>
  fc.integer({ min: 1, max: bits }).chain((width) => {
    const limit = 1n << BigInt(width - 1);
    return fc.bigInt(-limit, limit - 1n);
  });
const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 40 }),
  fc.string({ maxLength: 300, size: 'max' }),
  fc.constant(''),
);
const few = <T>(item: fc.Arbitrary<T>, maxLength = 3) => fc.array(item, { maxLength });

const decimal = fc.tuple(signed(96), fc.nat(28)).map(([integer, scale]) => {
  const digits = String(integer < 0n ? -integer : integer).padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${integer < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
});

const numbers = fc.record({
  tiny: signed(8).map(Number),
  int: fc.option(signed(32).map(Number)),
  unsigned: signed(64).map((value) => BigInt.asUintN(64, value)),
  float: fc.float({ noNaN: true }),
  double: fc.double({ noNaN: true }),
  decimal,
  big: signed(200),
  char: fc.nat(0xffff).map((unit) => String.fromCharCode(unit)),
});

const times = fc.record({
  at: fc.bigInt(0n, MAX_TICKS).map((ticks) => new DateTime(ticks)),
  zoned: fc
    .tuple(fc.bigInt(DAY, MAX_TICKS - DAY), fc.integer({ min: -840, max: 840 }))
    .map(([ticks, minutes]) => new DateTimeOffset(ticks, minutes)),
  span: signed(64),
  day: fc.bigInt(0n, MAX_TICKS).map((ticks) => String(new DateTime(ticks)).slice(0, 10)),
  time: fc.bigInt(0n, DAY - 1n),
});

const collections = fc.record({
  // .NET has one empty byte[], so references would merge them.
  bytes: fc.option(fc.uint8Array({ minLength: 1, maxLength: 300, size: 'max' })),
  set: few(text).map((items) => new Set(items)),
  grid: fc.tuple(fc.integer({ min: 1, max: 3 }), fc.nat(3)).chain(([rows, columns]) => {
    const count = rows * columns;
    const elements = fc.array(signed(16).map(Number), { minLength: count, maxLength: count });
    return elements.map((items) => ({ lengths: [rows, columns], elements: items }));
  }),
  pair: fc.tuple(text, fc.constantFrom(Color.Red, Color.Blue, Color.Below)),
  version: fc.array(fc.nat(), { minLength: 2, maxLength: 4 }).map((parts) => parts.join('.')),
});

const payload = fc.oneof(
  numbers.map((fields) => make(Numbers, fields)),
  times.map((fields) => make(Times, fields)),
  collections.map((fields) => make(Collections, fields)),
);

function node(depth: number): fc.Arbitrary<GraphNode> {
  const inner = depth > 0 ? node(depth - 1) : undefined;
  return fc
    .record({
      id: fc.uuid(),
      name: fc.option(text),
      access: signed(32).map(Number),
      payloads: few(fc.option(payload)),
      children: inner ? few(inner, 2) : fc.constant(null).map(() => []),
      index: inner
        ? few(fc.tuple(signed(64), inner), 2).map((entries) => new Map(entries))
        : fc.constant(null).map(() => new Map()),
      next: inner ? fc.option(inner, { freq: 2 }) : fc.constant(null),
    })
    .map((fields) => make(GraphNode, fields));
}

function nodesOf(root: GraphNode): GraphNode[] {
  return [root, ...[...root.children, ...root.index.values(), ...(root.next ? [root.next] : [])].flatMap(nodesOf)];
}

/** Points some members at other nodes of the tree, which shares them or closes cycles. */
function tangle(root: GraphNode, picks: [number, number][]) {
  const nodes = nodesOf(root);
  for (const [from, to] of picks) {
    const [source, target] = [nodes[from % nodes.length]!, nodes[to % nodes.length]!];
    if (from % 3 === 0) source.next = target;
    else if (from % 3 === 1) source.children.push(target);
    else source.payloads.push(...target.payloads.slice(0, 1));
  }
  return root;
}

export function randomGraphs(count: number, withSharing: boolean) {
  const picks = few(fc.tuple(fc.nat(999), fc.nat(999)), withSharing ? 6 : 0);
  const graph = fc.tuple(node(2), picks).map(([root, links]) => tangle(root, links));
  return fc.sample(graph, { seed: SEED, numRuns: count });
}
