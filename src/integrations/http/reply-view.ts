// What a reply shows of a value: what `JSON.stringify` would see, except that instances keep their classes.
import { declarationsOf } from '../../../core/model/declarations';
import type { Hints } from '../../../core/model/hints';
import type { Class } from '../../../core/model/types';
import { attempt, classOf, entryOf, isArray, isExactly, isObject, isPlainObject, setOwn } from '../../../core/values';
import { isSameData } from '../../../formatters/object/same-data';
import { extendsBuiltIn, usesPrivateState } from '../../../formatters/object/unseen-state';
import { isStandard } from '../../../formatters/plan';
import { hintsFor } from '../../../resolvers/transformer-hints';
import { DateTime, DateTimeOffset } from '../../interop/dotnet/date-time';
import type { MessagePackSerializer } from '../../serializer/serializer';
import { Shaping } from './shaping';

interface ClassFacts {
  /** It has decorators, right or wrong, or the resolver takes it without. */
  readonly isKnown: boolean;
  /** Keys, a formatter or a built-in type say how it is written, so its `toJSON` is not asked. */
  readonly hasOwnForm: boolean;
  /** No resolver takes it, and its properties are all there is to it. */
  readonly isBare: boolean;
  readonly shaping?: Shaping;
}

const CONTAINER: ClassFacts = { isKnown: false, hasOwnForm: false, isBare: false };
const SCALAR: ClassFacts = { ...CONTAINER, hasOwnForm: true };

const views = new WeakMap<MessagePackSerializer, ReplyView>();

export class ReplyView {
  private readonly facts = new WeakMap<Class, ClassFacts>();
  private readonly writable = new WeakSet<Class>();
  private readonly hints: Hints;

  private constructor(private readonly serializer: MessagePackSerializer) {
    this.hints = hintsFor(serializer.options);
  }

  static of(serializer: MessagePackSerializer): ReplyView {
    return entryOf(views, serializer, () => new ReplyView(serializer));
  }

  /** Whether the value shows, however deep, an instance whose hidden members `JSON.stringify` would send. */
  holdsKnownInstance(value: unknown, key = '', seen = new Set<object>()): boolean {
    if (!isWalked(value) || seen.has(value)) return false;
    seen.add(value);
    if (this.factsOf(value).isKnown) return true;
    const shown = this.shallow(value, key);
    if (!isObject(shown)) return false;
    const { isKnown, hasOwnForm } = this.factsOf(shown);
    if (isKnown || hasOwnForm) return isKnown;
    return someChild(shown, (child, name) => this.holdsKnownInstance(child, name, seen));
  }

  /** What the value's `toJSON` gives, or the value itself. */
  shallow(value: unknown, key = ''): unknown {
    if (!this.hasToJson(value)) return value;
    const result = value.toJSON(key);
    if (!isObject(result)) return result;
    const isList = Array.isArray(result);
    if (!isList && result !== value && !isPlainObject(result) && !this.factsOf(result).isBare) return result;
    const data = isList ? result : propertiesOf(result);
    return this.factsOf(value).shaping?.applyTo(data, value) ?? data;
  }

  /**
   * What a contractless instance shows where its class is declared. Its reader expects that class, so it stays as it is,
   * unless its `toJSON` drops or changes a property, or the class cannot be written.
   */
  asDeclared(value: unknown): unknown {
    if (!this.hasToJson(value)) return this.deep(value);
    const { shaping } = this.factsOf(value);
    const result = value.toJSON('');
    const hasProperties = isObject(result) && !Array.isArray(result) && !isExactly(result, Date);
    const hides =
      !shaping ||
      (hasProperties &&
        Object.entries(value).some(
          ([name, held]) => !shaping.isHidden(name) && !(name in result && spells(Reflect.get(result, name), held)),
        ));
    return hides || !this.isWritable(value) ? this.deep(value) : value;
  }

  /** Other libraries' classes, such as Decimal, pass for contractless ones until an instance is written. */
  private isWritable(instance: object): boolean {
    const target = classOf(instance)!;
    const isPossible = (): boolean =>
      !usesPrivateState(target) && attempt(() => this.serializer.serialize(instance, target)) !== undefined;
    if (!this.writable.has(target) && isPossible()) this.writable.add(target);
    return this.writable.has(target);
  }

  /** A copy in which each `toJSON` has been followed and each wrapper is plain, or the value itself if it has neither. */
  deep(value: unknown): unknown {
    return this.differs(value) ? this.copy(value, '', new Map()) : value;
  }

  /** False if `deep` would give the value itself. */
  differs(value: unknown, seen?: Set<object>): boolean {
    if (!isWalked(value) || seen?.has(value)) return false;
    if (this.hasToJson(value) || this.isWrapper(value)) return true;
    if (this.factsOf(value) !== CONTAINER) return false;
    const all = (seen ?? new Set<object>()).add(value);
    return someChild(value, (child) => this.differs(child, all));
  }

  /** `copies` keeps shared values shared, and ends cycles. */
  private copy(value: unknown, key: string, copies: Map<object, unknown>): unknown {
    if (!isWalked(value)) return value;
    if (copies.has(value)) return copies.get(value);
    const remember = <T>(copy: T): T => (copies.set(value, copy), copy);
    const shown = !Array.isArray(value) && this.isWrapper(value) ? propertiesOf(value) : this.shallow(value, key);
    if (!isObject(shown) || this.factsOf(shown) !== CONTAINER) return remember(shown);
    if (Array.isArray(shown)) {
      const items = remember<unknown[]>([]);
      for (const [index, item] of shown.entries()) items.push(this.copy(item, String(index), copies));
      return items;
    }
    if (isExactly(shown, Set)) {
      const set = remember(new Set());
      for (const item of shown) set.add(this.copy(item, '', copies));
      return set;
    }
    if (isExactly(shown, Map)) {
      const map = remember(new Map());
      for (const [name, item] of shown) map.set(this.copy(name, '', copies), this.copy(item, '', copies));
      return map;
    }
    const object = remember<Record<string, unknown>>({});
    for (const [name, item] of Object.entries(shown)) {
      const copy = this.copy(item, name, copies);
      // A `toJSON` that gives undefined takes its property away.
      if (copy !== undefined || item === undefined) setOwn(object, name, copy);
    }
    return object;
  }

  hasToJson(value: unknown): value is { toJSON(key: string): unknown } {
    return isWalked(value) && typeof Reflect.get(value, 'toJSON') === 'function' && !this.factsOf(value).hasOwnForm;
  }

  /** An envelope or a page, whose class has no decorator. With class-transformer's, it needs the contractless resolver. */
  private isWrapper(value: object): boolean {
    const facts = this.factsOf(value);
    if (Array.isArray(value)) return facts === CONTAINER && !isArray(value) && this.holdsKnownInstance(value);
    if (!facts.isBare || this.hasToJson(value)) return false;
    if (this.hints.exposed(classOf(value)!, 'write').length > 0 || facts.shaping!.affects(value)) return false;
    return this.holdsKnownInstance(value);
  }

  private factsOf(value: object): ClassFacts {
    if (isPlainObject(value)) return CONTAINER;
    const target = classOf(value) ?? Object;
    const known = this.facts.get(target);
    if (known) return known;
    if (ArrayBuffer.isView(value) || isExactly(value, Date)) return SCALAR;
    if (isExactly(value, Map) || isExactly(value, Set)) return CONTAINER;
    return entryOf(this.facts, target, () => this.study(target, Array.isArray(value)));
  }

  private study(target: Class, extendsArray: boolean): ClassFacts {
    const plan = attempt(() => this.serializer.engine.linker.getFormatter(target));
    const declarations = declarationsOf(target);
    const isKnown = declarations.length > 0 || (plan !== undefined && !isStandard(plan));
    if (extendsArray && !isKnown) return CONTAINER;
    // A class whose keys have a mistake must throw, and not fall back on its `toJSON`.
    const hasKeys = declarations.some(({ options, members }) => options ?? members.length > 0);
    return {
      isKnown,
      hasOwnForm: this.isNamed(target) || (plan ? !plan.layout?.open && target !== Object : hasKeys),
      isBare: !plan && !isKnown && !extendsBuiltIn(target) && !usesPrivateState(target),
      shaping: new Shaping(target, this.hints),
    };
  }

  /** Typeless data names these classes, so its reader expects their instances. */
  private isNamed(target: Class): boolean {
    const { options, engine } = this.serializer;
    const named: unknown[] = [...Object.values(options.knownTypes), ...Object.values(options.typeIds)];
    if (engine.roots.ofType().plan.kind === 'typeless') named.push(DateTime, DateTimeOffset);
    return named.includes(target);
  }
}

/** `JSON.stringify` asks a function for its `toJSON` too. */
function isWalked(value: unknown): value is object {
  return isObject(value) || (typeof value === 'function' && 'toJSON' in value);
}

function someChild(value: object, test: (child: unknown, key: string) => boolean): boolean {
  if (Array.isArray(value)) return value.some((item, index) => isWalked(item) && test(item, String(index)));
  const isCollection = value instanceof Map || value instanceof Set || isExactly(value, Map) || isExactly(value, Set);
  if (isCollection && [...(value as Iterable<unknown>)].some((entry) => test(entry, ''))) return true;
  return Object.keys(value).some((name) => test(Reflect.get(value, name), name));
}

/** The properties that JSON keeps. */
function propertiesOf(value: object): Record<string, unknown> {
  const isData = (item: unknown): boolean =>
    isWalked(item) || !['undefined', 'function', 'symbol'].includes(typeof item);
  return Object.fromEntries(Object.entries(value).filter(([, item]) => isData(item)));
}

/** Whether a `toJSON` gave the value itself, or just the form that JSON needs for it. */
function spells(shown: unknown, held: unknown): boolean {
  if (typeof held === 'bigint') return shown === held || shown === String(held) || shown === Number(held);
  if (isExactly(held, Date) && (shown === held.toJSON() || shown === held.getTime())) return true;
  return isSameData(shown, held) || (isExactly(held, Set) && isSameData(shown, [...held]));
}
