// Values with no declared type. `t.any` and members with no descriptor are strict: they refuse what would come
// back as something else. A root with no type is loose: it writes instances by their class.
import { ContractError } from '../../core/errors';
import { t } from '../../core/model/descriptors';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { prunes } from '../../core/model/transform-options';
import type { Class, TypeOfKind } from '../../core/model/types';
import { NativeDate } from '../../core/stand-ins';
import { classOf, isBytes, isExactly, isObject, scalarClassOf, wrongValue } from '../../core/values';
import { Extension } from '../../core/wire/extension';
import type { MessagePackReader } from '../../core/wire/reader';
import { fitsAnInt } from '../bigints';
import { keyedFormatter } from '../keyed';
import { MAP, SET } from '../keyed-collections';
import type { Rounding } from '../merging-keys';
import { isStandard, Plan } from '../plan';
import { planOf } from '../plan-of';
import { isBeyondDate, readExtensionValue, tryWriteRegistered, writeExtensionValue } from './extension-values';
import { missingType } from './missing-type';
import { oldRawValue, plainDataReader } from './reader';
import { plainDataWriter, type Write } from './writer';

type AnyType = TypeOfKind<'any' | 'untyped' | 'undeclared'>;

export function anyPlan(type: AnyType, resolver: ResolverContext): Plan {
  const { preserveReferences, internStrings, extensions, oldSpec, strict, transform } = resolver.options;
  const overrides = type.kind === 'any' ? undefined : overriddenScalars(resolver);
  const self = resolver.getFormatter(type);
  // Nested values skip the wrappers around this formatter, unless those have work to do.
  const nested = overrides || preserveReferences || internStrings || strict || prunes(transform) ? self : undefined;
  const writeOther = type.kind === 'untyped' ? looseWriter(self, oldSpec) : strictWriter(self);
  const write = plainDataWriter(writeOther, nested, preserveReferences ? resolver.getFormatter(t.any) : undefined);
  const deserialize = plainDataReader({ readExtension: readExtensionValue, readWideInteger, nested });
  const serialize: Write = (writer, value, context) => {
    const override = overrides!.get(scalarClassOf(value));
    if (!override) write(writer, value, context);
    else if (type.kind === 'untyped') override.serialize(writer, value, context);
    else throw missingType(value, context, ', which has a formatter of its own here,');
  };
  const inline = overrides || oldSpec ? undefined : 'plain';
  const mayGiveAnything = extensions.length > 0 || preserveReferences;
  return new Plan(
    { serialize: overrides ? serialize : write, deserialize },
    { kind: type.kind, inline, mayGiveAnything },
  );
}

/** The built-in scalars that the chain gives another formatter. */
function overriddenScalars(resolver: ResolverContext): Map<unknown, Formatter> | undefined {
  const overrides = new Map<unknown, Formatter>();
  for (const scalar of [String, Number, Boolean, BigInt, NativeDate, Uint8Array]) {
    const formatter = overrideOf(scalar, resolver);
    // An ext reads back as its class with no type given, so it needs no special case.
    if (formatter && formatter.kind !== 'extension') overrides.set(scalar, formatter);
  }
  return overrides.size > 0 ? overrides : undefined;
}

/** The formatter of a built-in class, if the chain gives it one that is not the standard one. */
export function overrideOf(builtin: Class<unknown> | BigIntConstructor, resolver: ResolverContext): Plan | undefined {
  try {
    const plan = planOf(builtin, resolver);
    return isStandard(plan) ? undefined : plan;
  } catch (error) {
    // A chain need not cover every built-in type.
    if (error instanceof ContractError) return undefined;
    throw error;
  }
}

function strictWriter(self: Formatter): Write {
  const map = keyedFormatter(MAP, self, self);
  return (writer, value, context) => {
    if (tryWriteRegistered(writer, value, context)) return;
    if (isBytes(value) && !writer.oldSpec) writer.writeBytes(value);
    else if (isExactly(value, Date)) writer.writeDate(value);
    else if (value instanceof Extension) writeExtensionValue(writer, value, context);
    else if (isWideInteger(value)) writer.writeInteger(value);
    else if (isExactly(value, Map) && [...value.keys()].some((key) => typeof key !== 'string')) {
      map.serialize(writer, value, context);
    } else if (isBeyondDate(value)) writer.writeTimestamp(value);
    else throw typeof value === 'function' ? wrongValue('data', value) : missingType(value, context);
  };
}

function looseWriter(self: Formatter, oldSpec: boolean): Write {
  const asRead: Rounding = (key) => {
    if (oldSpec && isBytes(key)) return oldRawValue(key);
    return typeof key === 'bigint' && !isWideInteger(key) ? Number(key) : key;
  };
  const map = keyedFormatter(MAP, self, self, asRead);
  const set = keyedFormatter(SET, self, undefined, asRead);
  return (writer, value, context) => {
    if (tryWriteRegistered(writer, value, context)) return;
    if (typeof value === 'bigint') writer.writeInteger(value);
    else if (!isObject(value)) throw wrongValue('data', value);
    else if (isBytes(value)) writer.writeBytes(value);
    else if (isExactly(value, Date)) writer.writeDate(value);
    else if (isExactly(value, Map)) (overrideOf(Map, context) ?? map).serialize(writer, value, context);
    else if (isExactly(value, Set)) (overrideOf(Set, context) ?? set).serialize(writer, value, context);
    else if (value instanceof Extension) writeExtensionValue(writer, value, context);
    else context.getFormatter(ownClassOf(value)).serialize(writer, value, context);
  };
}

/** The class by which an instance is written when no type is given. */
export function ownClassOf(value: object): Class {
  const target = classOf(value);
  // An object that inherits from a plain one would lose what it inherits.
  if (!target || target.prototype !== Object.getPrototypeOf(value))
    throw wrongValue('a plain object or an instance', value);
  return target;
}

/** True for a bigint that untyped reading gives back as one. */
function isWideInteger(value: unknown): value is bigint {
  return typeof value === 'bigint' && !Number.isSafeInteger(Number(value)) && fitsAnInt(value);
}

function readWideInteger(reader: MessagePackReader): number | bigint {
  const at = reader.position;
  const value = reader.readRoundedInteger('int');
  if (Number.isSafeInteger(value)) return value;
  reader.position = at;
  return reader.readBigInt();
}
