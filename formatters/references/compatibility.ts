// A reference skips the checks of the type that it is read as, so the value must have passed as good ones before.
import { innerTypes } from '../../core/model/resolve-type';
import type { Type, TypeOfKind } from '../../core/model/types';
import { isBytes } from '../../core/values';
import { Plan } from '../plan';

export function holdsAnything({ kind }: Type): boolean {
  return kind === 'any' || kind === 'untyped' || kind === 'undeclared' || kind === 'typeless';
}

/** Whether a value that was stored as `first` may be referred to as `wanted`. */
export function canStandFor(value: unknown, first: Type, wanted: Type): boolean {
  switch (wanted.kind) {
    case 'string':
      return typeof value === 'string';
    case 'bytes':
      return isBytes(value);
    case 'class':
      return value instanceof wanted.class || (first === wanted && value !== undefined);
    case 'union':
    case 'variant':
    case 'either':
      return first === wanted || innerTypes(wanted).some((inner) => canStandFor(value, first, inner));
    default:
      return isAssignable(first, wanted);
  }
}

function isAssignable(from: Type, to: Type): boolean {
  if (from === to || holdsAnything(to)) return true;
  if (from.kind === 'class' && to.kind === 'class')
    return from.class === to.class || from.class.prototype instanceof to.class;
  if (from.kind === 'oneOrMany' || to.kind === 'oneOrMany') return isAssignable(itemOf(from), itemOf(to));
  if (from.kind === 'custom' && to.kind === 'custom') return isSameCustom(from, to);
  if ('inner' in to) return isAssignable('inner' in from ? from.inner : from, to.inner);
  const [given, wanted] = [innerTypes(from), innerTypes(to)];
  const isAlike =
    from.kind === to.kind &&
    !('cases' in from || 'fields' in from || 'schema' in from) &&
    given.length === wanted.length &&
    given.length > 0;
  return isAlike && given.every((inner, index) => isAssignable(inner, wanted[index]!));
}

/** A descriptor that takes types, such as a stack, has a new formatter each time that it is written out. */
function isSameCustom(from: TypeOfKind<'custom'>, to: TypeOfKind<'custom'>): boolean {
  const [given, wanted] = [from, to].map(({ formatter }) => (Plan.is(formatter) ? formatter.storedAs?.() : undefined));
  return given !== undefined && wanted !== undefined && from.name === to.name && isAssignable(given, wanted);
}

function itemOf(type: Type): Type {
  return type.kind === 'oneOrMany' ? type.element : type;
}
