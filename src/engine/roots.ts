import { located } from '../../core/error-path';
import { UNTYPED } from '../../core/model/descriptors';
import { resolveType, withoutNil } from '../../core/model/resolve-type';
import type { Type, TypeRef } from '../../core/model/types';
import { classOf, isArray, isBytes, isExactly, isObject, isPlainObject } from '../../core/values';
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

/** Each may refuse what it is shown. */
export interface RootChecks {
  /** Sees each type that has been linked as a root. */
  readonly checkRoot?: ((plan: Plan, linker: Linker) => void) | undefined;
  /** Sees the first value of each class that is written with no type. */
  readonly checkUntyped?: ((value: object, linker: Linker) => void) | undefined;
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
    private readonly checks: RootChecks,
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
      this.checks.checkRoot?.(plan, this.linker);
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
    if (isStandard(root.plan)) this.checks.checkUntyped?.(value, this.linker);
    // The typeless resolver takes instances too, to add their names.
    if (!isPlainData) root = isStandard(root.plan) ? this.ofType(target) : { ...root, name: classOf(value)!.name };
    this.byClass.set(target, root);
    return root;
  }
}
