// Draws types. The classes, bases and boxes that they name are collected in a scope.
import type { Dice } from './dice';
import { KEY_NAMES, LEAF_NAMES, LEAVES } from './leaves';
import { type BoxSpec, type ClassSpec, leaf, type Model, named, type TypeSpec } from './spec';

export interface Scope extends Pick<Model, 'classes' | 'bases' | 'boxes' | 'options'> {
  dice: Dice;
  /** The classes whose members are being drawn. A member that names one of them allows a cycle. */
  unfinished: string[];
  drawClass(depth: number, given?: Partial<Pick<ClassSpec, 'form' | 'base'>>): string;
}

export function drawType(scope: Scope, depth: number): TypeSpec {
  const { dice } = scope;
  const inner = () => drawType(scope, depth - 1);
  const key = () => leaf(dice.pick(KEY_NAMES));
  if (depth <= 0) return leaf(dice.pick(LEAF_NAMES));
  return dice.weighted<TypeSpec>(
    [6, () => leaf(dice.pick(LEAF_NAMES))],
    [1, () => leaf(dice.pick(['string', 'enum', 'bytes']))],
    [4, () => drawClassType(scope, depth)],
    [2, () => ({ kind: 'array', of: drawClassType(scope, depth) })],
    [2, () => ({ kind: 'array', of: inner() })],
    [1, () => ({ kind: 'set', of: dice.chance(0.4) ? drawClassType(scope, depth) : key() })],
    [1, () => ({ kind: 'map', key: key(), of: inner() })],
    [1, () => ({ kind: 'record', of: inner() })],
    [1, () => ({ kind: 'tuple', items: dice.several(0, 3, inner) })],
    [3, () => withNil(dice.pick(['nullable', 'optional']), inner())],
    [1, () => drawBase(scope, depth, 'tag')],
    [1, () => drawUnion(scope, depth)],
    [2, () => drawBox(scope, depth, dice.pick(['descriptor', 'class']))],
    [1, () => ({ kind: 'any', of: withNil('nullable', drawPlainData(dice)) })],
    [1.5, () => ({ kind: 'typeless', of: drawTypeless(scope, depth) })],
    [scope.unfinished.length && 2, () => drawWayBack(scope)],
  );
}

/** Null and undefined share nil, so no type is drawn that would hold both. */
function withNil(kind: 'nullable' | 'optional', of: TypeSpec): TypeSpec {
  return ['nullable', 'optional', 'any', 'typeless'].includes(of.kind) ? of : { kind, of };
}

/** A class that is used twice lets two members share an instance. */
export function drawClassType(scope: Scope, depth: number): TypeSpec {
  const finished = scope.classes.filter(({ name, base }) => !base && !scope.unfinished.includes(name));
  const isReused = finished.length > 0 && (scope.classes.length > 4 || scope.dice.chance(0.4));
  return { kind: 'class', name: isReused ? scope.dice.pick(finished).name : scope.drawClass(depth - 1) };
}

function drawWayBack({ dice, unfinished }: Scope): TypeSpec {
  return { kind: dice.pick(['nullable', 'array']), of: { kind: 'class', name: dice.pick(unfinished) } };
}

function drawBase(scope: Scope, depth: number, by: 'tag' | 'discriminator'): TypeSpec {
  const base = { name: `Base${scope.bases.length + 1}`, by, cases: [] as string[] };
  scope.bases.push(base);
  const given = by === 'tag' ? { base: base.name } : { base: base.name, form: 'contractless' as const };
  base.cases = scope.dice.several(1, 3, () => scope.drawClass(depth - 2, given));
  return { kind: 'base', name: base.name };
}

function drawUnion(scope: Scope, depth: number): TypeSpec {
  const items = [leaf('string'), leaf(scope.dice.pick(['int32', 'bytes', 'date', 'boolean', 'int64']))];
  if (scope.dice.chance(0.5)) items.push(drawClassType(scope, depth));
  return { kind: 'union', items };
}

export function drawBox(scope: Scope, depth: number, on: BoxSpec['on']): TypeSpec {
  const by = scope.dice.pick(['surrogate', 'formatter']);
  const drawn = drawType(scope, depth - 1);
  // A surrogate that is stored as nil could not be told from a missing box, so its content is put in an array.
  const mayBeNil = ['nullable', 'optional', 'any', 'typeless'].includes(drawn.kind);
  const name = `Box${scope.boxes.length + 1}`;
  scope.boxes.push({ name, by, on, of: mayBeNil && by === 'surrogate' ? { kind: 'array', of: drawn } : drawn });
  return { kind: 'box', name };
}

/** What comes back with no type. The last three have no spelling in JSON without one. */
export function drawPlainData(dice: Dice): TypeSpec {
  const of = leaf(
    dice.chance(0.06) ? dice.pick(['date', 'bytes', 'number']) : dice.pick(['finite', 'string', 'boolean']),
  );
  return dice.chance(0.3) ? { kind: dice.pick(['array', 'record']), of } : of;
}

function drawTypeless(scope: Scope, depth: number): TypeSpec {
  const { dice } = scope;
  const inner = () => drawTypeless(scope, depth - 1);
  return dice.weighted<TypeSpec>(
    [3, () => leaf(dice.pick(['finite', 'string', 'boolean', 'number', 'bigint', 'date', 'bytes']))],
    [depth > 0 ? 3 : 0, () => drawClassType(scope, depth)],
    [depth > 0 ? 2 : 0, () => ({ kind: dice.pick(['array', 'record']), of: inner() })],
    [depth > 0 ? 1 : 0, () => ({ kind: 'map', key: leaf(dice.pick(['string', 'int32'])), of: inner() })],
    [0.5, () => ({ kind: 'set', of: leaf('string') })],
  );
}

/** What class-transformer can say of a member. */
export function drawHintedType(scope: Scope, depth: number): TypeSpec {
  const { dice } = scope;
  const oneOrMany = (of: TypeSpec): TypeSpec => ({ kind: 'hinted', of: dice.chance(0.5) ? { kind: 'array', of } : of });
  return dice.weighted<TypeSpec>(
    [5, () => ({ kind: 'undeclared', of: drawPlainData(dice) })],
    [1, () => oneOrMany(leaf('date'))],
    [depth > 0 ? 3 : 0, () => oneOrMany(drawClassType(scope, depth))],
    [depth > 0 ? 1 : 0, () => oneOrMany(drawBase(scope, depth, 'discriminator'))],
    [depth > 0 ? 1 : 0, () => ({ kind: 'hinted', of: drawWayBack(scope) })],
  );
}

/** The source of an initializer that suits the type, if there is a short one. */
export function drawInitial(scope: Scope, type: TypeSpec): string | undefined {
  const { dice } = scope;
  switch (type.kind) {
    case 'leaf':
      return LEAVES[type.name](dice);
    case 'array':
      return type.of.kind === 'leaf' && dice.chance(0.3) ? `[${drawInitial(scope, type.of)}]` : '[]';
    case 'set':
      return 'new Set()';
    case 'map':
      return 'new Map()';
    case 'record':
      return '({})';
    case 'nullable':
      return (dice.chance(0.4) && drawInitial(scope, type.of)) || 'null';
    case 'optional': {
      // A parameter's default takes the place of undefined, and an instance with no members set is no fit value.
      const initial = drawInitial(scope, type.of);
      return initial?.includes('new Class') ? undefined : initial;
    }
    case 'union':
      return drawInitial(scope, type.items[0]!);
    case 'class':
      return scope.unfinished.includes(type.name) || named(scope.classes, type.name).factory
        ? undefined
        : `new ${type.name}()`;
    case 'tuple':
    case 'base':
    case 'box':
      return undefined;
    default:
      return drawInitial(scope, type.of);
  }
}
