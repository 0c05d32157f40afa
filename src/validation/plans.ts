// What to check in the objects of each class, and which types need no visit at all.
import type { ValidatorOptions } from 'class-validator';
import { contractOf, hasContract } from '../../core/model/contract';
import type { Member } from '../../core/model/contract-types';
import { declarationsOf, lineageOf, ownDeclaration } from '../../core/model/declarations';
import type { ResolvedOptions } from '../../core/model/options';
import { innerTypes } from '../../core/model/resolve-type';
import type { Metadata, RuleStore } from '../../core/model/rule-store';
import { exposedMembers, hiddenMembers } from '../../core/model/transformer';
import type { Class, Type } from '../../core/model/types';
import { classOf } from '../../core/values';
import { generateChecker, type PropertyChecker } from './generate';
import { collectionKind, compileChecks, type Property } from './rules';

/** Every class whose instances reading a type can give, at any depth. Undefined if that is not known. */
export type Reach = (type: Type) => readonly Class[] | undefined;

export interface Plan {
  readonly className: string;
  readonly properties: readonly Property[];
  /** Undefined where code cannot be generated. */
  readonly checkProperties: PropertyChecker | undefined;
  /** What an object holds besides `properties`. `fields` are its own properties that are not `known`. */
  readonly contents: 'items' | 'entries' | 'fields' | undefined;
  readonly known: ReadonlySet<string>;
  /** True when `fields` are removed or refused. Data cannot add any to a class with a contract. */
  readonly isWhitelisted: boolean;
  /** True when the walk ends at these objects. */
  readonly isLeaf: boolean;
  /** The first property with a rule that is declared async. */
  readonly asyncProperty: string | undefined;
  /** The store's lists for the class and its bases, and how many rules they held. */
  readonly lists: readonly Metadata[][];
  readonly ruleCount: number;
}

type KnownMember = Pick<Member, 'name'> & Partial<Member>;

/** The plans of one serializer. They hold until the store gains a class or a validator. */
export class Plans {
  private readonly stamp: number;
  private readonly byPrototype = new WeakMap<object, Plan>();
  private readonly byType = new WeakMap<Type, boolean>();

  constructor(
    private readonly store: RuleStore,
    readonly options: ResolvedOptions,
    readonly settings: ValidatorOptions,
    private readonly reach: Reach,
  ) {
    this.stamp = stampOf(store);
  }

  isCurrent(store: RuleStore): boolean {
    return store === this.store && stampOf(store) === this.stamp;
  }

  mayHoldRules(type: Type): boolean {
    let answer = this.byType.get(type);
    if (answer === undefined) {
      const owners = this.reach(type)?.flatMap(lineageOf);
      this.byType.set(type, (answer = owners?.some((owner) => this.store.validationMetadatas.has(owner)) ?? true));
    }
    return answer;
  }

  /** Goes by the prototype, since `constructor` may be a data key. */
  planOf(value: object): Plan {
    const prototype = (Object.getPrototypeOf(value) as object | null) ?? Object.prototype;
    let plan = this.byPrototype.get(prototype);
    // One more rule on a class that has some may leave the stamp as it was.
    if (!plan || plan.ruleCount !== countRules(plan.lists)) this.byPrototype.set(prototype, (plan = this.build(value)));
    return plan;
  }

  private build(sample: object): Plan {
    const target = classOf(sample) ?? Object;
    const lineage: unknown[] = lineageOf(target);
    const lists = new Map([...this.store.validationMetadatas].filter(([owner]) => lineage.includes(owner)));
    const isKeyed = hasContract(target) && !ownDeclaration(target)?.formatter;
    const selected = this.select(target, lists);
    const properties = this.propertiesOf(
      selected,
      isKeyed ? contractOf(target).members : looseMembers(target),
      isKeyed,
    );
    const contents = collectionKind(sample) ?? (isKeyed || ArrayBuffer.isView(sample) ? undefined : 'fields');
    return {
      className: target.name,
      properties,
      checkProperties: generateChecker(this, target.name, properties),
      contents,
      known: new Set([...properties.map(({ name }) => name), ...hiddenMembers(target, 'read')]),
      isWhitelisted: contents === 'fields' && selected.length > 0 && Boolean(this.settings.whitelist),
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
  private propertiesOf(selected: readonly Metadata[], members: readonly KnownMember[], isKeyed: boolean): Property[] {
    const names = new Set([...selected.map(({ propertyName }) => propertyName), ...members.map(({ name }) => name)]);
    return [...names].flatMap((name) => {
      const declared = selected.filter(({ propertyName }) => propertyName === name);
      const namesakes = members.filter((member) => member.name === name);
      const allowsPlain = this.settings.forbidUnknownValues === false || namesakes.some(({ type }) => hasRecord(type));
      const checks = compileChecks(this.store, declared, allowsPlain);
      const isEntered =
        checks.items !== undefined ||
        !isKeyed ||
        namesakes.some(({ formatter, type }) => formatter !== undefined || !type || this.mayHoldRules(type));
      if (!isEntered && declared.length === 0) return [];
      // A class and its base may each have a `#private` member of this name.
      const accesses = new Set(namesakes.length > 0 ? namesakes.map(({ access }) => access) : [undefined]);
      return [...accesses].map((access) => ({ ...checks, name, access, isEntered }));
    });
  }
}

/** What a class without a contract holds that its own properties may not show: inherited keys and exposed accessors. */
function looseMembers(target: Class): KnownMember[] {
  const keyed = declarationsOf(target).flatMap(({ members }) => members.map(({ name, access }) => ({ name, access })));
  const accessors = exposedMembers(target, 'read').filter((name) => name in (target.prototype as object));
  return [...keyed, ...accessors.map((name) => ({ name }))];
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
  return type !== undefined && (type.kind === 'record' || innerTypes(type).some(hasRecord));
}
