// Gives each use of a C# type its descriptor and its TypeScript type.
import type { Context } from '../model/context';
import { effectOf } from '../model/library-formatters';
import * as library from '../model/library-types';
import type { Entry, Imported } from '../model/mapping';
import { collectionOf, formatterAttribute, formatterIn, looseFormatters } from '../model/own-formatters';
import { type CsType, isAbstract, showType, simpleName } from '../model/program';
import { unionAttributes } from '../model/unions';
import { type Place, SourceError } from '../read/syntax';
import { type Code, code, isIdentifier, mark, type Port, withImports } from './code';
import type { Entities } from './entities';
import { enumPort } from './enums';
import { RESERVED_NAMES } from './names';

/** These are written by the class's own formatter, which asks no resolver. */
const BYPASSING = /^System\.(Boolean|Char|S?Byte|U?Int(16|32|64)|Single|Double)$/;

export class Ports {
  private readonly looseFormatters: ReadonlyMap<string, readonly CsType[]>;
  private readonly expanding = new Set<string>();

  constructor(
    private readonly context: Context,
    private readonly entities: Entities,
  ) {
    this.looseFormatters = looseFormatters(context);
  }

  /** `place` is where the type is used, and `formatter` is that of the member. */
  of(type: CsType, place: Place, formatter?: CsType): Port {
    const port = (formatter && this.formatted(type, formatter, place)) ?? this.bare(type, place);
    const isAnnotated = this.context.settings.trustNullable && type.nullability !== 'oblivious';
    const canBeNull = port.zero === undefined && !library.isStruct(type) && !this.isMappedStruct(type);
    if (port.zero === 'null' || (type.nullability !== 'marked' && (!canBeNull || isAnnotated))) return port;
    return { ...port, descriptor: code`t.nullable(${port.descriptor})`, type: `${port.type} | null`, zero: 'null' };
  }

  /** The type where it cannot be null, such as a dictionary's key. */
  bare(type: CsType, place: Place): Port {
    const { declaration } = type;
    const special = this.special(type, place);
    if (special) return special;
    if (library.isTuple(type.id)) return this.tuple(type, place);
    if (!declaration) return this.fromRow(this.rowOf(type, place), type, place);
    if (declaration.kind === 'enum') return enumPort(type, false, this.context, this.entities);
    if (isAbstract(type) && unionAttributes(type, this.context).length === 0) {
      if (this.context.settings.typeless === undefined) {
        const reason = `${showType(type)} is abstract and no union, so the sources do not say how it is stored`;
        const cure = `Give it a [Union] for each case, add --typeless <assembly> if the resolver is typeless, or say what it is under "${simpleName(type)}" in the --map file`;
        throw new SourceError(place, `${reason}. ${cure}`);
      }
      return this.fromRow(library.TYPELESS, type, place);
    }
    const [name, descriptor] = [this.entities.refer(type), this.entities.refer(type, 'descriptor')];
    const port = { descriptor, type: name, form: 'class', source: type } as const;
    if (declaration.kind !== 'struct') return port;
    const isNerdbank = this.context.settings.library === 'nerdbank';
    return { ...port, descriptor: isNerdbank ? code`dotnet.struct(${descriptor})` : descriptor, zero: `new ${name}()` };
  }

  /** Whether a type of the sources is written by its members, and so needs a declaration. */
  isDeclared(type: CsType): boolean {
    const { context } = this;
    if (!type.declaration || (context.mapping.entryOf(type)?.kind ?? 'default') !== 'default') return false;
    if (type.declaration.kind === 'enum') return true;
    const attribute = formatterAttribute(type.declaration, context);
    if (attribute && context.mapping.entryOf(formatterIn(attribute, type, context))?.kind !== 'default') return false;
    return !this.looseFormatters.has(type.id) && !collectionOf(type, context);
  }

  /** The port of a type that a mapping, a formatter or a collection stands in for. */
  private special(type: CsType, place: Place): Port | undefined {
    const { context } = this;
    const entry = context.mapping.entryOf(type);
    if (entry && entry.kind !== 'default') return this.mapped(type, entry, type.args, place);
    const attribute = type.declaration && formatterAttribute(type.declaration, context);
    if (attribute) return this.formatted(type, formatterIn(attribute, type, context), attribute.site);
    const [loose, ...others] = this.looseFormatters.get(type.id) ?? [];
    if (loose && !BYPASSING.test(type.id)) {
      const given = context.mapping.entryOf(loose);
      if (given) return this.mapped(type, given, type.args, place);
      const [name, { site }] = [simpleName(loose), loose.declaration!];
      const cure = `Say what it writes under "${name}" in the --map file, or if no resolver has it, map it to "default"`;
      const more = others.length > 0 ? `. The same goes for ${others.map(simpleName).join(', ')}` : '';
      throw new SourceError(site, `${name} is a formatter of your own for ${showType(type)}. ${cure}${more}`);
    }
    const collection = type.declaration && collectionOf(type, context);
    return collection && this.expand(type, place, () => this.bare(collection, place));
  }

  /** Gives undefined if the formatter changes nothing. */
  private formatted(type: CsType, formatter: CsType, place: Place): Port | undefined {
    const [entry, name] = [this.context.mapping.entryOf(formatter), simpleName(formatter)];
    if (entry) return entry.kind === 'default' ? undefined : this.mapped(type, entry, [], place);
    const isOwn = formatter.declaration && !/^MessagePack\.(Formatters|Unity)/.test(formatter.id);
    const effect = isOwn ? undefined : effectOf(name);
    switch (effect?.kind) {
      case 'none':
        return undefined;
      case 'whole':
        return this.fromRow(effect.row, type, place);
      case 'items': {
        const item = this.fromRow(effect.row, type, place);
        return { descriptor: code`t.array(${item.descriptor})`, type: `${item.type}[]`, form: 'list', item };
      }
      case 'enumByName':
        return type.declaration ? enumPort(type, true, this.context, this.entities) : undefined;
      default:
        throw new SourceError(
          place,
          `${name} is a formatter of your own. Say what it writes under "${name}" in the --map file`,
        );
    }
  }

  private mapped(type: CsType, entry: Entry, args: readonly CsType[], place: Place): Port {
    if (entry.kind === 'import') return this.imported(entry, type, args, place);
    if (entry.kind !== 'storedAs') {
      const cure = 'Map it to the C# type that it is stored as, or to a descriptor of yours';
      throw new SourceError(place, `${showType(type)} is mapped to "${entry.kind}", but here it is data. ${cure}`);
    }
    const stored = this.context.program.resolve(entry.type);
    // A formatter for a type can store it as that very type, by way of the standard one.
    if (stored.id === type.id && !type.declaration) return this.fromRow(this.rowOf(stored, place), stored, place);
    const isNullable = stored.nullability === 'marked';
    const port = this.expand(type, place, () =>
      isNullable ? this.of(stored, entry.type.site) : this.bare(stored, entry.type.site),
    );
    // The formatter decides what C#'s default and its initializers become.
    return { descriptor: port.descriptor, type: port.type, zero: port.zero === 'null' ? 'null' : undefined };
  }

  private imported(entry: Imported, type: CsType, args: readonly CsType[], place: Place): Port {
    const value = (isType: boolean): Code => mark({ from: entry.from, name: entry.import, isType });
    const name = entry.type && mark({ from: entry.from, name: entry.type, isType: true });
    // The arrow lets that module import the generated one.
    if (args.length === 0)
      return { descriptor: `() => ${value(false)}`, type: name ?? code`Infer<typeof ${value(true)}>` };
    if (!name) {
      const cure = 'so its "import" is a function of their descriptors, and its entry needs a generic "type" too';
      throw new SourceError(place, `${showType(type)} has type arguments, ${cure}`);
    }
    const ports = args.map((arg) => this.of(arg, place));
    return {
      descriptor: `() => ${value(false)}(${listOf(ports, 'descriptor')})`,
      type: `${name}<${listOf(ports, 'type')}>`,
    };
  }

  /** Of a type from another package, only its entry can say that it is never null. */
  private isMappedStruct(type: CsType): boolean {
    const entry = type.candidates && this.context.mapping.entryOf(type);
    if (entry?.kind === 'storedAs') return library.isStruct(this.context.program.resolve(entry.type));
    return entry?.kind === 'import' && entry.struct === true;
  }

  private expand(type: CsType, place: Place, work: () => Port): Port {
    const name = showType(type);
    if (this.expanding.has(name)) {
      throw new SourceError(
        place,
        `${name} is stored as something that holds it. Import a descriptor for it in the --map file`,
      );
    }
    this.expanding.add(name);
    try {
      return work();
    } finally {
      this.expanding.delete(name);
    }
  }

  private rowOf(type: CsType, place: Place): library.LibraryType {
    const { native, dates, longAsNumber } = this.context.settings;
    const [item] = type.args;
    const row = type.candidates ? undefined : library.LIBRARY_TYPES.get(type.id);
    if (!row) {
      const name = simpleName(type);
      const cure = `Add a file that declares it, or say what it is under "${name}" in the --map file`;
      throw new SourceError(place, `cannot find a MessagePack form for the type ${name}. ${cure}`);
    }
    const nativeName = native?.find((name) => type.id === `System.${name}`);
    if (nativeName) return library.NATIVE_TYPES[nativeName];
    if (dates && type.id === 'System.DateTime') return library.DATE;
    if (longAsNumber && /^System\.U?Int64$/.test(type.id)) return library.SAFE_INTEGER;
    if (row === library.OBJECT) return this.objectRow();
    const isBuffer = library.BUFFERS.includes(type.id) && item?.id === 'System.Byte' && item.nullability !== 'marked';
    return isBuffer ? library.BYTES : row;
  }

  private objectRow(): library.LibraryType {
    return this.context.settings.typeless === undefined ? library.OBJECT : library.TYPELESS;
  }

  private fromRow(row: library.LibraryType, type: CsType, place: Place): Port {
    const argument = (index: string): Port => {
      const arg = type.args[Number(index)];
      if (!arg) return this.fromRow(this.objectRow(), type, place);
      return row.form === 'map' && index === '0' ? this.bare(arg, place) : this.of(arg, place);
    };
    const fill = (text: string, part: 'descriptor' | 'type' | 'zero'): Code =>
      withImports(text).replace(/\$(\d)(\[\])?/g, (_, index: string, brackets = '') => {
        const filled = argument(index)[part] ?? '';
        return brackets && filled.endsWith(' | null') ? `(${filled})[]` : `${filled}${brackets}`;
      });
    // A Lazy is its value, which may be null already.
    if (row.descriptor === '$0') return { ...argument('0'), zero: argument('0').zero === 'null' ? 'null' : undefined };
    const lacksZero = row.zero?.includes('$') && type.args.some((arg) => this.of(arg, place).zero === undefined);
    return {
      descriptor: fill(row.descriptor, 'descriptor'),
      type: fill(row.type, 'type'),
      zero: row.zero === undefined || lacksZero ? undefined : fill(row.zero, 'zero'),
      form: row.form,
      item: row.form === 'list' || row.form === 'set' ? argument('0') : undefined,
    };
  }

  private tuple(type: CsType, place: Place): Port {
    // An eighth argument is a tuple of the rest.
    const flat = ({ id, args }: CsType): readonly CsType[] =>
      id.endsWith('`8') ? [...args.slice(0, 7), ...flat(args[7]!)] : args;
    const items = flat(type).map((item) => this.of(item, place));
    const { labels = [] } = type;
    const hasLabels =
      labels.length > 0 && labels.every((label) => label && isIdentifier(label) && !RESERVED_NAMES.has(label));
    const types = items.map((item, index) => (hasLabels ? `${labels[index]}: ${item.type}` : item.type));
    const isStruct = library.isStruct(type);
    const descriptors = listOf(items, 'descriptor');
    return {
      descriptor:
        isStruct || items.length > 7 ? code`dotnet.valueTuple(${descriptors})` : code`t.tuple(${descriptors})`,
      type: `[${types.join(', ')}]`,
      zero: isStruct && items.every(({ zero }) => zero) ? `[${listOf(items, 'zero')}]` : undefined,
    };
  }
}

function listOf(ports: readonly Port[], part: 'descriptor' | 'type' | 'zero'): Code {
  return ports.map((port) => port[part]).join(', ');
}
