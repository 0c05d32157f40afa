import type { Formatter, Resolver } from '../core/model/formatter';
import type { IntegerKind, ScalarKind } from '../core/model/types';
import { bigintFormatter, int64Formatter } from '../formatters/bigints';
import {
  float32Formatter,
  float64Formatter,
  INTEGER_RANGES,
  integerFormatter,
  numberFormatter,
} from '../formatters/numbers';
import {
  booleanFormatter,
  bytesFormatter,
  dateFormatter,
  rawFormatter,
  stringFormatter,
  timestampFormatter,
} from '../formatters/primitives';
import { regexpFormatter, symbolFormatter, urlFormatter } from '../formatters/text-forms';
import { typedArrayFormatter } from '../formatters/typed-array';

const SCALARS: Record<Exclude<ScalarKind, IntegerKind>, Formatter> = {
  boolean: booleanFormatter,
  string: stringFormatter,
  bytes: bytesFormatter,
  number: numberFormatter,
  float32: float32Formatter,
  float64: float64Formatter,
  int64: int64Formatter('int64'),
  uint64: int64Formatter('uint64'),
  bigint: bigintFormatter,
  date: dateFormatter,
  timestamp: timestampFormatter,
  url: urlFormatter,
  regexp: regexpFormatter,
  symbol: symbolFormatter,
  raw: rawFormatter,
};

/** Handles the types that hold no other type, and `t.custom`. */
export const BuiltinResolver: Resolver = {
  getFormatter(type) {
    if (type.kind === 'custom') return type.formatter;
    if (type.kind === 'typedArray') return typedArrayFormatter(type.class);
    if (type.kind in INTEGER_RANGES) return integerFormatter(type.kind as IntegerKind);
    return (SCALARS as Partial<Record<string, Formatter>>)[type.kind];
  },
};
