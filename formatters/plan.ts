// A plan is a formatter that also says what it does. Generated code, validation, references, schemas, JSON and
// partial reads ask it, so that none of them has to work that out from the type.
import type { Formatter, ResolverContext } from '../core/model/formatter';
import type { Literal, Type, TypeRef, UnionTag } from '../core/model/types';
import type { MessagePackReader } from '../core/wire/reader';
import type { Admit } from './object/admission';
import type { Layout } from './object/layout-types';
import type { SubjectOf } from './subject';

export type PlanKind =
  /** The standard form of that kind of type. */
  | Exclude<Type['kind'], 'class' | 'custom' | 'schema'>
  | 'enumByName'
  | 'surrogate'
  | 'extension'
  | 'ignored'
  /** A formatter that we cannot see into. */
  | 'opaque'
  /** The plan of a type that holds itself, until that type is linked. */
  | 'unlinked';

/** The values that generated code may handle itself. */
export type Inline =
  | 'boolean'
  | 'string'
  | 'number'
  | 'float32'
  | 'float64'
  | 'date'
  | 'plain'
  /** The integers in this range. */
  | { readonly min: number; readonly max: number }
  /** These values, each with what is stored for it. */
  | { readonly choices: readonly (readonly [value: Literal, stored: Literal])[] }
  /** What one of these plans handles: the second an array, and the first all else. */
  | { readonly one: Plan; readonly many: Plan };

export type Facts = Partial<Omit<Plan, keyof Formatter | 'wrappedIn'>> & { readonly kind: PlanKind };

/** Its two functions do not use `this`, count their own depth, and handle exactly one value each. */
export class Plan<V = unknown> implements Formatter<V> {
  readonly serialize: Formatter<V>['serialize'];
  readonly deserialize: Formatter<V>['deserialize'];
  readonly kind: PlanKind = 'opaque';
  /** The type that a serializer linked it for. */
  readonly type: Type | undefined;
  /** The plans of a collection's items, a nullable's value, a union's cases or a class's members. */
  readonly children: readonly Plan[] = [];
  readonly inline: Inline | undefined;
  /** In this direction a wrapper does more than the other facts say, so code that goes by them must call it. */
  readonly wrapsWriting: boolean = false;
  readonly wrapsReading: boolean = false;
  /** Of a wrapper: the values that it would only hand to the plan inside it. */
  readonly passes: { readonly to: Plan; test(value: unknown): boolean } | undefined;
  /** Of a nullable: it refuses whichever of null and undefined it does not read. */
  readonly writesOneNil: boolean = false;
  /** What a value comes back as, if this plan rounds it. */
  readonly round: ((value: unknown) => unknown) | undefined;
  /** With `preserveReferences`, each value takes a number by which later ones can refer to it. */
  readonly takesId: boolean = false;
  /** The same plan, for a value that has taken its number already. */
  readonly withoutId: Plan | undefined;
  /** Reading may give values that `children` do not describe, as when the user's code makes them. */
  readonly mayGiveAnything: boolean = false;
  /** Its formatter need not handle exactly one value. */
  readonly isUnchecked: boolean = false;
  /** Of a class. */
  readonly layout: Layout | undefined;
  /** Of a class: what all of its writers ask before they write an instance. */
  readonly admit: Admit | undefined;
  /** Of a class that can have generated code. */
  readonly subject: SubjectOf | undefined;
  /** Of a union. */
  readonly union: UnionLayout | undefined;
  /** Of a surrogate. It is a function, since `() => Class` may not be called before first use. */
  readonly storedAs: (() => Type) | undefined;
  /** Of an extension. */
  readonly extensionCode: number | undefined;
  /** A user's copy of a plan lacks this, so one with a replaced method is never taken for the original. */
  readonly #isGenuine = true;

  constructor(formatter: Formatter<V>, facts: Facts) {
    Object.assign(this, facts);
    this.serialize = formatter.serialize;
    this.deserialize = formatter.deserialize;
  }

  static is(formatter: object): formatter is Plan {
    return #isGenuine in Object(formatter) && (formatter as Plan).#isGenuine;
  }

  /** The same stored form, by functions that do more. Generated code must therefore call them. */
  wrappedIn(formatter: Partial<Formatter<V>>, facts?: Partial<Facts>): Plan<V> {
    const wrapped = {
      ...(formatter.serialize && { wrapsWriting: true, passes: undefined }),
      ...(formatter.deserialize && { wrapsReading: true }),
    };
    return new Plan({ ...this, ...formatter }, { ...this, inline: undefined, ...wrapped, ...facts });
  }
}

export interface UnionLayout {
  /** What holds the tag and the value, if the tag is beside the value. */
  readonly envelope?: 'array' | 'map';
  /** The tag of a concrete base is null. A subclass can add itself at any time. */
  cases(): readonly (readonly [tag: UnionTag | null, type: Type])[];
  /** Reads up to the value, and gives the plan of its case. Gives undefined for anything but a known tag. */
  enterCase(reader: MessagePackReader): Plan | undefined;
}

/** The plan of one of our own `t.custom` types. Stored schemas know it by its descriptor's name. */
export function scalar<V>(formatter: Formatter<V>, takesId = false): Plan<V> {
  return new Plan(formatter, { kind: 'opaque', takesId });
}

/** `planOf` for a context that is known to be the linker, whose formatters are all plans. */
export function linkedPlan(type: TypeRef, linker: ResolverContext): Plan {
  return linker.getFormatter(type) as Plan;
}

/** True for the plans that handle nil themselves, and leave all else to their one child. */
export function isNullable({ kind }: Plan): boolean {
  return kind === 'nullable' || kind === 'optional';
}

export function nonNilPlan(plan: Plan): Plan {
  return isNullable(plan) ? nonNilPlan(plan.children[0]!) : plan;
}

/** True if `many` always writes an array, and `one` never does. */
export function areToldApart({ layout, inline }: Plan, many: Plan): boolean {
  // With references, an array may be written as an ext.
  if (many.kind !== 'array' || many.withoutId) return false;
  if (layout) return layout.contract.isMap && !layout.contract.isViewOfArray;
  return typeof inline === 'string' && inline !== 'plain';
}

/** True for a plan that decides for itself what its value becomes, nil included. */
export function isCustom({ kind }: Plan): boolean {
  return kind === 'opaque' || kind === 'surrogate';
}

/** False where the chain has given a type another form than its descriptor's. */
export function isStandard(plan: Plan): boolean {
  return (
    !isCustom(plan) &&
    !['object', 'union', 'variant', 'either', 'enumByName', 'typeless', 'extension', 'ignored'].includes(plan.kind)
  );
}

/** The plan and all inside it, each once. The children of one that `isEntered` refuses are left out. */
export function plansIn(root: Plan, isEntered: (plan: Plan) => boolean = () => true): Plan[] {
  const plans = new Set([root]);
  for (const plan of plans) if (isEntered(plan)) for (const child of plan.children) plans.add(child);
  return [...plans];
}
