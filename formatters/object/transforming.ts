// What the option `transform` adds to a class with keys. A serializer supplies it, so a bundle that has none lacks it too.
import type { Contract } from '../../core/model/contract-types';
import type { FormatterContext } from '../../core/model/formatter';
import type { TransformOptions } from '../../core/model/transform-options';
import type { MessagePackReader } from '../../core/wire/reader';
import type { Ancestors } from './ancestors';
import type { Layout, Slot, TransformedMembers } from './layout-types';

export interface Transforming {
  check(contract: Contract): void;
  slot(slot: Slot, contract: Contract, initialValue: () => unknown): Slot;
  /** Starts on the instance that comes next. */
  reader(layout: Layout, reader: MessagePackReader, context: FormatterContext): TransformedMembers;
  ancestors(context: FormatterContext): Ancestors;
}

const supplied = new WeakMap<TransformOptions, Transforming>();

export function supplyTransforming(options: TransformOptions, transforming: Transforming): void {
  supplied.set(options, transforming);
}

export function transformingOf({ hints }: Contract): Transforming | undefined {
  return hints.options && supplied.get(hints.options);
}
