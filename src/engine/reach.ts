import type { ResolverContext } from '../../core/model/formatter';
import { innerTypes } from '../../core/model/resolve-type';
import type { Class, Type } from '../../core/model/types';
import { shapeOf } from '../../formatters/traits';

/** Every class whose instances reading a type can give, at any depth, or undefined if only the value can tell. */
export function reachOf(root: Type, formatters: ResolverContext): Class[] | undefined {
  const classes: Class[] = [];
  const types = new Set([root]);
  for (const type of types) {
    const shape = shapeOf(formatters.getFormatter(type));
    if (shape.kind === 'object') {
      const { contract, slots } = shape.layout;
      if (slots.some(({ member }) => member.formatter)) return undefined;
      classes.push(contract.class);
      for (const { member } of slots) types.add(member.type);
    } else if (shape.kind === 'standard' || type.kind === 'union') {
      const isUntyped = type.kind === 'any' || type.kind === 'untyped' || type.kind === 'undeclared';
      if (
        (isUntyped && (formatters.options.extensions.length > 0 || formatters.options.preserveReferences)) ||
        type.kind === 'class'
      )
        return undefined;
      if (type.kind === 'union' && shape.kind !== 'union') return undefined;
      for (const inner of innerTypes(type)) types.add(inner);
    } else if (shape.kind !== 'enumByName' && shape.kind !== 'ignored') return undefined;
  }
  return classes;
}
