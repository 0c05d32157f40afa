import { TypeMismatchError } from '../../../core/errors';
import { isArray, wrongValue } from '../../../core/values';
import { byFields, type Conversion } from './building';

/** .NET's `T[,]`, `T[,,]` or `T[,,,]`. */
export interface MultiArray<T> {
  /** The length of each dimension. */
  lengths: number[];
  /** Every element, last index fastest. */
  elements: T[];
}

type Grid = MultiArray<unknown>;

const MAX_LENGTH = 0x7fff_ffff;
const FIELDS = /* @__PURE__ */ byFields<Grid>(['lengths', 'elements']);

/** @internal MessagePack-CSharp's `[length, length, …, [elements]]`. */
export function spreadLayout(rank: number): Conversion<Grid, unknown[]> {
  const flat = flatLayout(rank);
  return {
    to(grid) {
      const [lengths, elements] = flat.to(grid);
      return [...lengths, elements];
    },
    from: (stored, refuse) => flat.from([stored.slice(0, rank) as number[], stored[rank] as unknown[]], refuse),
  };
}

/** @internal Nerdbank's `[[lengths], [elements]]`. */
export function flatLayout(rank: number): Conversion<Grid, [lengths: number[], elements: unknown[]]> {
  const expected = `${rank} lengths whose product is the number of elements`;
  const fit = (lengths: number[], elements: unknown[]): boolean =>
    lengths.length === rank &&
    [...lengths].every((length) => Number.isInteger(length) && length >= 0 && length <= MAX_LENGTH) &&
    lengths.reduce((product, length) => product * length) === elements.length;
  return {
    to(grid) {
      const [lengths, elements] = FIELDS.to(grid) as [number[], unknown];
      if (!isArray(lengths) || !isArray(elements)) throw wrongValue('arrays of lengths and elements', grid);
      if (fit(lengths, elements)) return [lengths, elements];
      throw new TypeMismatchError(expected, `[${lengths.slice(0, 8).join(', ')}] and ${elements.length} elements`);
    },
    from: ([lengths, elements], refuse) => (fit(lengths, elements) ? { lengths, elements } : refuse(expected)),
  };
}

/** @internal Nerdbank's arrays within arrays. */
export function nestedLayout(rank: number): Conversion<Grid, unknown[]> {
  const flat = flatLayout(rank);
  return {
    to(grid) {
      const [lengths, elements] = flat.to(grid);
      if (lengths.includes(0) && lengths.slice(lengths.indexOf(0)).some((length) => length > 0)) {
        const cure = 'Nested arrays would lose it: set flatArrays';
        throw new TypeMismatchError('no length after an empty dimension', `[${lengths.join(', ')}]`, { cure });
      }
      let next = 0;
      const nest = (depth: number): unknown[] =>
        Array.from({ length: lengths[depth]! }, () => (depth < rank - 1 ? nest(depth + 1) : elements[next++]));
      return nest(0);
    },
    from(stored, refuse) {
      const lengths: number[] = [];
      let items: unknown[] = [stored];
      while (lengths.length < rank) {
        const rows = items as unknown[][];
        const length = rows[0]?.length ?? 0;
        if (rows.some((row) => row.length !== length)) refuse('rows of equal length');
        lengths.push(length);
        items = rows.flat();
      }
      return { lengths, elements: items };
    },
  };
}
