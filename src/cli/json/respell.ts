// Turns the names that `dump` prints for people into the spellings that `fromJson` reads. The rest of the text stays.
import { located } from '../../../core/error-path';
import { FormatError } from '../../../core/errors';
import { applyNamingPolicy } from '../../../core/model/naming';
import type { ResolvedOptions } from '../../../core/model/options';
import { attempt, quote } from '../../../core/values';
import { atPlace, placeAfter, START } from '../../json/lines';
import { VERSION_LABEL } from '../../json/named-contract';
import type { JsonValue } from '../../json/split';
import {
  type DefinitionOf,
  definitionOf,
  nonNil,
  rootOf,
  type Schema,
  type SchemaMember,
  type SchemaType,
  showType,
} from '../../schema/schema';
import { outlineOf, type Part } from './outline';

/** What a word means that is one thing's name and another's stored key or value. Undefined refuses such a word. */
export type Spelling = 'names' | 'stored' | undefined;

export class Respeller {
  private value: JsonValue = { text: '', start: START };
  private output = '';
  private done = 0;

  constructor(
    private readonly schema: Schema,
    private readonly options: ResolvedOptions,
    private readonly spelling: Spelling,
  ) {}

  respell(value: JsonValue): string {
    [this.value, this.output, this.done] = [value, '', 0];
    const part = outlineOf(value.text, this.options.maxDepth);
    if (part) this.visit(part, rootOf(this.schema));
    return this.output + value.text.slice(this.done);
  }

  private visit(part: Part, declared: SchemaType): void {
    const type = nonNil(declared);
    const definition = definitionOf(this.schema, type);
    if (definition?.kind === 'enum') this.enumValue(part, definition, (stored) => stored);
    else if (definition?.kind === 'object') this.object(part, definition);
    else if (definition?.untagged) this.either(part, definition);
    else if (definition?.tagKey !== undefined) this.variant(part, definition);
    else if (definition) this.union(part, definition);
    else if (type === 'bigint') this.digits(part);
    else if (type === 'typeless') this.typeless(part);
    else if (typeof type === 'string') return;
    else if (type.kind === 'oneOrMany' && part.kind !== 'array') this.visit(part, type.of);
    else if (type.kind === 'tuple') part.children.forEach((item, at) => this.visit(item, type.items[at] ?? 'any'));
    else if ('of' in type) {
      part.children.forEach((child, at) => {
        if (part.kind === 'array' || at % 2 === 1) this.visit(child, type.of);
        else if (type.kind === 'map') this.key(child, nonNil(type.key));
      });
    }
  }

  private enumValue(part: Part, type: DefinitionOf<'enum'>, spell: (stored: string | number) => unknown): void {
    if (type.literal || type.flags || type.storedAs === 'name' || part.kind !== 'string') return;
    const word = this.scalar(part);
    const named = type.members.find(({ name }) => name === word);
    if (!named || named.value === word) return;
    if (type.members.some(({ value }) => value === word) && !this.takesAsName(part)) return;
    this.replace(part.start, part.end, JSON.stringify(spell(named.value)));
  }

  /** A key that is not a string is its JSON in quotes. */
  private key(part: Part, type: SchemaType): void {
    const definition = definitionOf(this.schema, type);
    if (definition?.kind === 'enum') return this.enumValue(part, definition, String);
    const text = this.scalar(part);
    if (typeof type === 'string' || typeof text !== 'string' || !/^[[{]/.test(text)) return;
    const inner = new Respeller({ ...this.schema, roots: { key: type } }, this.options, this.spelling);
    const respelled = inner.respell({ text, start: this.value.start });
    if (respelled !== text) this.replace(part.start, part.end, JSON.stringify(respelled));
  }

  private object(part: Part, current: DefinitionOf<'object'>): void {
    const { versionKey, version = 1 } = current;
    const entries = this.entries(part);
    const stored = entries.find(([name]) => name === VERSION_LABEL || name === String(versionKey));
    const storedVersion = versionKey === undefined ? version : Number(stored ? (this.scalar(stored[2]) ?? 1) : 1);
    const type =
      storedVersion === version ? current : definitionOf(this.schema, current.earlier?.[storedVersion - 1] ?? 'any');
    const members = type?.kind === 'object' ? type.members : [];
    const keyOf = ({ key, name }: SchemaMember): string =>
      typeof key === 'string' ? key : applyNamingPolicy(this.options.namingPolicy, name);
    const byName = (word: string): SchemaMember | undefined => members.find(({ name }) => name === word);
    const byKey = (word: string): SchemaMember | undefined =>
      members.find((each) => keyOf(each) === word || String(each.key) === word || each.aliases?.includes(word));

    // The other words of an object mostly show whether it has names or keys.
    const clash = entries.find(([word]) => byName(word) && byKey(word) && byName(word) !== byKey(word));
    const hasNames =
      clash !== undefined &&
      (entries.some(([word]) => byName(word) && !byKey(word)) ||
        (!entries.some(([word]) => byKey(word) && !byName(word)) && this.takesAsName(clash[1])));
    for (const [word, key, value] of entries) {
      const member = (hasNames ? byName(word) : undefined) ?? byKey(word) ?? byName(word);
      const isVersion = !member && word === VERSION_LABEL && typeof versionKey === 'string';
      if (key && isVersion) this.replace(key.start, key.end, JSON.stringify(versionKey));
      if (key && member && (hasNames || (typeof member.key === 'string' && !byKey(word))))
        this.replace(key.start, key.end, JSON.stringify(keyOf(member)));
      if (member) this.visit(value, member.type);
    }
  }

  private union(part: Part, { cases }: DefinitionOf<'union'>): void {
    const entries = new Map(this.entries(part).map(([name, , value]) => [name, value]));
    const [tag, name, value] = (part.kind === 'array' ? ['0', '', '1'] : ['$tag', '$type', 'value']).map((key) =>
      entries.get(key),
    );
    const chosen = tag && cases.find((each) => each.tag === this.scalar(tag));
    if (!chosen || !value) return;
    if (part.kind === 'array') return this.visit(value, chosen.type);
    if (part.children.length !== (name ? 6 : 4)) return;
    const namesake = name && cases.find(({ type }) => showType(type) === this.scalar(name));
    if (namesake && showType(namesake.type) !== showType(chosen.type))
      throw this.refusal(tag, `the $tag stands for ${showType(chosen.type)}, and the $type for another case`);
    this.replace(part.start, value.start, `[${JSON.stringify(chosen.tag)},`);
    this.visit(value, chosen.type);
    this.replace(value.end, part.end, ']');
  }

  private variant(part: Part, { cases, tagKey }: DefinitionOf<'union'>): void {
    const entries = this.entries(part);
    // The member that holds the tag may have a name other than its key.
    const hasTag = ({ tag, type }: (typeof cases)[number]): boolean => {
      const shape = definitionOf(this.schema, type);
      const member = shape?.kind === 'object' ? shape.members.find(({ key }) => key === tagKey) : undefined;
      return entries.some(
        ([word, , value]) => (word === tagKey || word === member?.name) && this.scalar(value) === tag,
      );
    };
    this.visit(part, cases.find(hasTag)?.type ?? 'any');
  }

  /** `dump` prints a class as an object and an enum as a string, whatever they are stored as. */
  private either(part: Part, { cases }: DefinitionOf<'union'>): void {
    const [stored, printed] = { object: ['map', 'array'], array: ['array'], string: ['str', 'int'], word: ['int'] }[
      part.kind
    ].map((wire) => cases.find(({ tag }) => String(tag).split(' ').includes(wire))?.type);
    const other = definitionOf(this.schema, nonNil(printed ?? 'any'));
    const isName =
      printed !== stored && other?.kind === 'enum' && other.members.some(({ name }) => name === this.scalar(part));
    this.visit(part, (isName && (!stored || this.takesAsName(part)) ? printed : (stored ?? printed)) ?? 'any');
  }

  private typeless(part: Part): void {
    const [[first, , name] = [], [second, , value] = []] = this.entries(part);
    const isNamed = first === '$type' && second === 'value';
    const known = isNamed && this.schema.typeless?.find(({ tag }) => tag === this.scalar(name!));
    if (known) this.visit(value!, known.type);
    else if (isNamed && String(this.scalar(name!)).startsWith('System.Numerics.BigInteger')) this.digits(value!);
    else for (const child of part.children) this.typeless(child);
  }

  private digits({ start, end }: Part): void {
    const word = this.value.text.slice(start, end);
    if (/^-?\d{19,}$/.test(word)) this.replace(start, end, `"${word}"`);
  }

  private takesAsName(part: Part | undefined): boolean {
    if (this.spelling || !part) return this.spelling === 'names';
    const word = quote(String(this.scalar(part)));
    throw this.refusal(
      part,
      `${word} is the name of one thing, and is what another is stored as. Add --spelling names for what dump prints, or --spelling stored`,
    );
  }

  /** The items of an array have their indexes for keys. */
  private entries({ kind, children }: Part): [word: string, key: Part | undefined, value: Part][] {
    if (kind === 'array') return children.map((item, at) => [String(at), undefined, item]);
    return children.flatMap((key, at) => (at % 2 === 0 ? [[String(this.scalar(key)), key, children[at + 1]!]] : []));
  }

  private scalar({ kind, start, end }: Part): unknown {
    if (kind === 'object' || kind === 'array') return undefined;
    return attempt(() => JSON.parse(this.value.text.slice(start, end)) as unknown);
  }

  /** Spaces fill what is left, so that later errors keep their lines and mostly their columns. */
  private replace(start: number, end: number, replacement: string): void {
    const { text } = this.value;
    const blank = text.slice(start, end).replace(/[^\r\n]/g, ' ');
    const rest = blank.replace(new RegExp(`^ {0,${replacement.length}}`), '');
    this.output += text.slice(this.done, start) + replacement + rest;
    this.done = end;
  }

  private refusal({ start }: Part, reason: string): Error {
    const place = placeAfter(this.value.text.slice(0, start), this.value.start);
    return atPlace(located(new FormatError(reason), showType(rootOf(this.schema))), place);
  }
}
