// How each property of an undecorated class is stored, by its initializer and its class-transformer decorators.
import { blaming } from '../../core/model/contract';
import { declarationsOf } from '../../core/model/declarations';
import { t, UNDECLARED } from '../../core/model/descriptors';
import { decoratedFields, freshInstance, inheritedProperty } from '../../core/model/discovery';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import { designType, inDeclaredCollection, isTypedByData, transformerElement } from '../../core/model/hints';
import { applyNamingPolicy } from '../../core/model/naming';
import {
  type Direction,
  excludesAll,
  exposedMembers,
  exposedName,
  hiddenMembers,
  type Transform,
  transformOf,
  typeMetadata,
} from '../../core/model/transformer';
import type { Class, TypeRef } from '../../core/model/types';
import { className, classOf, isArray, isBytes, isObject, isPlainObject, scalarClassOf } from '../../core/values';
import { guarded } from '../guard';
import { equalsDefault, steadyDefault } from '../object/omit-defaults';
import { overrideOf } from '../plain-data/any';
import { own, shapeOf } from '../traits';
import { readLosslessly } from './lossless-conversions';
import { convertingTransform, transformedFormatter } from './transformed';

export interface Property {
  readonly name: string;
  readonly key: string;
  readonly formatter: Formatter;
  readonly transform: Transform | undefined;
  /** Where `@Type` picks the class by the data: the property as it is in this object. */
  readonly within?: (object: object, newObject: object) => Property;
}

/** Gives the element type of a member whose `@Type` has a discriminator. */
export type Discriminate = (target: Class, name: string) => TypeRef | undefined;

/** Names in the data are not ours to choose, so only so many of them are remembered. */
const MOST_REMEMBERED = 256;

/** The properties of one class in one direction. They are found as instances and data show them. */
export class Properties {
  readonly exposed: readonly string[];
  readonly initial: Record<string, unknown>;
  /** For `omitDefaults`. */
  private readonly defaults = new Map<string, unknown>();
  private readonly hidden: ReadonlySet<string>;
  private readonly remembered = new Map<string, Property | undefined>();

  constructor(
    private readonly target: Class,
    private readonly direction: Direction,
    private readonly resolver: ResolverContext,
    private readonly discriminate: Discriminate,
  ) {
    this.hidden = hiddenMembers(target, direction);
    this.exposed = exposedMembers(target, direction).filter((name) => !this.hidden.has(name));
    this.initial = freshInstance(target) ?? {};
    const again = resolver.options.omitDefaults ? freshInstance(target) : undefined;
    for (const [name, value] of Object.entries(again ?? {})) {
      this.defaults.set(name, steadyDefault(this.initial[name], value, resolver.options));
    }
  }

  /** The fields that a new instance or a decorator shows. */
  get known(): string[] {
    return [...Object.keys(this.initial), ...this.exposed, ...decoratedFields(this.target)];
  }

  /** True when `omitDefaults` is on, and a new instance has this value. */
  isDefault(name: string, value: unknown): boolean {
    return this.defaults.has(name) && equalsDefault(value, this.defaults.get(name));
  }

  /** Undefined for a property that is left out on purpose. */
  named(name: string): Property | undefined {
    const known = this.remembered.get(name);
    if (known || this.remembered.has(name)) return known;
    const isHidden = this.hidden.has(name) || (excludesAll(this.target) && !this.exposed.includes(name));
    const property = isHidden ? undefined : blaming(this.target, name, () => this.describe(name));
    if (this.remembered.size < MOST_REMEMBERED && name.length < MOST_REMEMBERED) this.remembered.set(name, property);
    return property;
  }

  /** True for a name that the class hides, computes, has a setter for, or gives a type or a transform. */
  isDeclared(name: string): boolean {
    const { target } = this;
    return (
      this.hidden.has(name) ||
      exposedMembers(target, 'write').includes(name) ||
      (!(name in Object.prototype) && inheritedProperty(target.prototype as object, name)?.set !== undefined) ||
      (typeMetadata(target, name) ?? transformOf(target, name, 'read')) !== undefined
    );
  }

  keyOf(name: string): string {
    return exposedName(this.target, name) ?? this.plainKeyOf(name);
  }

  /** The key of a property if `@Expose` did not rename it. */
  plainKeyOf(name: string): string {
    return applyNamingPolicy(this.resolver.options.namingPolicy, name);
  }

  /** False for a method, a getter with no setter, and all that every object inherits. */
  isAssignable(name: string): boolean {
    const inherited = inheritedProperty(this.target.prototype as object, name);
    if (name in Object.prototype || typeof this.initial[name] === 'function') return false;
    return (
      !inherited ||
      inherited.set !== undefined ||
      (inherited.writable === true && typeof inherited.value !== 'function')
    );
  }

  private describe(name: string): Property {
    const { target, resolver } = this;
    const key = this.keyOf(name);
    const declared = declarationsOf(target).findLast(({ memberFormatters }) => memberFormatters.has(name));
    if (declared)
      return { name, key, formatter: guarded(declared.memberFormatters.get(name)!, name), transform: undefined };
    if (!isTypedByData(target, name)) {
      return this.holding(name, this.discriminate(target, name) ?? transformerElement(target, name));
    }
    const within = (object: object, newObject: object): Property =>
      this.holding(name, transformerElement(target, name, { object, newObject, property: name }));
    return { name, key, formatter: untypedProperty(resolver), transform: undefined, within };
  }

  /** The property, given what its `@Type` names. */
  private holding(name: string, element: TypeRef | undefined): Property {
    const { target, direction, resolver } = this;
    const key = this.keyOf(name);
    const inCollection = (item: TypeRef | undefined): TypeRef | undefined =>
      item && inDeclaredCollection(item, target, name, this.initial[name]);
    if (!transformOf(target, name, 'write') && !transformOf(target, name, 'read')) {
      const type =
        inCollection(readLosslessly(element, resolver) ?? element) ??
        designType(target, name) ??
        this.typeByInitializer(this.initial[name]);
      return {
        name,
        key,
        formatter: type ? resolver.getFormatter(type) : untypedProperty(resolver),
        transform: undefined,
      };
    }
    const transform = convertingTransform(transformOf(target, name, direction), element, direction);
    return { name, key, formatter: transformedFormatter(element, inCollection(element), resolver), transform };
  }

  /** An initializer tells the type of a property whose values could not be stored without one. */
  private typeByInitializer(initial: unknown): TypeRef | undefined {
    const { resolver } = this;
    const builtin = scalarClassOf(initial) as Class | undefined;
    if (!builtin || isArray(initial) || isPlainObject(initial) || typeof initial === 'function') return undefined;
    // A Buffer would come back as a bare Uint8Array.
    if (isBytes(initial) && className(initial) === 'Buffer') return classOf(initial);
    const isPlain = typeof initial !== 'bigint' && (!isObject(initial) || isBytes(initial) || builtin === Date);
    if (isPlain) return overrideOf(builtin, resolver) ? builtin : undefined;
    return shapeOf(resolver.getFormatter(t.any)).kind === 'typeless' ? undefined : builtin;
  }
}

/** Plain data, or under the typeless resolver anything. */
function untypedProperty(resolver: ResolverContext): Formatter {
  const any = resolver.getFormatter(t.any);
  const { kind } = shapeOf(any);
  if (kind !== 'typeless') return kind === 'standard' ? resolver.getFormatter(UNDECLARED) : any;
  return own({
    serialize(writer, value, context) {
      // As in .NET, where such a member is an int and not a boxed one.
      if (typeof value === 'number' && Object.is(value | 0, value)) writer.writeInteger(value);
      else any.serialize(writer, value, context);
    },
    deserialize: (reader, context) => any.deserialize(reader, context),
  });
}
