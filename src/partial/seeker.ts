// Follows a path through the bytes. Each container on the way is passed over to its end, so that a cut-off
// input or a key given twice is noticed. Where skipping could change the answer, the value is read whole.
import { stepTo, within } from '../../core/error-path';
import type { FormatterContext } from '../../core/model/formatter';
import { integerOrNaN, peekMember } from '../../core/wire/look-ahead';
import type { MessagePackReader } from '../../core/wire/reader';
import { NIL } from '../../core/wire/tokens';
import { duplicate } from '../../formatters/keyed-collections';
import { emptyInstance } from '../../formatters/object/construction';
import { findSlot } from '../../formatters/object/entries-reader';
import type { Layout, Slot } from '../../formatters/object/layout-types';
import { atMember, givenTwice, settleAbsent } from '../../formatters/object/member-values';
import { runsUserCode } from '../../formatters/object/object';
import { isMapAhead, readMember } from '../../formatters/object/object-reader';
import { passGap } from '../../formatters/object/unknown-members';
import { isNullable, type Plan } from '../../formatters/plan';
import { readTupleHeader } from '../../formatters/tuple';
import type { MemberRules } from './member-rules';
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
    private readonly rules: MemberRules | undefined,
  ) {}

  /** Passes over the next value, and gives the part of it that the steps from `depth` on need. */
  seek(plan: Plan, depth: number): Part {
    const { reader, context } = this;
    const start = reader.position;
    if (depth < this.path.length && reader.bytes[start] !== NIL) {
      if (isNullable(plan)) return this.seek(plan.children[0]!, depth);
      reader.enter();
      const part = this.seekInside(plan, depth);
      reader.depth--;
      if (part) return part;
      reader.position = start;
    }
    return { value: plan.deserialize(reader, context), depth };
  }

  /** Gives undefined if the value must be read whole. */
  private seekInside(plan: Plan, depth: number): Part | undefined {
    const { reader } = this;
    const { kind, children, layout, union } = plan;
    if (layout) return this.seekMember(layout, depth);
    // An odd or unknown tag is left to the union's formatter.
    const chosen = union?.enterCase(reader);
    if (chosen) return this.seek(chosen, depth);
    if (kind === 'tuple')
      return this.seekItem(readTupleHeader(reader, children.length), (index) => children[index]!, depth);
    const isPlainData = kind === 'any' || kind === 'untyped' || kind === 'undeclared';
    // Only their formatters leave out what `excludePrefixes` names.
    if ((isPlainData || kind === 'record') && this.context.options.transform?.excludePrefixes) return undefined;
    const [first = plan, second = plan] = children;
    const form = isPlainData ? reader.peekType() : kind;
    if (form === 'array') return this.seekItem(reader.readArrayHeader(), () => first, depth);
    return form === 'map' || form === 'record' ? this.seekEntry(first, second, depth) : undefined;
  }

  private seekItem(count: number, planAt: (index: number) => Plan, depth: number): Part {
    let part: Part = { value: undefined, depth };
    for (let index = 0; index < count; index++) {
      if (index === this.path[depth]) part = this.under(index, () => this.seek(planAt(index), depth + 1));
      else this.reader.skip();
    }
    return part;
  }

  private seekEntry(keys: Plan, values: Plan, depth: number): Part {
    const { reader, context } = this;
    let part: Part | undefined;
    for (let left = reader.readMapHeader(); left > 0; left--) {
      const at = reader.position;
      const key = keys.deserialize(reader, context);
      // `includes` compares as a Map does.
      if (![this.path[depth]].includes(key as PathStep)) reader.skip();
      else if (part) throw within(duplicate(key, at), stepTo(key));
      else part = this.under(key, () => this.seek(values, depth + 1));
    }
    return part ?? { value: undefined, depth };
  }

  private seekMember(layout: Layout, depth: number): Part | undefined {
    const { reader, context, path } = this;
    const slot = layout.slots.find(({ member }) => member.name === path[depth] && member.isRead && !member.access);
    const { class: target, name } = layout.contract;
    // User code could make one member depend on another.
    if (!slot || runsUserCode(layout) || !isCurrentVersion(layout, reader)) return undefined;
    const needsWhole = this.rules?.needsWhole(target, slot.member.name);
    if (needsWhole === 'instance') return undefined;
    const isMap = isMapAhead(layout, reader);
    const unknown = {};
    let part: Part | undefined;
    const start = reader.position;
    const count = reader.readHeader(isMap ? 'map' : 'array', name);
    for (let index = 0; index < count; index++) {
      const next = isMap ? findSlot(layout, start, unknown, reader, context) : layout.byKey.get(index);
      if (next === slot) {
        if (part) throw within(givenTwice(reader.position), slot.step);
        part = atMember(slot, () => this.seekValue(layout, slot, depth, needsWhole === undefined));
      } else if (next) reader.skip();
      else if (!isMap) passGap(layout, index, unknown, reader, context);
    }
    if (part) return part;
    const instance = emptyInstance(layout.contract);
    atMember(slot, () => settleAbsent(layout, slot, instance));
    return { value: instance, depth, isPartial: true };
  }

  /** The last member is read into a new instance, where the rules for nil and its validation rules can find it. */
  private seekValue(layout: Layout, slot: Slot, depth: number, isDivisible: boolean): Part {
    const { reader, context } = this;
    if (isDivisible && depth + 1 < this.path.length && reader.bytes[reader.position] !== NIL)
      return this.seek(slot.formatter, depth + 1);
    const instance = emptyInstance(layout.contract);
    readMember(layout, slot, instance, reader, context);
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

function isCurrentVersion(layout: Layout, reader: MessagePackReader): boolean {
  const { versionKey, version } = layout.contract;
  return (
    versionKey === undefined ||
    (peekMember(reader, versionKey, integerOrNaN, isMapAhead(layout, reader)) ?? 1) === version
  );
}
