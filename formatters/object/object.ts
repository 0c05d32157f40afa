import { hasBuildingCode } from '../../core/model/contract';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { Plan } from '../plan';
import type { SubjectOf } from '../subject';
import { whenHot } from '../when-hot';
import { admission } from './admission';
import { creationOf } from './constructor';
import type { Layout } from './layout-types';
import { objectReader } from './object-reader';
import { objectWriter } from './object-writer';

/** V8 does not optimize a function much larger than this many members make. */
export const MOST_GENERATED_SLOTS = 256;

/** The plan of one version of a class. */
export function objectPlan(layout: Layout, resolver: ResolverContext): Plan {
  const admit = admission(layout);
  const plain: Formatter = { serialize: objectWriter(layout, admit), deserialize: objectReader(layout) };
  const subject: SubjectOf = (learns) => {
    const seen = learns ? layout.open?.asSeen(layout) : undefined;
    const properties = layout.open?.listed(seen?.names);
    return { kind: 'object', layout: seen?.layout ?? layout, admit, creation: creationOf(layout), plain, properties };
  };
  // Only plain code runs the transforms of a class with keys, and cuts cycles.
  const isPlain =
    layout.options.transform?.enableCircularCheck === true ||
    layout.slots.some(({ fromStored }) => fromStored) ||
    layout.written.length > MOST_GENERATED_SLOTS;
  const formatter = isPlain ? plain : whenHot(plain, resolver.options, subject);
  const children = layout.slots.map(({ plan }) => plan);
  const plan = new Plan<unknown>(formatter, {
    kind: 'object',
    layout,
    admit,
    subject: isPlain ? undefined : subject,
    children,
    mayGiveAnything: runsUserCode(layout),
  });
  return layout.features.withHooks?.(plan, layout) ?? plan;
}

/** True where a factory, a hook, a setter or a transform may give a member another value than the one that was read for it. */
export function runsUserCode({ contract, open, slots }: Layout): boolean {
  return open !== undefined || hasBuildingCode(contract) || slots.some(({ fromStored }) => fromStored);
}
