import { located } from '../../core/error-path';
import { ContractError } from '../../core/errors';
import { lineageOf } from '../../core/model/declarations';
import { UNTYPED } from '../../core/model/descriptors';
import { resolveType, withoutNil } from '../../core/model/resolve-type';
import type { Type, TypeRef } from '../../core/model/types';
import { attempt, className, classOf, isArray, isBytes, isExactly, isObject, isPlainObject } from '../../core/values';
import { Extension } from '../../core/wire/extension';
import { isStandard, type Plan } from '../../formatters/plan';
import type { Linker } from './linker';

/** A type, ready to be the root of a message. */
export interface Root {
  readonly type: Type;
  readonly plan: Plan;
  /** Starts the paths in errors. */
  readonly name: string;
  /** How many classes had validation rules when this type was found to reach none of them. */
  ruleFreeAt?: number;
}

/** Finds the root for a call. The last answer is kept at hand, since calls tend to keep to one type. */
export class Roots {
  private readonly byReference = new WeakMap<object, Root>();
  private readonly byClass = new WeakMap<object, Root>();
  private lastReference: unknown = this;
  private lastRoot: Root | undefined = undefined;
  private lastClass: unknown = this;
  private lastClassRoot: Root | undefined = undefined;

  constructor(
    private readonly linker: Linker,
    private readonly check?: (plan: Plan, linker: Linker) => void,
  ) {}

  /** @throws ContractError for a mistake in the type or in one that it holds. */
  ofType(reference: TypeRef = UNTYPED): Root {
    if (reference !== this.lastReference) {
      this.lastRoot = this.byReference.get(reference) ?? this.link(reference);
      this.lastReference = reference;
    }
    return this.lastRoot!;
  }

  /** With no type given, an instance is written as its class. */
  ofValue(value: unknown): Root {
    const target: unknown = (value as object | null | undefined)?.constructor;
    if (target === this.lastClass) return this.lastClassRoot!;
    if (!isObject(value) || typeof target !== 'function') return this.ofType();
    const root = this.byClass.get(target) ?? (classOf(value) === target ? this.linkClass(value, target) : undefined);
    if (!root) return this.ofType();
    this.lastClass = target;
    return (this.lastClassRoot = root);
  }

  private link(reference: TypeRef): Root {
    let name = '$';
    try {
      const type = resolveType(reference);
      const inner = withoutNil(type);
      if (inner.kind === 'class') name = inner.class.name || name;
      const plan = this.linker.getFormatter(type.kind === 'any' ? UNTYPED : type);
      this.check?.(plan, this.linker);
      const root = { type, plan, name, ruleFreeAt: 0 };
      this.byReference.set(reference, root);
      return root;
    } catch (error) {
      throw located(error, name);
    }
  }

  private linkClass(value: object, target: TypeRef): Root {
    let root = this.ofType();
    const isPlainData =
      isPlainObject(value) ||
      isArray(value) ||
      isBytes(value) ||
      value instanceof Extension ||
      [Date, Map, Set].some((builtin) => isExactly<object>(value, builtin));
    const union =
      this.linker.options.strict &&
      isStandard(root.plan) &&
      lineageOf(classOf(value)!).find((base) => attempt(() => this.linker.getFormatter(base).union));
    if (union && union !== target) {
      const reason = `is a case of ${union.name}, and with no type is written without its tag. Give the type: ${union.name}, or its own class`;
      throw new ContractError(reason, { path: className(value) });
    }
    // The typeless resolver takes instances too, to add their names.
    if (!isPlainData) root = isStandard(root.plan) ? this.ofType(target) : { ...root, name: classOf(value)!.name };
    this.byClass.set(target, root);
    return root;
  }
}
