import { wrongValue } from '../../../../core/values';

/** A value in a .NET `object`, with the type that .NET knows it by: `new Boxed('System.Guid', id)`. */
export class Boxed {
  /** @throws TypeMismatchError for null, which has no type. */
  constructor(
    /** The type's name. It needs its assembly, unless that is the core library. */
    readonly typeName: string,
    /** The value, as the descriptor of that type has it. */
    readonly value: unknown,
  ) {
    if (typeof typeName !== 'string') throw wrongValue('a type name', typeName);
    if (value === null || value === undefined) throw wrongValue('a value to box', value);
  }
}
