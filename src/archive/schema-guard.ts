// Holds the type that reads an archive, or appends to it, against the schemas that the archive has.
import type { Formatter } from '../../core/model/formatter';
import { resolveType } from '../../core/model/resolve-type';
import type { Type, TypeRef } from '../../core/model/types';
import { entryOf } from '../../core/values';
import { planOf } from '../../formatters/plan-of';
import { ReadReferences } from '../../formatters/references/read-references';
import { refuseUnchecked } from '../../formatters/unchecked';
import type { Root } from '../engine/roots';
import type { Finding, SchemaChange } from '../schema/change';
import { byName, reviewOf } from '../schema/check';
import { judge, refusal, Review, showChange } from '../schema/review';
import type { Schema } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import type { Batch } from './batch';
import { checkArchiveOptions, type ReadArchiveOptions as Options } from './options';
import type { Acceptance } from './written-schema';

/** Tells whether a change that an append accepted counts as accepted for this read. */
export type Remembers = (change: SchemaChange) => boolean;

export class ReadGuard {
  private readonly root: Root;
  private readonly review: Review;
  private readonly warn: (change: SchemaChange) => void;
  private readonly roots = new Map<Schema, Root>();
  /** The archive's schemas that remember an accepted change, once they have been looked up. */
  private accepting: readonly Schema[] | undefined;

  /** @throws ContractError for a mistake in the type. */
  constructor(
    type: TypeRef,
    private readonly options: Options,
    private readonly remembers: Remembers,
  ) {
    const serializer = serializerOf(options);
    this.root = serializer.engine.roots.ofType(type);
    refuseUnchecked(this.root, serializer.engine.linker, 'an archive');
    this.review = new Review(byName([this.root.type]), { serializer, isOneType: true, isArchive: true });
    this.warn = warner(this.root.type, options);
  }

  /**
   * What reads the records of a batch.
   * @throws ContractError if they would be misread, or under `strict` if they might be.
   */
  async rootFor(batch: Batch): Promise<Root> {
    const { schema } = batch;
    const known = this.roots.get(schema);
    if (known) return known;
    const { engine, options } = serializerOf(this.options);
    const { accept = [], strict = options.strict } = this.options;
    const { findings, rootCase } = this.review.of(schema);
    const unaccepted = findings.filter(({ change }) => !accept.includes(change.id));
    const open = unaccepted.length > 0 ? await this.withoutRemembered(unaccepted, batch) : [];
    const { refused, warnings } = judge(open, 'misread', strict);
    const isCertain = open.some(({ severity }) => severity === 'misread');
    if (refused.length > 0)
      throw refusal(`this type ${isCertain ? 'would' : 'may'} misread the archive's records`, refused);
    warnings.forEach(this.warn);

    const caseAt = (type: Type, at: number): Type => planOf(type, engine.linker).union?.cases()[at]?.[1] ?? type;
    const root = engine.roots.ofType((rootCase ?? []).reduce(caseAt, this.root.type));
    const mayShiftIds =
      options.preserveReferences &&
      unaccepted.some(
        ({ change, severity }) => change.kind === 'retyped' && severity !== 'doubtful' && severity !== 'unchecked',
      );
    return entryOf(this.roots, schema, () => (mayShiftIds ? refusingReferences(root) : root));
  }

  /** What an append accepted is stored behind the records that it is about. */
  private async withoutRemembered(findings: Finding[], { frame, lookAhead }: Batch): Promise<Finding[]> {
    const schemas = (this.accepting ??= (await lookAhead?.())?.filter(({ accepted }) => accepted) ?? []);
    return findings.filter(
      ({ change }) => !(this.remembers(change) && this.review.wasAccepted(change, frame.schema, schemas)),
    );
  }
}

/**
 * Gives the accepted changes, for the new schema to remember.
 * @throws ContractError if `type` could not read the records that were written under the `stored` schemas.
 */
export function admitAppend(stored: readonly Schema[], type: TypeRef, options: Options): Acceptance {
  checkArchiveOptions(options);
  const serializer = serializerOf(options);
  const { accept = [], strict = serializer.options.strict } = options;
  const review = reviewOf(type, serializer, true);
  const { refused, warnings } = judge(review.findings(stored, accept), 'breaking', strict);
  if (refused.length > 0) throw refusal('this type could not read the records that the archive has', refused);
  warnings.forEach(warner(resolveType(type), options));
  const accepted = stored.flatMap((schema, number) => {
    const changes = review.of(schema).findings.map(({ change }) => change);
    const passed = changes.filter((change) => accept.includes(change.id) || review.wasAccepted(change, number, stored));
    return [...new Set(passed.map(({ id }) => id))].map((id) => ({ id, schema: number }));
  });
  const typelessNames = accepted.flatMap(({ schema }) => stored[schema]!.typeless ?? []).map(({ tag }) => tag);
  return { accepted, typelessNames };
}

/** What has been printed, by the type that it was about. */
const printed = new WeakMap<Type, Set<string>>();

/** An archive's schemas often share a change, and a program may read many archives with one type. */
function warner(type: Type, { onWarning }: Options): (change: SchemaChange) => void {
  const given = onWarning ? new Set<string>() : entryOf(printed, type, () => new Set<string>());
  return (change) => {
    const text = showChange(change);
    if (given.size === given.add(text).size) return;
    if (onWarning) onWarning(change);
    else console.warn(`classpack: an archive was written with other classes. ${text}`);
  };
}

/** A member of another type may take another number of ids, so only records without references can be trusted. */
function refusingReferences(root: Root): Root {
  const deserialize: Formatter['deserialize'] = (reader, context) => {
    context.perMessage(ReadReferences).distrustIds();
    return root.plan.deserialize(reader, context);
  };
  return { ...root, plan: root.plan.wrappedIn({ deserialize }) };
}
