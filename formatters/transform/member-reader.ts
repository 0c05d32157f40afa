import type { FormatterContext } from '../../core/model/formatter';
import { typeName } from '../../core/model/resolve-type';
import { unsetsAbsent } from '../../core/model/transform-options';
import { setOwn } from '../../core/values';
import type { MessagePackReader } from '../../core/wire/reader';
import { dataAt } from '../contractless/transformed';
import { CONSTANT_NAME, type Layout, type Slot, type TransformedMembers } from '../object/layout-types';
import { nilByFormatter, setMember, settleAbsent, store } from '../object/member-values';

/** Reads the members of one instance that have a `fromStored`. */
export class TransformedReader implements TransformedMembers {
  private readonly start: number;
  private plain: object | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly reader: MessagePackReader,
    private readonly context: FormatterContext,
  ) {
    this.start = reader.position;
  }

  read(slot: Slot, target: object): void {
    const { layout, reader, context } = this;
    let stored: unknown;
    if (reader.peekType() === 'nil') {
      stored = slot.member.isNullable ? null : nilByFormatter(slot, reader, context);
      if (stored === undefined && layout.contract.isPartial)
        throw reader.mismatch(typeName(slot.member.type), reader.position, 'To allow null, use t.nullable');
      reader.position++;
      if (stored === undefined) return this.settle(slot, target);
    } else stored = slot.formatter.deserialize(reader, context);
    const value = slot.fromStored!(stored, this.source);
    if (value !== undefined || layout.options.transform!.exposeUnsetFields !== false)
      store(layout, slot, target, value);
  }

  /** class-transformer also runs the transforms of exposed members that the data lacks. */
  settle(slot: Slot, target: object): void {
    const { layout } = this;
    const value = slot.isAlwaysRead ? slot.fromStored!(undefined, this.source) : undefined;
    if (value !== undefined) return store(layout, slot, target, value);
    if (layout.contract.factory) return;
    settleAbsent(layout, slot, target);
    if (slot.isAlwaysRead && unsetsAbsent(layout.options.transform)) setMember(slot.member, target, undefined);
  }

  /** The data as a `@Transform` sees it, in which a member with an int key has its name. */
  private readonly source = (): object => {
    if (this.plain) return this.plain;
    const { contract, slots } = this.layout;
    const data = dataAt(this.start, this.reader, this.context);
    if (contract.isMap && !contract.isViewOfArray) return (this.plain = data);
    const named: Record<string, unknown> = {};
    for (const { key, member } of slots) {
      const value: unknown = data instanceof Map ? data.get(key) : Reflect.get(data, key);
      if (value !== undefined && member.name !== CONSTANT_NAME) setOwn(named, member.name, value);
    }
    return (this.plain = named);
  };
}
