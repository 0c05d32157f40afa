// Follows a path through the bytes. Each container on the way is passed over to its end, so that a cut-off
// input or a key given twice is noticed. Where skipping could change the answer, the value is read whole.
import { stepTo, within } from '../../core/error-path';
import { t } from '../../core/model/descriptors';
import type { FormatterContext } from '../../core/model/formatter';
import type { Class, Type } from '../../core/model/types';
import { peekMember } from '../../core/wire/look-ahead';
import type { MessagePackReader } from '../../core/wire/reader';
import { NIL } from '../../core/wire/tokens';
import { duplicate } from '../../formatters/keyed-collections';
import { construct } from '../../formatters/object/construction';
import type { Layout, Slot } from '../../formatters/object/layout-types';
import { readNil, settleAbsent, store } from '../../formatters/object/member-values';
import { findSlot, givenTwice } from '../../formatters/object/object-reader';
import { passGap } from '../../formatters/object/unknown-members';
import { traitsOf, type WireShape } from '../../formatters/traits';
import { readTupleHeader } from '../../formatters/tuple';
import type { PathStep } from './path';

/** The value that lies `depth` steps along the path. The other steps are taken in the value. */
export interface Part {
  readonly value: unknown;
  readonly depth: number;
  /** The value is an instance in which only the member of the next step was read. */
  readonly isPartial?: boolean;
}

export class Seeker {
  constructor(
    private readonly reader: MessagePackReader,
    private readonly context: FormatterContext,
    private readonly path: readonly PathStep[],
    /** Says whether a member must be read whole, even if the path goes on into it. */
    private readonly isIndivisible: (owner: Class, name: string) => boolean,
  ) {}

  /** Passes over the next value, and gives the part of it that the steps from `depth` on need. */
  seek(type: Type, depth: number): Part {
    const { reader, context } = this;
    const formatter = context.getFormatter(type);
    const { shape, nil } = traitsOf(formatter);
    const start = reader.position;
    if (depth < this.path.length && reader.bytes[start] !== NIL) {
      if (nil && 'inner' in type) return this.seek(type.inner, depth);
      reader.enter();
      const part = this.seekInside(type, shape, depth);
      reader.depth--;
      if (part) return part;
      reader.position = start;
    }
    return { value: formatter.deserialize(reader, context), depth };
  }

  /** Gives undefined if the value must be read whole. */
  private seekInside(type: Type, shape: WireShape, depth: number): Part | undefined {
    const { reader } = this;
    if (shape.kind === 'object') return this.seekMember(shape.layout, depth);
    if (shape.kind === 'union') return this.seekCase(shape, depth);
    if (shape.kind !== 'standard') return undefined;
    switch (type.kind) {
      case 'array':
        return this.seekItem(reader.readArrayHeader(), () => type.element, depth);
      case 'tuple':
        readTupleHeader(reader, type.elements.length);
        return this.seekItem(type.elements.length, (index) => type.elements[index]!, depth);
      case 'map':
        return this.seekEntry(type.key, type.value, depth);
      case 'record':
        return this.seekEntry(t.string as Type, type.value, depth);
      case 'any':
      case 'untyped':
      case 'undeclared':
        if (reader.peekType() === 'map') return this.seekEntry(type, type, depth);
        return reader.peekType() === 'array' ? this.seekItem(reader.readArrayHeader(), () => type, depth) : undefined;
      default:
        return undefined;
    }
  }

  private seekItem(count: number, typeAt: (index: number) => Type, depth: number): Part {
    let part: Part = { value: undefined, depth };
    for (let index = 0; index < count; index++) {
      if (index === this.path[depth]) part = this.under(index, () => this.seek(typeAt(index), depth + 1));
      else this.reader.skip();
    }
    return part;
  }

  private seekEntry(keyType: Type, valueType: Type, depth: number): Part {
    const { reader, context } = this;
    const keys = context.getFormatter(keyType);
    let part: Part | undefined;
    for (let left = reader.readMapHeader(); left > 0; left--) {
      const at = reader.position;
      const key = keys.deserialize(reader, context);
      // `includes` compares as a Map does.
      if (![this.path[depth]].includes(key as PathStep)) reader.skip();
      else if (part) throw within(duplicate(key, at), stepTo(key));
      else part = this.under(key, () => this.seek(valueType, depth + 1));
    }
    return part ?? { value: undefined, depth };
  }

  /** An odd or unknown tag is left to the union's formatter. */
  private seekCase(union: WireShape & { kind: 'union' }, depth: number): Part | undefined {
    const { reader } = this;
    if (reader.peekType() !== 'array' || reader.readHeader('array', 'array') !== 2) return undefined;
    const kind = reader.peekType();
    const tag = kind === 'str' ? reader.readString() : reader.tryReadNil() ? null : integerOrNaN(reader);
    const found = union.cases().find(([candidate]) => candidate === tag);
    return found && this.seek(found[1], depth);
  }

  private seekMember(layout: Layout, depth: number): Part | undefined {
    const { reader, path } = this;
    const slot = layout.slots.find(({ member }) => member.name === path[depth] && member.isRead && !member.access);
    if (!slot || !hasIndependentMembers(layout) || !isCurrentVersion(layout, reader)) return undefined;
    const { class: target, isMap, name } = layout.contract;
    const unknown = {};
    let part: Part | undefined;
    const count = reader.readHeader(isMap ? 'map' : 'array', name);
    for (let index = 0; index < count; index++) {
      const next = isMap ? findSlot(layout, unknown, reader) : layout.byKey.get(index);
      if (next === slot) {
        if (part) throw within(givenTwice(reader.position), slot.step);
        part = this.under(slot.member.name, () => this.readMember(layout, slot, depth));
      } else if (next) reader.skip();
      else if (!isMap) passGap(layout, index, unknown, reader);
    }
    if (part) return part;
    const instance = construct(target);
    this.under(slot.member.name, () => settleAbsent(layout, slot, instance));
    return { value: instance, depth, isPartial: true };
  }

  /** The last member is read into a new instance, where the rules for nil and its validation rules can find it. */
  private readMember(layout: Layout, slot: Slot, depth: number): Part {
    const { reader, context } = this;
    const { member } = slot;
    const isNil = reader.bytes[reader.position] === NIL;
    const isPlain = !member.formatter && member.maxLength === undefined;
    if (depth + 1 < this.path.length && !isNil && isPlain && !this.isIndivisible(layout.contract.class, member.name)) {
      return this.seek(member.type, depth + 1);
    }
    const instance = construct(layout.contract.class);
    if (isNil) readNil(layout, slot, instance, reader, context);
    else store(layout, slot, instance, slot.formatter.deserialize(reader, context));
    return { value: instance, depth, isPartial: true };
  }

  /** Adds a step to the path of any error. */
  private under<T>(step: unknown, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw within(error, stepTo(step));
    }
  }
}

/** A factory, a hook or a setter could make one member depend on another. */
function hasIndependentMembers({ contract, slots }: Layout): boolean {
  const hasAccessors = slots.some(({ member }) => member.name in contract.class.prototype);
  return !contract.factory && contract.afterDeserialize.length === 0 && !hasAccessors;
}

function isCurrentVersion({ contract: { versionKey, version } }: Layout, reader: MessagePackReader): boolean {
  return versionKey === undefined || (peekMember(reader, versionKey, integerOrNaN) ?? 1) === version;
}

function integerOrNaN(reader: MessagePackReader): number {
  return reader.peekType() === 'int' ? reader.readRoundedInteger('int') : NaN;
}
