// Walks a stored schema and a current one side by side. Types are matched by their place, so classes may be renamed.
import { entryOf, printable } from '../../core/values';
import type { Comparison, SchemaChange } from './change';
import { compareEnums, compareUnions } from './compare-cases';
import { compareObjects } from './compare-objects';
import { holdsValue, isPlainScalar, widensTo } from './compare-scalars';
import {
  definitionOf,
  type DefinitionOf,
  nonNil,
  type Schema,
  type SchemaDefinition,
  type SchemaType,
  showType,
  storedValues,
} from './schema';

/** Pairs a root of the stored schema with what now reads it, if anything does. */
export type RootPair = readonly [name: string, stored: SchemaType, current: SchemaType | undefined];

/** Settings with which the same bytes mean something else. */
const SHARED_SETTINGS = ['preserveReferences', 'oldSpec'];

export function compareSchemas(stored: Schema, current: Schema, roots: readonly RootPair[]): SchemaChange[] {
  const walk = new Walk(stored, current);
  for (const setting of [...SHARED_SETTINGS, 'typelessCode', 'referenceCode']) {
    const [was, is] = [stored.encoding?.[setting], current.encoding?.[setting]];
    if (was !== is && (was !== undefined || !SHARED_SETTINGS.includes(setting))) {
      const message = `was ${was ?? 'at its default'} when the data was written. Give the serializer the same options`;
      walk.report('encoding-changed', setting, message);
    }
  }
  for (const [name, was, is] of roots) {
    if (is === undefined) walk.report('type-dropped', printable(name), 'is stored, but is not among the types given');
    else walk.compare(was, is, name);
  }
  // Definitions wait in a queue, so that a long chain of them costs no stack.
  for (const work of walk.queue) work();
  return walk.changes;
}

class Walk implements Comparison {
  readonly changes: SchemaChange[] = [];
  readonly queue: (() => void)[] = [];
  private readonly seen = new Map<SchemaDefinition, Set<SchemaDefinition>>();
  private readonly enumAnswers = new Map<SchemaDefinition, Map<string, boolean>>();

  constructor(
    readonly stored: Schema,
    readonly current: Schema,
  ) {}

  report(kind: SchemaChange['kind'], path: string, message: string): void {
    this.changes.push({ kind, path, id: `${kind}:${path}`, message });
  }

  compare(stored: SchemaType, current: SchemaType, path: string): void {
    if (this.fits(stored, current)) return;
    const types = `was stored as ${printable(showType(stored), 80)}, and is now ${showType(current)}`;
    this.report('retyped', path, `${types}. Use a new key, or raise the version and add @Migrate`);
  }

  /** Definitions of one kind fit for now. What differs inside them is reported under their own names. */
  private fits(stored: SchemaType, current: SchemaType): boolean {
    if (stored === 'unknown' || (current === 'raw' && (stored === 'raw' || !this.stored.encoding?.preserveReferences)))
      return true;
    const [was, is] = [nonNil(stored), nonNil(current)];
    if (this.stored.encoding?.preserveReferences && this.shiftsIds(was, is)) return false;
    if (is === 'any' || is === 'typeless' || is === 'undeclared') return was === is || this.isPlain(was);
    if (was !== stored && is === current) return false;
    // Under another compiler, the same member may have a hint.
    if (was === 'undeclared') return (definitionOf(this.current, is)?.kind ?? 'enum') === 'enum';
    const definition = definitionOf(this.stored, was);
    const either = definitionOf(this.current, is);
    if (either?.kind === 'union' && either.untagged && !(definition?.kind === 'union' && definition.untagged)) {
      return !this.stored.encoding?.preserveReferences && either.cases.some(({ type }) => this.fits(was, type));
    }
    if (typeof is === 'string') {
      if (definition?.kind === 'enum') return this.holdsEnum(is, definition);
      return typeof was === 'string' && widensTo(was, is);
    }
    if (is.kind === 'oneOrMany') return this.fits(elementsOf(was)?.[0] ?? was, is.of) && !isKind(was, 'tuple');
    if (typeof was === 'string') return false;
    switch (is.kind) {
      case 'ref':
        return definition !== undefined && this.enqueue(definition, is.name);
      case 'array':
        return was.kind !== 'oneOrMany' && (elementsOf(was)?.every((item) => this.fits(item, is.of)) ?? false);
      case 'set':
        return was.kind === 'set' && this.fits(was.of, is.of);
      case 'tuple':
        return (
          was.kind === 'tuple' &&
          was.items.length === is.items.length &&
          was.items.every((item, at) => this.fits(item, is.items[at]!))
        );
      case 'map':
      case 'record':
        return (
          (was.kind === 'map' || was.kind === 'record') && this.fits(keyOf(was), keyOf(is)) && this.fits(was.of, is.of)
        );
      default:
        return was.kind === is.kind && showType(was) === showType(is);
    }
  }

  /** True if one of the two gives its text a reference id and the other does not, which moves every later id. */
  private shiftsIds(was: SchemaType, is: SchemaType): boolean {
    const definition = definitionOf(this.stored, was);
    const isText =
      definition?.kind === 'enum'
        ? definition.members.some((member) => typeof member[definition.storedAs] === 'string')
        : was === 'symbol';
    return typeof is === 'string' && was !== is && isText;
  }

  /** Remembers its answers, since any number of members may share one long enum. */
  private holdsEnum(type: string, definition: DefinitionOf<'enum'>): boolean {
    const answers = entryOf(this.enumAnswers, definition, () => new Map());
    return entryOf(answers, type, () => storedValues(definition).every((value) => holdsValue(type, value)));
  }

  /** True if reading with no type gives the values back as they were. */
  private isPlain(stored: SchemaType): boolean {
    const type = nonNil(stored);
    if (typeof type === 'string') return isPlainScalar(type);
    if (type.kind === 'tuple') return type.items.every((item) => this.isPlain(item));
    if (type.kind === 'array' || type.kind === 'record') return this.isPlain(type.of);
    const definition = definitionOf(this.stored, type);
    return definition?.kind === 'enum' && definition.storedAs === 'value';
  }

  private enqueue(was: SchemaDefinition, name: string): boolean {
    const is = this.current.definitions[name]!;
    if (was.kind !== is.kind) return false;
    if (was.kind === 'union' && is.kind === 'union' && (was.tagKey !== is.tagKey || was.untagged !== is.untagged))
      return false;
    const compared = this.seen.get(was) ?? new Set();
    if (compared.has(is)) return true;
    this.seen.set(was, compared.add(is));
    this.queue.push(() => {
      if (is.kind === 'object') compareObjects(this, was as typeof is, is, name);
      else if (is.kind === 'union') compareUnions(this, was as typeof is, is, name);
      else compareEnums(this, was as typeof is, is, name);
    });
    return true;
  }
}

function isKind(type: SchemaType, kind: string): boolean {
  return typeof type !== 'string' && type.kind === kind;
}

/** The types of the items, if the type is stored as an array of them. */
function elementsOf(type: SchemaType): readonly SchemaType[] | undefined {
  if (typeof type === 'string') return undefined;
  if (type.kind === 'tuple') return type.items;
  return type.kind === 'array' || type.kind === 'set' || type.kind === 'oneOrMany' ? [type.of] : undefined;
}

function keyOf(type: Exclude<SchemaType, string>): SchemaType {
  return 'key' in type ? type.key : 'string';
}
