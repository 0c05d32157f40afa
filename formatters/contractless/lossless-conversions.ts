// `@Type(() => Date)` and its like ask class-transformer to convert. We follow it only where nothing is lost.
import type { Contract } from '../../core/model/contract-types';
import { t } from '../../core/model/descriptors';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { designType } from '../../core/model/hints';
import type { TransformOptions } from '../../core/model/transform-options';
import type { Class, TypeRef } from '../../core/model/types';
import { NativeDate } from '../../core/stand-ins';
import { attempt, isArray } from '../../core/values';
import type { MessagePackReader } from '../../core/wire/reader';
import { checkpoint, tryRead } from '../checkpoint';
import { nullablePlan } from '../nullable';
import { INTEGER_RANGES } from '../numbers';
import { trialWriter } from '../object/trial-write';
import { overrideOf } from '../plain-data/any';
import { isNullable, type Plan } from '../plan';
import { planOf } from '../plan-of';

/** Gives undefined for a value that does not convert. */
type Conversion = (value: string | number) => unknown;

const CONVERSIONS = new Map<unknown, Conversion>([
  [String, (value) => String(value)],
  [Number, (value) => (typeof value === 'number' || isExactNumber(value) ? Number(value) : undefined)],
  [Boolean, (value) => (value === 0 || value === 1 ? value === 1 : undefined)],
  [NativeDate, toDate],
]);

/** For a primitive class or Date, a type that also reads the other forms of its values. */
export function readLosslessly(element: TypeRef | undefined, resolver: ResolverContext): TypeRef | undefined {
  const convert = CONVERSIONS.get(element);
  const builtin = element as Class;
  // A reference stands for the value as it was first read, unconverted.
  if (!convert || resolver.options.preserveReferences || overrideOf(builtin, resolver)) return undefined;
  const standard = planOf(builtin, resolver);
  const formatter: Partial<Formatter> = {
    deserialize(reader, context) {
      const { position } = reader;
      const stored = readTextOrNumber(reader, builtin === String);
      const value = stored === undefined ? undefined : convert(stored);
      if (value !== undefined) return value;
      reader.position = position;
      return standard.deserialize(reader, context);
    },
  };
  // Generated code reads only the standard form itself, which needs no conversion.
  return t.custom(builtin.name, standard.wrappedIn(formatter, { inline: standard.inline }));
}

/** The class that a value is converted to before its `@Transform` reads it. */
export function convertedClass(
  { class: target, hints }: Contract,
  name: string,
  element?: TypeRef,
): TypeRef | undefined {
  return element ?? (hints.options?.enableImplicitConversion ? designType(target, name) : undefined);
}

/** Under the option `transform`, lets a member's own plan read the other forms of its values. `element` is its `@Type`. */
export function convertingPlan(plan: Plan, element: TypeRef | undefined, options: TransformOptions | undefined): Plan {
  if (!options) return plan;
  if (isNullable(plan)) {
    const inner = convertingPlan(plan.children[0]!, element, options);
    return inner === plan.children[0] ? plan : nullablePlan(inner, plan.kind === 'nullable' ? null : undefined);
  }
  const convert = CONVERSIONS.get(element ?? (options.enableImplicitConversion && classOfKind(plan)));
  if (!convert) return plan;
  const converted = (value: unknown): unknown => {
    if (isArray(value)) return value.map(converted);
    return (typeof value === 'string' || typeof value === 'number' ? convert(value) : undefined) ?? value;
  };
  const deserialize: Formatter['deserialize'] = (reader, context) => {
    const asItIs = tryRead(plan, reader, context);
    if (asItIs) return asItIs.value;
    const rewind = checkpoint(reader, context);
    const value = converted(planOf(t.any, context).deserialize(reader, context));
    // Writing it shows whether it fits the member, whose range may be narrower than a number's.
    if (attempt(() => [trialWriter(context)(plan, value)])) return value;
    rewind();
    return plan.deserialize(reader, context);
  };
  return plan.wrappedIn({ deserialize }, { inline: plan.inline });
}

function classOfKind({ kind }: Plan): Class | undefined {
  if (kind in INTEGER_RANGES || ['number', 'float32', 'float64'].includes(kind)) return Number;
  return kind === 'string' ? String : kind === 'boolean' ? Boolean : kind === 'date' ? NativeDate : undefined;
}

function readTextOrNumber(reader: MessagePackReader, isTextExpected: boolean): string | number | undefined {
  const type = reader.peekType();
  if (type === 'str') return isTextExpected ? undefined : reader.readString();
  return type === 'int' || type === 'float' ? reader.readNumber() : undefined;
}

/** A float64 holds any decimal of 15 digits. A longer one must be just what it prints as. */
function isExactNumber(text: string): boolean {
  const isShort = /^-?\d+(\.\d+)?$/.test(text) && text.replace(/\D/g, '').length <= 15;
  return isShort || (Number.isFinite(Number(text)) && String(Number(text)) === text);
}

function toDate(value: string | number): Date | undefined {
  const isDate = typeof value === 'number' ? Number.isInteger(value) : isCalendarDay(value.slice(0, 10));
  const date = new Date(value);
  return isDate && !Number.isNaN(date.getTime()) ? date : undefined;
}

/** `new Date` would take the 30th of February for a day in March. */
function isCalendarDay(day: string): boolean {
  return (new Date(day).toJSON() as string | null)?.slice(0, 10) === day;
}
