import { serialize } from 'classpack';
import { bytes } from '../../support/hex';
import type { Input, Target } from '../targets/target';
import type { Random } from './random';
import { type Branch, nodesOf, parse, print, replace, type Tree } from './tree';

const LONGEST_INPUT = 8192;

/** The edges of each form of value, and headers that promise too much. */
const EDGES = `00 01 7f ff e0 c0 c1 c2 c3 80 90 a0 c400 cc80 cdffff ceffffffff d080 d18000 d280000000 cf0020000000000000
  cfffffffffffffffff d38000000000000000 cf0000000000000001 ca3fc00000 ca7fc00000 cb8000000000000000 cb3ff0000000000000
  cb7ff0000000000000 cb3fb999999999999a cb7fefffffffffffff a2c328 a3eda080 a3efbbbf a4f09f9880 d90161 da000161 dc0000
  de0000 ddffffffff dfffffffff dbffffffff c9ffffffff01 c70005 d40100 d40101 d40102 d40103 d6ff00000000
  d7ffffffffffffffffff c70cff000000007fffffffffffffff c70cff3b9ac9ffffffffffffffffff`
  .split(/\s+/)
  .map(bytes);
const NAMES = ['__proto__', 'constructor', 'prototype', 'toString', 'then', 'length', '$v', '0', '4294967295', '\x1b'];
const VALUES = [...EDGES, ...NAMES.map((name) => serialize(name))];

interface Entry extends Input {
  /** Empty if the data is not whole values. */
  readonly nodes: Tree[];
}

/** The inputs worth changing, and the ways to change them. */
export class Corpus {
  private readonly entries: Entry[] = [];
  private readonly seedCount: number;
  private readonly words: Uint8Array[];

  constructor(
    private readonly target: Target,
    seeds: Input[],
    private readonly random: Random,
  ) {
    seeds.forEach((seed) => this.add(seed));
    this.seedCount = seeds.length;
    this.words = target.words?.map((word) => Buffer.from(word)) ?? VALUES;
  }

  get size() {
    return this.entries.length;
  }

  add(input: Input) {
    const tree = this.target.words ? undefined : parse(input.data);
    this.entries.push({ ...input, nodes: tree ? nodesOf(tree) : [] });
  }

  /** A known input with a few changes. */
  next(): Input {
    const { random } = this;
    const entry = this.pick();
    const isByValue = entry.nodes.length > 0 && random.below(3) > 0;
    let data = isByValue ? this.changeValue(entry.nodes) : entry.data;
    for (let left = isByValue ? random.below(5) >> 2 : 1 + random.below(3); left > 0; left--) {
      data = this.changeBytes(data);
    }
    const variant = random.below(8) === 0 ? random.below(this.target.variants) : entry.variant;
    return { variant, data: data.subarray(0, LONGEST_INPUT) };
  }

  /** Most finds are broken inputs, so the sound seeds get a fixed share. */
  private pick() {
    return this.entries[this.random.below(this.random.below(4) === 0 ? this.seedCount : this.size)]!;
  }

  private changeValue(nodes: Tree[]) {
    const { random } = this;
    const node = random.pick(nodes);
    const donors = this.pick().nodes;
    const other = () => random.pick(donors.length > 0 && random.below(2) === 0 ? donors : VALUES);
    const changed = random.pick<() => Tree>([
      other,
      other,
      () => random.pick(nodes),
      () => (node instanceof Uint8Array ? this.changeBytes(node) : this.changeChildren(node, other)),
      () => (node instanceof Uint8Array ? this.changeText(node) : this.changeChildren(node, other)),
      () => ({ kind: random.pick(['array', 'map'] as const), children: [other(), node] }),
    ])();
    return print(replace(nodes[0]!, node, changed)).toBytes();
  }

  private changeChildren({ kind, children }: Branch, other: () => Tree): Branch {
    const { random } = this;
    const step = kind === 'map' ? 2 : 1;
    const at = random.below(children.length / step + 1) * step;
    const from = random.below(children.length / step) * step;
    const item = children.slice(from, from + step);
    return {
      kind,
      children: random.pick([
        () => children.toSpliced(from, step),
        () => children.slice(0, at),
        () => children.toSpliced(at, 0, ...item),
        () => children.toSpliced(from, step).toSpliced(at, 0, ...item),
        () => children.toSpliced(at, 0, ...Array.from({ length: step }, other)),
      ])(),
    };
  }

  /** Repeats or drops a piece of a str, such as a part of a type's name. */
  private changeText(value: Uint8Array) {
    const text = Buffer.from(value.subarray(value[0] === 0xd9 ? 2 : 1)).toString();
    const cut = () => this.random.below(text.length + 1);
    return serialize(text.slice(0, cut()) + text.slice(cut()));
  }

  private changeBytes(data: Uint8Array): Uint8Array {
    const { random } = this;
    const at = random.below(data.length + 1);
    const splice = (count: number, added: ArrayLike<number> = []) =>
      Buffer.concat([data.subarray(0, at), Uint8Array.from(added), data.subarray(at + count)]);
    const pieceOf = (source: Uint8Array) => source.subarray(random.below(source.length)).subarray(0, random.below(40));
    const word = random.pick(this.words);
    return random.pick([
      () => splice(1, [data[at]! ^ (1 << random.below(8))]),
      () => splice(1, [data[at]! + random.below(5) - 2]),
      () => splice(1, [random.below(256)]),
      () => splice(word.length, word),
      () => splice(random.below(2), word),
      () => splice(1 + random.below(8)),
      () => splice(random.below(4) === 0 ? data.length : 1),
      () => splice(random.below(8), pieceOf(this.pick().data)),
      () => splice(0, Buffer.concat(Array(1 << random.below(10)).fill(data.subarray(at, at + 1 + random.below(4))))),
    ])();
  }
}
