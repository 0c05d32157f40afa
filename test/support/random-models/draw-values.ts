// Draws a value of a type, with shared objects, cycles and instances that break a rule.
import type { Dice } from './dice';
import { LEAVES, sizeOfLeaf } from './leaves';
import { type ClassSpec, type MemberSpec, type Model, named, SECRET, type TypeSpec, type ValueSpec } from './spec';

const literal = (source: string): ValueSpec => ({ kind: 'literal', source });

/**
 * A literal may use `asRead`. That is false in the value that is written and true in the one that is expected back,
 * which differ in hidden members and in what hooks set.
 */
export function drawValue(dice: Dice, model: Omit<Model, 'value' | 'isOldData'>): ValueSpec {
  const keepsReferences = model.options.includes('preserveReferences');
  const mayBreakRules = dice.chance(0.3);
  const objects: { id: number; type: string; isFinished: boolean }[] = [];
  let count = 0;

  const level = () => (mayBreakRules && dice.chance(0.5) ? -1 : dice.between(0, 9));
  const isLarge = (depth: number) => depth > 6 || count > 30;

  function draw(type: TypeSpec, depth: number): ValueSpec {
    switch (type.kind) {
      case 'leaf': {
        const source = LEAVES[type.name](dice);
        return { kind: 'literal', source, size: sizeOfLeaf(type.name, source) };
      }
      case 'nullable':
      case 'optional':
        if (!isLarge(depth) && dice.chance(0.7)) return draw(type.of, depth);
        return literal(type.kind === 'nullable' ? 'null' : 'undefined');
      case 'any':
      case 'typeless':
      case 'undeclared':
      case 'hinted':
        return draw(type.of, depth);
      case 'union':
        return draw(dice.pick(type.items), depth);
      case 'base':
        return draw({ kind: 'class', name: dice.pick(named(model.bases, type.name).cases) }, depth);
      default:
        return drawRepeat(type) ?? drawObject(type, depth + 1);
    }
  }

  function drawRepeat(type: TypeSpec): ValueSpec | undefined {
    // The manual says that a value behind a member's own formatter or a t.custom is not shared.
    if (type.kind === 'box' && named(model.boxes, type.name).on !== 'class') return undefined;
    const mayCycle = keepsReferences || dice.chance(0.05);
    const earlier = objects.filter((object) => object.type === JSON.stringify(type) && (object.isFinished || mayCycle));
    if (earlier.length === 0 || !dice.chance(keepsReferences ? 0.5 : 0.2)) return undefined;
    const { id, isFinished } = dice.pick(earlier);
    return { kind: isFinished ? 'shared' : 'cycle', id };
  }

  function drawObject(type: TypeSpec, depth: number): ValueSpec {
    const object = { id: ++count, type: JSON.stringify(type), isFinished: false };
    const value =
      type.kind === 'class'
        ? drawInstance(named(model.classes, type.name), object.id, depth, () => objects.push(object))
        : drawContainer(type, object.id, depth);
    object.isFinished = true;
    if (!objects.includes(object)) objects.push(object);
    return value;
  }

  function drawContainer(type: TypeSpec, id: number, depth: number): ValueSpec {
    const several = <T>(make: () => T) => (isLarge(depth) ? [] : dice.several(0, 3, make));
    switch (type.kind) {
      case 'array':
      case 'set': {
        const item = () => draw(type.of, depth);
        const isLong = type.of.kind === 'leaf' && dice.chance(0.08);
        const items = isLong ? dice.several(15, 17, item) : several(item);
        const identity = (value: ValueSpec) => (value.kind === 'literal' ? value.source : value.id);
        return { kind: type.kind, id, items: type.kind === 'set' ? distinct(items, identity) : items };
      }
      case 'map':
      case 'record': {
        const keyName = type.kind === 'map' && type.key.kind === 'leaf' ? type.key.name : 'string';
        const keys = distinct(
          several(() => LEAVES[keyName](dice)),
          (key) => key,
        );
        return { kind: type.kind, id, entries: keys.map((key) => [key, draw(type.of, depth)]) };
      }
      case 'tuple':
        return { kind: 'array', id, items: type.items.map((item) => draw(item, depth)) };
      case 'box':
        return { kind: 'box', id, name: type.name, content: draw(named(model.boxes, type.name).of, depth) };
      default:
        throw new Error(`A ${type.kind} is no container.`);
    }
  }

  function drawInstance(spec: ClassSpec, id: number, depth: number, allowCycles: () => void): ValueSpec {
    const amount = level();
    const euros = dice.between(0, 99);
    const drawMembers = (members: MemberSpec[]) =>
      members.map((member): [string, ValueSpec] => [member.name, drawMember(member, depth, amount, euros)]);
    const stored = spec.members.filter(({ role }) => role !== 'writeOnly');
    const parameters = drawMembers(stored.filter(({ isParameter }) => isParameter));
    // The manual rules out a cycle to an object that is both migrated and built by a factory.
    if (!(spec.migration && spec.factory)) allowCycles();
    const members = [...parameters, ...drawMembers(stored.filter(({ isParameter }) => !isParameter))];
    const isReordered = !spec.form.endsWith('Keys') && dice.chance(0.25);
    return { kind: 'instance', id, name: spec.name, members, isReordered };
  }

  function drawMember({ role, type, initial }: MemberSpec, depth: number, amount: number, euros: number) {
    switch (role) {
      case 'ruled':
        return literal(`${level()}`);
      case 'transformed':
        return literal(`new Checked(${level()})`);
      case 'hidden':
        return literal(`asRead ? "" : "${SECRET}"`);
      case 'setBeforeWriting':
        return literal('asRead');
      case 'countsReads':
        return literal('asRead ? 1 : 0');
      case 'feedsHook':
        return literal(`${amount}`);
      case 'setByHook':
        return literal(`asRead ? new Checked(${amount}) : null`);
      case 'beforeMigration':
        return literal(`${euros}`);
      case 'afterMigration':
        return literal(`${euros * 100}`);
      case 'dependentDefault':
        return dice.chance(0.4) ? literal('null') : draw(type, depth);
      case 'getterOnlyList':
        return literal('[1, 2]');
    }
    if (initial !== undefined && !initial.includes('new Class') && dice.chance(0.3)) return literal(initial);
    // With no descriptor to say which of null and undefined is read, only an initializer can.
    if (type.kind === 'undeclared' && initial !== undefined && dice.chance(0.02)) return literal('null');
    if (type.kind === 'hinted' && type.of.kind === 'nullable' && initial === undefined) {
      return draw({ kind: 'optional', of: type.of.of }, depth);
    }
    return draw(type, depth);
  }

  return draw(model.type, 0);
}

function distinct<T>(items: T[], identity: (item: T) => unknown) {
  return items.filter((item, index) => items.findIndex((other) => identity(other) === identity(item)) === index);
}
