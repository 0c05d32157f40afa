// What to check in the objects of each class, and which types need no visit at all.
import type { ValidatorOptions } from 'class-validator';
import { contractOf, hasBuildingCode, hasContract } from '../../core/model/contract';
import type { Member } from '../../core/model/contract-types';
import { declarationsOf, lineageOf, ownDeclaration } from '../../core/model/declarations';
import { hiddenMembers, type Hints } from '../../core/model/hints';
import type { ResolvedOptions } from '../../core/model/options';
import { innerTypes } from '../../core/model/resolve-type';
import { hasRules, type Metadata, type RuleStore, validatedMembers } from '../../core/model/rule-store';
import type { Class, Type } from '../../core/model/types';
import { attempt, classOf, collectionKind, isPlainObject } from '../../core/values';
import type { Layout, Slot } from '../../formatters/object/layout-types';
import { getMember, initialInstance } from '../../formatters/object/member-values';
import { objectsIn } from '../../formatters/object/same-data';
import { heldBehind, privateGetters } from '../../formatters/object/unseen-state';
import { type Plan, plansIn } from '../../formatters/plan';
import { HotChecker } from './generate';
import { compileChecks, type Property } from './rules';

export interface ClassRules {
  readonly className: string;
  readonly properties: readonly Property[];
  readonly checker: HotChecker;
  /** What an object holds besides `properties`. `fields` are its own properties that are not `known`. */
  readonly contents: 'items' | 'entries' | 'fields' | undefined;
  readonly known: ReadonlySet<string>;
  /** True when `fields` are removed or refused. Data cannot add any to a class with a contract. */
  readonly isWhitelisted: boolean;
  /** False if the items or fields may be other than their plan describes. */
  readonly isPredictable: boolean;
  /** True when the walk ends at these objects. */
  readonly isLeaf: boolean;
  /** The first property with a rule that is declared async. */
  readonly asyncProperty: string | undefined;
  /** The store's lists for the class and its bases, and how many rules they held. */
  readonly lists: readonly Metadata[][];
  readonly ruleCount: number;
}

/** What a plan says of its values. */
type Reach = Required<Pick<Property, 'isEntered' | 'isPredictable'>>;

const UNKNOWN: Reach = { isEntered: true, isPredictable: false };

type KnownMember = Pick<Member, 'name'> & Partial<Member>;

/** The rules of one serializer. They hold until the store gains a class or a validator. */
export class RuleBook {
  private readonly stamp: number;
  /** For objects of which nothing is known, and for those that are just as their plan describes. */
  private readonly byPrototype = [new WeakMap<object, ClassRules>(), new WeakMap<object, ClassRules>()] as const;
  private readonly reaches = new WeakMap<Plan, Reach>();
  /** The layouts of the classes whose instances hold only what was read for their members. */
  private readonly layouts = new WeakMap<Class, Layout | undefined>();

  constructor(
    private readonly store: RuleStore,
    readonly options: ResolvedOptions,
    readonly settings: ValidatorOptions,
    private readonly hints: Hints,
  ) {
    this.stamp = stampOf(store);
  }

  isCurrent(store: RuleStore): boolean {
    return store === this.store && stampOf(store) === this.stamp;
  }

  reachOf(root: Plan): Reach {
    let reach = this.reaches.get(root);
    if (!reach) {
      const plans = plansIn(root);
      const surprises = new Set(plans.filter((plan) => this.maySurprise(plan)));
      // A subclass can join a union at any time.
      const mayHaveRules = ({ layout, union, type }: Plan): boolean =>
        layout ? hasRules(layout.contract.class) : !!union && type?.kind === 'class';
      const isPredictable = !plansIn(root, ({ layout }) => !layout || layout.contract.isShape === true).some((plan) =>
        surprises.has(plan),
      );
      this.reaches.set(root, (reach = { isEntered: surprises.size > 0 || plans.some(mayHaveRules), isPredictable }));
    }
    return reach;
  }

  /** Goes by the prototype, since `constructor` may be a data key. */
  rulesOf(value: object, isPredictable: boolean): ClassRules {
    const prototype = (Object.getPrototypeOf(value) as object | null) ?? Object.prototype;
    const known = this.byPrototype[isPredictable ? 1 : 0];
    let rules = known.get(prototype);
    // One more rule on a class that has some may leave the stamp as it was.
    if (!rules || rules.ruleCount !== countRules(rules.lists))
      known.set(prototype, (rules = this.build(value, isPredictable)));
    return rules;
  }

  /** True if user code, or an initializer, may put an instance with rules where the plan shows none. */
  private maySurprise({ mayGiveAnything, layout }: Plan): boolean {
    if (!layout || layout.contract.isShape || mayGiveAnything) return mayGiveAnything;
    const { class: target } = layout.contract;
    if (!this.layouts.has(target)) {
      const initial = initialInstance(layout.contract);
      const isUndeclared = ({ member, plan }: Slot): boolean => {
        const declared = plansIn(plan).map((inner) => inner.layout?.contract.class);
        const classes = [...objectsIn(attempt(() => getMember(member, initial!)))].map(
          (each) => classOf(each) ?? Object,
        );
        return classes.some((each) => !declared.includes(each) && hasRules(each));
      };
      this.layouts.set(
        target,
        initial && (classOf(initial) !== target || layout.slots.some(isUndeclared)) ? undefined : layout,
      );
    }
    return !this.layouts.get(target);
  }

  private build(sample: object, isPredictable: boolean): ClassRules {
    const target = classOf(sample) ?? Object;
    const { validationMetadatas: all } = this.store;
    const lists = new Map(lineageOf(target).flatMap((owner) => (all.has(owner) ? [[owner, all.get(owner)!]] : [])));
    const isKeyed = hasContract(target) && !ownDeclaration(target)?.formatter;
    const contract = isKeyed ? contractOf(target, this.hints) : undefined;
    const members = contract?.members ?? looseMembers(target, this.hints);
    // A factory, a hook or a setter may keep what it makes in a field with no key.
    const hasOtherFields = !contract || hasBuildingCode(contract);
    let properties = this.propertiesOf(
      this.select(target, lists),
      members,
      isPredictable ? this.layouts.get(target) : undefined,
    );
    const isPartial = hasContract(target) ? contractOf(target, this.hints).isPartial : this.hints.defaults.partial;
    if (isPartial && !contract?.isPartialByMapping)
      properties = properties.map((property) => ({ ...property, conditions: [isPresent, ...property.conditions] }));
    const contents = collectionKind(sample) ?? (hasOtherFields && !ArrayBuffer.isView(sample) ? 'fields' : undefined);
    return {
      className: target.name,
      properties,
      checker: new HotChecker(this.options, target.name, properties),
      contents,
      known: new Set([...properties.map(({ name }) => name), ...hiddenMembers(target, 'read', this.hints)]),
      isWhitelisted: contents === 'fields' && !isKeyed && lists.size > 0 && Boolean(this.settings.whitelist),
      isPredictable: isPredictable && (contents !== 'fields' || isPlainObject(sample)),
      isLeaf: !contents && !properties.some(({ isEntered }) => isEntered),
      asyncProperty: properties.find(({ rules }) => rules.some(({ constraint }) => constraint.async))?.name,
      lists: [...lists.values()],
      ruleCount: countRules([...lists.values()]),
    };
  }

  /** Lets class-validator apply groups and inheritance. It sees only `lists`: a registered schema would make it throw. */
  private select(target: Class, lists: RuleStore['validationMetadatas']): Metadata[] {
    const { always = false, strictGroups = false, groups } = this.settings;
    const narrowed = Object.create(this.store, { validationMetadatas: { value: lists } }) as RuleStore;
    return narrowed.getTargetValidationMetadatas(target, '', always, strictGroups, groups);
  }

  /** Those with rules, in class-validator's order, then the members that only lead to rules. */
  private propertiesOf(
    selected: readonly Metadata[],
    members: readonly KnownMember[],
    layout: Layout | undefined,
  ): Property[] {
    const names = new Set([...selected.map(({ propertyName }) => propertyName), ...members.map(({ name }) => name)]);
    return [...names].flatMap((name) => {
      const declared = selected.filter(({ propertyName }) => propertyName === name);
      const namesakes = members.filter((member) => member.name === name);
      const allowsPlain = this.settings.forbidUnknownValues === false || namesakes.some(({ type }) => hasRecord(type));
      const checks = compileChecks(this.store, declared, allowsPlain);
      const slots = layout?.slots.filter(({ member }) => member.name === name);
      // A member of an old version has no slot, and holds whatever was read for it then.
      const reaches = slots?.length === namesakes.length ? slots.map(({ plan }) => this.reachOf(plan)) : [UNKNOWN];
      const isEntered = checks.items !== undefined || reaches.some((reach) => reach.isEntered);
      if (!isEntered && declared.length === 0) return [];
      const isPredictable = reaches.length > 0 && reaches.every((reach) => reach.isPredictable);
      // A class and its base may each have a `#private` member of this name.
      const accesses = new Set(namesakes.length > 0 ? namesakes.map(({ access }) => access) : [undefined]);
      return [...accesses].map((access) => ({ ...checks, name, access, isEntered, isPredictable }));
    });
  }
}

/** What a class without a contract holds that its own properties may not show: inherited keys, and accessors. */
function looseMembers(target: Class, hints: Hints): KnownMember[] {
  const prototype = target.prototype as object;
  const keyed = declarationsOf(target).flatMap(({ members }) => members.map(({ name, access }) => ({ name, access })));
  const exposed = hints.exposed(target, 'read').filter((name) => name in prototype);
  const listed = [
    ...hiddenMembers(target, 'read', hints),
    ...validatedMembers(target),
    ...exposed,
    ...keyed.map(({ name }) => name),
  ];
  const getters = privateGetters(target).filter((name) => !listed.includes(name));
  return [
    ...keyed,
    ...exposed.map((name) => ({ name })),
    ...getters.map((name) => ({ name, access: { get: (instance: object) => heldBehind(instance, name) } })),
  ];
}

/** A partial instance need not have a member, whatever its rules say. */
function isPresent(_: object, value: unknown): boolean {
  return value !== undefined;
}

function stampOf(store: RuleStore): number {
  return store.validationMetadatas.size + store.constraintMetadatas.size;
}

function countRules(lists: readonly Metadata[][]): number {
  let count = 0;
  for (const list of lists) count += list.length;
  return count;
}

function hasRecord(type: Type | undefined): boolean {
  return type !== undefined && (type.kind === 'record' || type.kind === 'object' || innerTypes(type).some(hasRecord));
}
