import { ContractError, type MessagePackError } from '../../core/errors';
import { ownDeclaration, retirements } from '../../core/model/declarations';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import type { Type, UnionTag } from '../../core/model/types';
import { copyBytes } from '../../core/wire/input';
import { readKey } from '../../core/wire/key-cache';
import type { MessagePackReader } from '../../core/wire/reader';
import type { MessagePackWriter } from '../../core/wire/writer';
import { encodeFixed } from '../codegen/fixed-bytes';
import { Plan } from '../plan';
import { planOf } from '../plan-of';
import { rawFormatter } from '../primitives';
import { reloadAdvice } from '../reloading';
import type { KnownCase } from '../subject';
import { whenHot } from '../when-hot';
import { UnknownUnionCase } from './unknown-union-case';

export type Case = readonly [tag: UnionTag | null, type: Type];

/** A union's cases, and how a value finds its own. */
export interface UnionModel {
  readonly name: string;
  /** Asked again after each miss, since a subclass can add itself late. */
  cases(): readonly Case[];
  /** Values with the same key have the same case. */
  keyOf(value: unknown): unknown;
  /** @throws if the value is of no case. */
  caseOf(value: unknown): Case;
}

interface LinkedCase {
  readonly tag: UnionTag | null;
  readonly plan: Plan;
}

const UNKNOWN_TAG_CURE = "The tag is missing or unknown. Add the case, or set unknownUnionTags: 'keep'";

/** Writes `[tag, value]`, or `{ tag: value }` in the map form. */
export function unionPlan(model: UnionModel, resolver: ResolverContext, form: 'array' | 'map' = 'array'): Plan {
  const { unknownUnionTags, preserveReferences, oldSpec } = resolver.options;
  const keepsUnknown = unknownUnionTags === 'keep';
  const [header, count] = form === 'array' ? [0x92, 2] : [0x81, 1];
  const byTag = new Map<UnionTag | null, LinkedCase>();
  const byKey = new Map<unknown, LinkedCase>();

  let linkedAt = retirements();

  function dropRetired(): void {
    if (linkedAt === retirements()) return;
    linkedAt = retirements();
    byTag.clear();
    byKey.clear();
  }

  function linkCases(): void {
    dropRetired();
    const cases = model.cases();
    if (cases.length === byTag.size) return;
    checkTags(cases, model.name);
    for (const [tag, type] of cases) byTag.set(tag, { tag, plan: planOf(type, resolver) });
  }

  function findCase(value: unknown, key: unknown): LinkedCase {
    linkCases();
    const linked = byTag.get(model.caseOf(value)[0])!;
    byKey.set(key, linked);
    return linked;
  }

  function findTag(tag: UnionTag | null): LinkedCase | undefined {
    linkCases();
    return byTag.get(tag);
  }

  /** The union has numbered the value already, so its case must not. */
  const formatterOf = ({ plan }: LinkedCase): Plan => plan.withoutId ?? plan;

  function readUnknown(reader: MessagePackReader, tag: UnionTag | null, at: number): UnknownUnionCase {
    if (tag === null || !keepsUnknown) {
      throw reader.mismatch(`a union tag of ${model.name}`, at, UNKNOWN_TAG_CURE);
    }
    return new UnknownUnionCase(tag, reader.readUnknown());
  }

  function writePrefix(writer: MessagePackWriter, tag: UnionTag | null): void {
    if (form === 'array') writer.writeArrayHeader(count);
    else writer.writeMapHeader(count);
    writeTag(writer, tag);
  }

  const tryReadHeader = (reader: MessagePackReader): boolean =>
    reader.peekType() === form && reader.readHeader(form, form) === count;

  function enterCase(reader: MessagePackReader): Plan | undefined {
    const tag = tryReadHeader(reader) ? readTag(reader) : undefined;
    return tag === undefined ? undefined : findTag(tag)?.plan;
  }

  const plain: Formatter = {
    serialize(writer, value, context) {
      dropRetired();
      const key = model.keyOf(value);
      const linked = byKey.get(key) ?? (value instanceof UnknownUnionCase ? undefined : findCase(value, key));
      writer.enter();
      if (linked) {
        writePrefix(writer, linked.tag);
        formatterOf(linked).serialize(writer, value, context);
      } else {
        if (preserveReferences)
          throw new ContractError('an unknown union case cannot be written with preserveReferences');
        writePrefix(writer, (value as UnknownUnionCase).tag);
        rawFormatter.serialize(writer, (value as UnknownUnionCase).data, context);
      }
      writer.depth--;
    },
    deserialize(reader, context) {
      reader.enter();
      const start = reader.position;
      if (reader.bytes[start] === header) reader.position++;
      else if (!tryReadHeader(reader)) throw missingTag(reader, start, model.name);
      const at = reader.position;
      const tag = readTag(reader);
      if (tag === undefined) throw missingTag(reader, start, model.name);
      dropRetired();
      const linked = byTag.get(tag) ?? findTag(tag);
      const valueAt = reader.position;
      const value = linked ? formatterOf(linked).deserialize(reader, context) : readUnknown(reader, tag, at);
      reader.depth--;
      // A nested union's placeholder has only its own tag, and is written back by the outermost.
      const isNestedUnknown = keepsUnknown && linked && value instanceof UnknownUnionCase;
      return isNestedUnknown ? new UnknownUnionCase(tag!, copyBytes(reader.bytes, valueAt, reader.position)) : value;
    },
  };

  const toKnown = ([tag, type]: Case, index: number): KnownCase => ({
    prefix: encodeFixed((writer) => writePrefix(writer, tag), oldSpec),
    class: type.kind === 'class' ? type.class : undefined,
    declaration: type.kind === 'class' ? ownDeclaration(type.class) : undefined,
    formatter: children[index]!,
  });

  linkCases();
  const cases = model.cases();
  const children = [...byTag.values()].map(({ plan }) => plan);
  const formatter =
    preserveReferences || keepsUnknown
      ? plain
      : whenHot(plain, resolver.options, () => ({ kind: 'union', cases: cases.map(toKnown), plain }));
  return new Plan(formatter, {
    kind: 'union',
    children,
    union: { envelope: form, cases: () => model.cases(), enterCase },
  });
}

function checkTags(cases: readonly Case[], path: string): void {
  cases.forEach(([tag], index) => {
    if (tag !== null && typeof tag !== 'string' && !Number.isSafeInteger(tag)) {
      throw new ContractError(`union tag ${String(tag)} is not valid. Use an integer or a string`, { path });
    }
    if (cases.findIndex(([other]) => other === tag) < index) {
      const rivals = cases.flatMap(([other, type]) => (other === tag && type.kind === 'class' ? type.class : []));
      const cure = `Give each its own${reloadAdvice(rivals)}`;
      throw new ContractError(`two cases have the union tag ${JSON.stringify(tag)}. ${cure}`, { path });
    }
  });
}

function writeTag(writer: MessagePackWriter, tag: UnionTag | null): void {
  if (typeof tag === 'number') writer.writeInteger(tag);
  else if (tag === null) writer.writeNil();
  else writer.writeString(tag);
}

function readTag(reader: MessagePackReader): UnionTag | null | undefined {
  const head = reader.bytes[reader.position]!;
  if (head < 0x80) {
    reader.position++;
    return head;
  }
  const type = reader.peekType();
  if (type === 'str') return readKey(reader);
  if (type === 'int') return reader.readInteger();
  return reader.tryReadNil() ? null : undefined;
}

function missingTag(reader: MessagePackReader, at: number, name: string): MessagePackError {
  return reader.mismatch(`[tag, value] of ${name}`, at, `The union tag is missing: write it with ${name} as the type`);
}
