// Walks a stored schema and a current one side by side. Types are matched by their place, so classes may be renamed.
import { entryOf, printable, quote } from '../../core/values';
import { kindNamed } from '../../formatters/kinds';
import {
  type Comparison,
  type Finding,
  type Fit,
  type SchemaChange,
  SEVERITIES,
  type Severity,
  type Typed,
} from './change';
import { compareEnums, compareTypeless, compareUnions } from './compare-cases';
import { type Pairing, pairMembers } from './compare-dropped';
import { compareObjects } from './compare-objects';
import { holdsValue, isPlainScalar, widensTo } from './compare-scalars';
import { compareLayouts, layoutName } from './forms';
import { ownName } from './likeness';
import { becameUnion, lostItsTag, type RootCase, rootCaseOf } from './root-case';
import {
  definitionOf,
  type DefinitionOf,
  formOf,
  nonNil,
  type Schema,
  type SchemaDefinition,
  type SchemaType,
  showType,
  storedValues,
  widthOf,
} from './schema';

/** Pairs a root of the stored schema with what now reads it, if anything does. */
export type RootPair = readonly [name: string, stored: SchemaType, current: SchemaType | undefined];

export interface Outcome {
  readonly findings: readonly Finding[];
  /** Where an archive's type has become a union: the way to the case that reads its records. */
  readonly rootCase: RootCase['path'] | undefined;
}

/** Settings with which the same bytes mean something else. */
const SHARED_SETTINGS = ['preserveReferences', 'oldSpec'];

const MISREADINGS: readonly SchemaChange['kind'][] = [
  'key-moved',
  'enum-renumbered',
  'tag-renumbered',
  'encoding-changed',
];

const MEMBER_CURE = 'Use a new key, or raise the version and add @Migrate';
const ROOT_CURE = 'Read it with the type that wrote it, and write it anew';

export function compareSchemas(
  stored: Schema,
  current: Schema,
  roots: readonly RootPair[],
  isArchive: boolean,
): Outcome {
  const walk = new Walk(stored, current);
  for (const setting of [...SHARED_SETTINGS, 'typelessCode', 'referenceCode']) {
    const [was, is] = [stored.encoding?.[setting], current.encoding?.[setting]];
    if (was !== is && (was !== undefined || !SHARED_SETTINGS.includes(setting))) {
      const message = `was ${was ?? 'at its default'} when the data was written. Give the serializer the same options`;
      walk.report('encoding-changed', setting, message);
    }
  }
  // Among several roots, nothing says whose the conversions are.
  const isLone = [stored, current].every((schema) => Object.keys(schema.roots).length === 1);
  const asRoot = ({ via }: Schema, type: SchemaType): Typed => ({ type, via: isLone ? via : undefined });
  let rootCase: RootCase | undefined;
  for (const [name, was, is] of roots) {
    if (is === undefined) walk.report('type-dropped', printable(name), 'is stored, but is not among the types given');
    else if (was === 'unknown') {
      const message = 'cannot be compared, since the stored schema was lost. Accept this if it is the type that wrote';
      walk.report('retyped', name, message, 'unchecked');
    } else if (becameUnion(walk, was, is)) rootCase = compareWithCase(walk, was, is, name, isArchive);
    else walk.compare(asRoot(stored, was), asRoot(current, is), name, ROOT_CURE);
  }
  compareTypeless(walk);
  // Definitions wait in a queue, so that a long chain of them costs no stack.
  for (const work of walk.queue) work();
  // Two rules may see one change, and the one that knows more about it counts.
  const grave = new Set(walk.findings.flatMap(({ change, severity }) => (severity === 'doubtful' ? [] : change.id)));
  const findings = walk.findings.filter(({ change, severity }) => severity !== 'doubtful' || !grave.has(change.id));
  return { findings, rootCase: rootCase?.path };
}

/** Only an archive knows which of its values have no tag. */
function compareWithCase(
  walk: Walk,
  was: SchemaType,
  union: SchemaType,
  name: string,
  isArchive: boolean,
): RootCase | undefined {
  const found = rootCaseOf(walk, was, union);
  if (found && isArchive) {
    walk.compare({ type: was }, { type: found.type }, name, ROOT_CURE);
    return found;
  }
  const stored = printable(ownName(was), 80);
  const isClass = definitionOf(walk.stored, was)?.kind === 'object';
  const declare = isClass ? `, or give the case that stands for it the typeName ${quote(ownName(was), 80)}` : '';
  const cure = isArchive
    ? `Keep ${stored} as one of its cases${declare}`
    : `An archive is read as the case ${stored}${found ? '' : ', once the union has it'}. Read other data as ${stored}, and write it anew`;
  walk.report(
    'retyped',
    name,
    `was stored as ${stored}, with no tag, and is now a union. ${cure}`,
    isClass && !isPair(walk.stored, was) ? 'misread' : 'breaking',
  );
  return undefined;
}

/** A class of a tag and a value is stored just as a union is. */
function isPair(schema: Schema, type: SchemaType): boolean {
  const { layout, members } = definitionOf(schema, type) as DefinitionOf<'object'>;
  const value = nonNil(members[1]?.type ?? 'string');
  return (
    layout === 'array' && members.length === 2 && (typeof value !== 'string' || kindNamed(value)?.wire === undefined)
  );
}

class Walk implements Comparison {
  readonly findings: Finding[] = [];
  readonly queue: (() => void)[] = [];
  private readonly seen = new Map<SchemaDefinition, Set<SchemaDefinition>>();
  private readonly pairings = new Map<SchemaDefinition, Map<SchemaDefinition, Pairing>>();
  private readonly enumAnswers = new Map<SchemaDefinition, Map<string, boolean>>();

  constructor(
    readonly stored: Schema,
    readonly current: Schema,
  ) {}

  report(kind: SchemaChange['kind'], path: string, message: string, given?: Severity): void {
    const severity = given ?? (MISREADINGS.includes(kind) ? 'misread' : 'breaking');
    this.findings.push({ change: { kind, path, id: `${kind}:${path}`, message }, severity });
  }

  compare(stored: Typed, current: Typed, path: string, cure = MEMBER_CURE): void {
    const fit = worst([this.fits(stored.type, current.type), this.convertsAlike(stored.via, current.via)]);
    if (fit === 'safe') return;
    const [was, is] = [show(this.stored, stored), show(this.current, current)];
    const advice = fit === 'doubtful' ? `If that stores values in the same way, accept this. Otherwise: ${cure}` : cure;
    this.report('retyped', path, `was stored as ${printable(was, 80)}, and is now ${is}. ${advice}`, fit);
  }

  pairing(stored: DefinitionOf<'object'>, current: DefinitionOf<'object'>): Pairing {
    const known = entryOf(this.pairings, stored, () => new Map<SchemaDefinition, Pairing>());
    return entryOf(known, current, () => pairMembers(stored, current));
  }

  /** We cannot see into a conversion, but know that a stack is stored in reverse. */
  private convertsAlike(stored: readonly string[] | undefined, is: readonly string[] = []): Fit {
    // Outside an archive, a schema with no conversions may be one of the first release, which never has any.
    const was = stored ?? (this.stored.archived ? [] : is);
    if (was.join() === is.join()) return 'safe';
    return was.includes('Stack') === is.includes('Stack') ? 'doubtful' : 'misread';
  }

  /** Definitions of one kind fit for now. What differs inside them is reported under their own names. */
  private fits(stored: SchemaType, current: SchemaType): Fit {
    const hasIds = this.stored.encoding?.preserveReferences;
    if (stored === 'unknown' || (current === 'raw' && (stored === 'raw' || !hasIds))) return 'safe';
    const [was, is] = [nonNil(stored), nonNil(current)];
    if (hasIds && this.shiftsIds(was, is)) return 'breaking';
    if (is === 'any' || is === 'typeless' || is === 'undeclared') return safeIf(was === is || this.isPlain(was));
    if (was !== stored && is === current) return worst(['breaking', this.fits(was, is)]);
    const [definition, reader] = [definitionOf(this.stored, was), definitionOf(this.current, is)];
    // Under another compiler, the same member may have a hint.
    if (was === 'undeclared') return safeIf(!reader || reader.kind === 'enum' || isOpen(reader));
    if (reader?.kind === 'union' && reader.untagged && !(definition?.kind === 'union' && definition.untagged))
      return safeIf(!hasIds && reader.cases.some(({ type }) => this.fits(was, type) === 'safe'));
    if (isKind(is, 'oneOrMany') && !isKind(was, 'tuple'))
      return this.fits(elementsOf(was)?.[0] ?? was, elementsOf(is)![0]!);
    if (lostItsTag(this, was, is)) return 'misread';
    if (reader) return safeIf(definition ? this.enqueue(was, is) : this.wasOpaque(was, reader));
    if (definition)
      return safeIf(definition.kind === 'enum' && this.holdsEnum(layoutName(this.current, is), definition));
    if (typeof was === 'string' || typeof is === 'string' || 'name' in was || 'name' in is)
      return this.fitsWhole(was, is);
    const [before, after] = [elementsOf(was), elementsOf(is)];
    switch (is.kind) {
      case 'array':
        return before && was.kind !== 'oneOrMany' ? worst(before.map((item) => this.fits(item, is.of))) : 'breaking';
      case 'set':
      case 'tuple':
        return was.kind === is.kind && before!.length === after!.length
          ? worst(before!.map((item, at) => this.fits(item, after![at]!)))
          : 'breaking';
      case 'map':
      case 'record':
        return was.kind === 'map' || was.kind === 'record'
          ? worst([this.fits(keyOf(was), keyOf(is)), this.fits(was.of, is.of)])
          : 'breaking';
      default:
        return 'breaking';
    }
  }

  /** Compares two types of which at least one has no parts. */
  private fitsWhole(was: SchemaType, is: SchemaType): Fit {
    const [before, after] = [layoutName(this.stored, was), layoutName(this.current, is)];
    if (isKind(was, 'opaque') && showType(was) === showType(is)) {
      const [knewForms, knowsForm] = [this.stored.builtIn ?? this.stored.archived, this.current.builtIn && after];
      if (!knewForms || (before === undefined && !knowsForm)) return 'safe';
      if (before === undefined || !knowsForm) return 'doubtful';
    }
    if (before === undefined || after === undefined) return 'breaking';
    // With no list of its own, the current schema has none of classpack's formatters.
    if (isKind(is, 'opaque') && !this.current.builtIn) return 'breaking';
    const fit = compareLayouts(before, after);
    // Text takes a reference id, and a Guid or a decimal does not.
    const shiftsIds =
      this.stored.encoding?.preserveReferences && before !== after && after === 'string' && isKind(was, 'opaque');
    return shiftsIds ? 'breaking' : fit;
  }

  /** True if the first release, which saw less, had this name for such a definition. */
  private wasOpaque(was: SchemaType, reader: SchemaDefinition): boolean {
    const name = showType(was);
    if (reader.kind === 'enum') return name === 'opaque(flags)' && widthOf(reader) !== undefined;
    return name === 'opaque(contractless)' && reader.kind === 'object' && reader.layout === 'map';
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
  private holdsEnum(type: string | undefined, definition: DefinitionOf<'enum'>): boolean {
    if (type === undefined) return false;
    const width = widthOf(definition);
    if (width) return definition.storedAs === 'value' && widensTo(width, type);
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

  private enqueue(stored: SchemaType, current: SchemaType): boolean {
    const [was, is] = [definitionOf(this.stored, stored)!, definitionOf(this.current, current)!];
    const name = showType(current);
    if (was.kind !== is.kind) return false;
    if (was.kind === 'union' && is.kind === 'union' && (was.tagKey !== is.tagKey || was.untagged !== is.untagged))
      return false;
    const compared = entryOf(this.seen, was, () => new Set());
    if (compared.size < compared.add(is).size) {
      this.queue.push(() => {
        if (is.kind === 'object')
          compareObjects(this, was as typeof is, is, name, ownName(stored) === ownName(current));
        else if (is.kind === 'union') compareUnions(this, was as typeof is, is, name);
        else compareEnums(this, was as typeof is, is, name);
      });
    }
    // A .NET enum may hold any value of its integer type, which `t.enum` cannot read.
    const [before, after] = [was, is].map((each) => (each.kind === 'enum' ? widthOf(each) : undefined));
    return before === undefined || (after !== undefined && widensTo(before, after));
  }
}

function show(schema: Schema, { type, via }: Typed): string {
  const form = schema.builtIn && formOf(schema, type);
  return `${form ?? showType(type, (name) => showDefinition(schema, name))}${via ? ` by way of ${via.join(' and ')}` : ''}`;
}

const MOST_SHOWN = 3;

/** What has no class is named for its place, which would say nothing of it in a message about that place. */
function showDefinition({ definitions }: Schema, name: string): string {
  const definition = definitions[name]!;
  const list = (kind: string, parts: string[]): string =>
    `${kind}(${parts.slice(0, MOST_SHOWN).join(', ')}${parts.length > MOST_SHOWN ? ', …' : ''})`;
  if (definition.kind !== 'enum' && !/[.[]/.test(name)) return name;
  if (definition.kind === 'union') {
    const kind = definition.untagged ? 'either' : definition.tagKey === undefined ? 'union' : 'variant';
    const cases = definition.cases.slice(0, MOST_SHOWN + 1);
    return list(
      kind,
      cases.map(({ tag, type }) => (definition.tagKey === undefined ? showType(type) : String(tag))),
    );
  }
  const names = definition.members.slice(0, MOST_SHOWN + 1).map((member) => member.name);
  if (definition.kind === 'object') return list('object', names);
  const width = widthOf(definition);
  if (width) return list(`${width} ${definition.flags ? 'flags' : 'enum'}`, names);
  return list(definition.literal ? 'literal' : 'enum', names);
}

function safeIf(isSafe: boolean): Fit {
  return isSafe ? 'safe' : 'breaking';
}

function worst(fits: readonly Fit[]): Fit {
  return SEVERITIES.findLast((severity) => fits.includes(severity)) ?? 'safe';
}

function isOpen(definition: SchemaDefinition): boolean {
  return definition.kind === 'object' && definition.open === true;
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
