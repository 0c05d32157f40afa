// A column grows to hold whatever it is shown: first the declared types, and then each value.
import { entryOf, isBytes, setOwn } from '../../../core/values';
import { Extension } from '../../../core/wire/extension';
import { Timestamp } from '../../../core/wire/timestamp';
import { textBytes } from '../../integrations/node/text-bytes';
import { exactJson } from './exact-json';
import { type Element, type Layout, leaf, SCALARS, TEXT, Typed, type Variant } from './scalars';

/** Past these, a part of the records is more a document than a table, and is written as JSON. */
const MOST_COLUMNS = 4000;
const MOST_UNDECLARED_FIELDS = 256;
const MOST_DEPTH = 20;
/** The writer keeps the least and the greatest value of each row group until the end. */
const LONGEST_BOUND = 1024;

/** What the columns of one file share. */
export class Table {
  columns = 0;
  /** Grows by about the bytes of memory that each converted value takes. */
  weight = 0;
}

const MAKERS = {
  ...SCALARS,
  list: (owner: Column): List => new List(owner.child()),
  map: (owner: Column): Entries => new Entries(owner.child(), owner.child()),
  struct: (owner: Column): Struct => new Struct(owner),
  extension: (owner: Column): Struct => new Struct(owner),
};

export type Kind = keyof typeof MAKERS;

export class Column {
  isJson: boolean;
  hasNull = false;
  /** Of its declared kinds, only those that occur are written. */
  isLoose = false;
  private hasUnorderedValue = false;
  private holdsMinusZero = false;
  private readonly variants = new Map<Kind, Variant>();
  private readonly seen = new Set<Kind>();
  private readonly children: Column[] = [];

  constructor(
    readonly table: Table,
    private readonly depth = 0,
  ) {
    this.isJson = depth > MOST_DEPTH;
    table.columns++;
  }

  /** Statistics leave NaN out, so a query that trusted them would miss it. */
  get hasStatistics(): boolean {
    return !this.isJson && !this.hasUnorderedValue && this.children.every((child) => child.hasStatistics);
  }

  /** The writer's dictionaries take -0 for 0. */
  get allowsDictionary(): boolean {
    return !this.holdsMinusZero && this.children.every((child) => child.allowsDictionary);
  }

  /** The kinds of value that it is written with. */
  get kinds(): Kind[] {
    const declared = (Object.keys(MAKERS) as Kind[]).filter((kind) => this.variants.has(kind));
    const kinds = this.isLoose ? declared.filter((kind) => this.seen.has(kind)) : declared;
    return kinds.includes('float') && this.of('integer', true)?.areSafe
      ? kinds.filter((kind) => kind !== 'integer')
      : kinds;
  }

  child(): Column {
    const child = new Column(this.table, this.depth + 1);
    this.children.push(child);
    return child;
  }

  of<K extends Kind>(kind: K): ReturnType<(typeof MAKERS)[K]>;
  of<K extends Kind>(kind: K, ifPresent: true): ReturnType<(typeof MAKERS)[K]> | undefined;
  of(kind: Kind, ifPresent = false): Variant | undefined {
    return this.variants.get(kind) ?? (ifPresent ? undefined : entryOf(this.variants, kind, () => MAKERS[kind](this)));
  }

  admit(value: unknown): void {
    if (value === null || value === undefined) return void (this.hasNull = true);
    if (this.isJson) return;
    const kind = kindOf(value);
    if (this.isLoose) this.seen.add(kind);
    if (Number.isNaN(value) || lengthOf(value) > LONGEST_BOUND) this.hasUnorderedValue = true;
    if (Object.is(value, -0)) this.holdsMinusZero = true;
    this.of(kind).admit(value as never);
  }

  layout(): Layout {
    const { table } = this;
    const inner = this.isJson ? JSON_TEXT : this.layoutOfKinds();
    return {
      elements: (name) => inner.elements(name),
      convert(value: unknown) {
        const converted = value === null || value === undefined ? null : inner.convert(value as never);
        table.weight += 32 + 2 * lengthOf(converted);
        return converted;
      },
    };
  }

  /** Values of several kinds get a field for each kind, of which one is set. */
  private layoutOfKinds(): Layout {
    const { kinds } = this;
    if (this.of('integer', true)?.fitFloat32 === false) this.of('float', true)?.declare(64);
    const layouts = new Map(kinds.map((kind) => [kind, this.of(kind).layout()]));
    if (kinds.length < 2) return layouts.get(kinds[0]!) ?? leaf(TEXT);
    return {
      elements: (name) => group(name, [...layouts]),
      convert(value: unknown) {
        const kind = layouts.has(kindOf(value)) ? kindOf(value) : 'float';
        return { [kind]: layouts.get(kind)!.convert(value as never) };
      },
    };
  }
}

export const JSON_TYPE = { type: 'JSON' };
const JSON_TEXT = leaf({ type: 'BYTE_ARRAY', logical_type: JSON_TYPE }, (value) => textBytes(exactJson(value)));

function kindOf(value: unknown): Kind {
  if (typeof value === 'number') return Number.isSafeInteger(value) && !Object.is(value, -0) ? 'integer' : 'float';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (typeof value === 'bigint') return 'integer';
  if (Array.isArray(value)) return 'list';
  if (value instanceof Date || value instanceof Timestamp) return 'timestamp';
  if (value instanceof Typed) return value.kind;
  if (value instanceof Map) return 'map';
  if (ArrayBuffer.isView(value)) return isBytes(value) ? 'bytes' : 'list';
  return value instanceof Extension ? 'extension' : 'struct';
}

function lengthOf(value: unknown): number {
  return typeof value === 'string' || value instanceof Uint8Array ? value.length : 0;
}

function group(name: string, fields: readonly (readonly [string, Layout])[], settings?: object): Element[] {
  const inner = fields.flatMap(([field, layout]) => layout.elements(field));
  return [{ name, repetition_type: 'OPTIONAL', num_children: fields.length, ...settings }, ...inner];
}

function repeated(name: string, type: 'LIST' | 'MAP', fields: readonly (readonly [string, Layout])[]): Element[] {
  return [
    { name, repetition_type: 'OPTIONAL', num_children: 1, converted_type: type },
    ...group(type === 'LIST' ? 'list' : 'key_value', fields, { repetition_type: 'REPEATED' }),
  ];
}

class List implements Variant {
  constructor(readonly item: Column) {}

  admit(items: Iterable<unknown>): void {
    for (const item of items) this.item.admit(item);
  }

  layout(): Layout {
    const item = this.item.layout();
    return {
      elements: (name) => repeated(name, 'LIST', [['element', item]]),
      convert: (items: ArrayLike<never>) => Array.from(items, (each) => item.convert(each)),
    };
  }
}

class Entries implements Variant {
  constructor(
    readonly key: Column,
    readonly value: Column,
  ) {}

  admit(entries: Map<unknown, unknown>): void {
    for (const [key, value] of entries) {
      this.key.admit(key);
      this.value.admit(value);
    }
  }

  /** Readers refuse a map whose keys are null or equal, as two objects may be. Such entries make a list. */
  layout(): Layout {
    const [key, value] = [this.key.layout(), this.value.layout()];
    const { kinds, hasNull, isJson } = this.key;
    const isMap =
      !hasNull &&
      !isJson &&
      kinds.length < 2 &&
      kinds.every((kind) => /^(string|integer|float|boolean|uuid)$/.test(kind));
    const fields = (first: Layout): [string, Layout][] => [
      ['key', first],
      ['value', value],
    ];
    const required: Layout = {
      ...key,
      elements: (name) => [{ ...key.elements(name)[0]!, repetition_type: 'REQUIRED' }],
    };
    const entry: Layout = { ...key, elements: (name) => group(name, fields(key)) };
    return {
      elements: (name) =>
        isMap ? repeated(name, 'MAP', fields(required)) : repeated(name, 'LIST', [['element', entry]]),
      convert: (entries: Map<never, never>) =>
        Array.from(entries, ([each, held]) => ({ key: key.convert(each), value: value.convert(held) })),
    };
  }
}

/** Parquet has no group without fields. */
const NO_FIELDS = ['$empty', leaf({ type: 'BOOLEAN' }, () => null)] as const;

export class Struct implements Variant {
  readonly fields = new Map<string, Column>();
  private undeclared = 0;

  constructor(private readonly owner: Column) {}

  /** Gives undefined once the owner has had to become JSON. */
  field(name: string): Column | undefined {
    const { owner } = this;
    owner.isJson ||= !this.fields.has(name) && (owner.table.columns >= MOST_COLUMNS || name.length > LONGEST_BOUND);
    return owner.isJson ? undefined : entryOf(this.fields, name, () => owner.child());
  }

  admit(object: Record<string, unknown>): void {
    for (const name of Object.keys(object)) {
      const known = this.fields.get(name);
      if (!known && ++this.undeclared > MOST_UNDECLARED_FIELDS) this.owner.isJson = true;
      (known ?? this.field(name))?.admit(object[name]);
    }
  }

  layout(): Layout {
    const fields = [...this.fields].map(([name, column]) => [name, column.layout()] as const);
    return {
      elements: (name) => group(name, fields.length > 0 ? fields : [NO_FIELDS]),
      convert(object: Record<string, never>) {
        const row: Record<string, unknown> = {};
        for (const [name, layout] of fields)
          setOwn(row, name, layout.convert((Object.hasOwn(object, name) ? object[name] : null) as never));
        return row;
      },
    };
  }
}
