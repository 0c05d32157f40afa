// Writes classes, structs and unions.
import type { Context } from '../model/context';
import { camelCase, type Layout, layoutOf, reflectedName, type Slot } from '../model/layout';
import { formatterAttribute, formatterIn } from '../model/own-formatters';
import { type CsType, identityOf, isAbstract, simpleName } from '../model/program';
import { casesOf, unionAttributes } from '../model/unions';
import { SourceError } from '../read/syntax';
import { type Code, code, docComment, isIdentifier, literal, propertyKey, SOFT_BREAK } from './code';
import { docOf, type Entities, type Entity, EXPORT } from './entities';
import { portValue } from './initializers';
import type { Ports } from './ports';

export class Classes {
  private readonly layouts = new Map<string, Layout>();

  constructor(
    private readonly context: Context,
    private readonly entities: Entities,
    private readonly ports: Ports,
  ) {}

  declare(entity: Entity): Code {
    const doc = docComment(docOf(entity.type.declaration!, entity.type, this.context));
    return doc + (this.isAlias(entity.type) ? this.unionAlias(entity.type) : this.class(entity));
  }

  private class(entity: Entity): Code {
    const { context, entities } = this;
    const { type } = entity;
    const layout = layoutOf(type, context);
    const base = context.program.lineageOf(type).find((each) => each !== type && this.canExtend(type, each));
    entity.parent = base && entities.of(base);
    const inherited = base ? this.layoutOf(base).slots : [];
    const names = this.memberNames(type);
    const fields = layout.slots.flatMap((slot) => {
      const original = inherited.find(({ key }) => key === slot.key);
      if (original && (slot.member === original.member || !slot.initializer)) return [];
      return context.attempt(() => this.field(slot, names.get(slot.key)!, original !== undefined)) ?? [];
    });

    const options = [
      // With no member, nothing else says that the class is a map.
      layout.isMap && layout.slots.length === 0 && 'keyAsPropertyName: true',
      layout.keepsUnknown && 'keepUnknown: true',
      context.settings.typeless !== undefined &&
        type.args.length === 0 &&
        `typeName: ${literal(`${reflectedName(type, context)}, ${context.settings.typeless}`)}`,
    ].filter(Boolean);
    const decorators = [
      ...casesOf(type, context).map(({ tag, type: subclass, attribute }) => {
        if (!this.canExtend(subclass, type)) {
          throw new SourceError(
            attribute.site,
            `${simpleName(subclass)} does not store the members of its base as that does`,
          );
        }
        return code`@Union(${literal(tag)}, () => ${entities.refer(subclass)})\n`;
      }),
      isAbstract(type) ? '' : code`@MessagePackObject(${options.length > 0 ? `{ ${options.join(', ')} }` : ''})\n`,
    ];
    const head = `${isAbstract(type) ? 'abstract ' : ''}class ${entities.refer(type)}`;
    const body = fields.length > 0 ? `{\n${fields.join('')}}` : '{}';
    return `${decorators.join('')}${EXPORT}${head}${base ? ` extends ${entities.refer(base)}` : ''} ${body}\n`;
  }

  private field(slot: Slot, name: string, isOverride: boolean): Code {
    const { context, entities } = this;
    const { member, owner, initializer } = slot;
    const attribute = formatterAttribute(slot, context);
    const port = this.ports.of(slot.type, member.site, attribute && formatterIn(attribute, owner, context));
    const ported = initializer ? portValue(initializer, port, owner, context, entities) : port.zero;
    // Without its initial value, a member that cannot be null is required, which is better than a wrong value.
    const value = ported ?? (port.zero === 'null' ? 'null' : undefined);
    const isLost = initializer && ported === undefined && !/^(null|default)\b/.test(initializer.text);
    const note = isLost ? [`In C#, it starts as \`${initializer.text}\`.`] : [];
    const doc = docComment(docOf({ ...member, doc: [...member.doc, ...note] }, owner, context), '  ');

    const isPlainClass = port.form === 'class' && port.zero !== 'null';
    const type = isPlainClass ? entities.refer(port.source!, 'field') : port.type;
    const isInferred = /^(number|bigint|string|boolean)$/.test(type) || (isPlainClass && value !== undefined);
    const rest = value === undefined ? `!: ${type}` : `${isInferred ? '' : `: ${type}`} = ${value}`;
    const key = code`@Key(${literal(slot.key)}, ${port.descriptor})`;
    return `${doc}  ${key}${SOFT_BREAK}${isOverride ? 'override ' : ''}${name}${rest};\n`;
  }

  /** By key. Those of the base classes are named first, so that they are the same in each subclass. */
  private memberNames(type: CsType): Map<Slot['key'], string> {
    const lineage = this.context.program.lineageOf(type);
    const base = lineage.find((each) => each !== type && this.canExtend(type, each));
    const names = base ? this.memberNames(base) : new Map<Slot['key'], string>();
    for (const { key, member, owner } of this.layoutOf(type).slots.filter((slot) => !names.has(slot.key))) {
      const own = member.name.split('.').at(-1)!;
      const style = this.context.settings.keepNames ? String : camelCase;
      const isFree = (name: string): boolean =>
        isIdentifier(name) && !(name in Object.prototype) && name !== 'toJSON' && ![...names.values()].includes(name);
      let name =
        [style(own), style(`${simpleName(owner)}${own[0]!.toUpperCase()}${own.slice(1)}`)].find(isFree) ?? 'member';
      while (!isFree(name)) name += '_';
      names.set(key, name);
    }
    return names;
  }

  private unionAlias(type: CsType): Code {
    const name = this.entities.refer(type);
    const cases = casesOf(type, this.context).flatMap(({ tag, type: subtype, attribute }) => {
      const port = this.context.attempt(() => this.ports.bare(subtype, attribute.site));
      const descriptor = port?.form === 'class' ? this.entities.refer(subtype, 'descriptor') : port?.descriptor;
      return port ? { line: `  ${propertyKey(tag)}: ${descriptor},\n`, type: port.type } : [];
    });
    const types = [...new Set(cases.map((each) => each.type))];
    const alias = types.length > 4 ? types.map((each) => `\n  | ${each}`).join('') : ` ${types.join(' | ')}`;
    const descriptor = code`Descriptor<${name}> = t.union({\n${cases.map(({ line }) => line).join('')}})`;
    return `${EXPORT}type ${name} =${alias};\n${EXPORT}const ${name}: ${descriptor};\n`;
  }

  /** A union is a list of types where its cases cannot all be its subclasses. */
  private isAlias(type: CsType): boolean {
    if (!isAbstract(type) || unionAttributes(type, this.context).length === 0) return false;
    if (type.declaration!.kind === 'interface') return true;
    return !casesOf(type, this.context).every((each) => this.fits(each.type, type) && !this.isAlias(each.type));
  }

  private canExtend(type: CsType, base: CsType): boolean {
    return this.fits(type, base) && !this.isAlias(base);
  }

  /** A subclass here writes the members of its base first, and C# does not always. */
  private fits(type: CsType, base: CsType): boolean {
    const ancestors = this.context.program.lineageOf(type).slice(1).map(identityOf);
    if (!ancestors.includes(identityOf(base)) || !this.ports.isDeclared(type) || !this.ports.isDeclared(base))
      return false;
    try {
      const [own, inherited] = [this.layoutOf(type), this.layoutOf(base)];
      if (inherited.slots.length === 0) return own.isMap || !inherited.isMap || isAbstract(base);
      return inherited.slots.every((slot, index) => {
        const same = own.isMap ? own.slots[index] : own.slots.find(({ key }) => key === slot.key);
        const isSameFormatter =
          same && formatterAttribute(same, this.context) === formatterAttribute(slot, this.context);
        return isSameFormatter && same.key === slot.key && identityOf(same.type) === identityOf(slot.type);
      });
    } catch (error) {
      // If that class is needed, declaring it reports the error.
      if (error instanceof SourceError) return false;
      throw error;
    }
  }

  /** Without remarks, since a base that is only looked at may never be written. */
  private layoutOf(type: CsType): Layout {
    const identity = identityOf(type);
    if (!this.layouts.has(identity))
      this.layouts.set(identity, layoutOf(type, { ...this.context, warn() {}, fail() {} }));
    return this.layouts.get(identity)!;
  }
}
