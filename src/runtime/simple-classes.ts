// A simple class declares little more than keys and types for its fields. It is linked here without the code that can
// build and check any contract, which would add 14 KB to a bundle. `classpack generate` has run that code, and has
// listed the signatures of the classes that passed.
import { bareContract, blaming, shapeContract, typedMember } from '../../core/model/contract';
import type { Contract, Member } from '../../core/model/contract-types';
import {
  type Declaration,
  declarationsOf,
  declaredMembers,
  ignoredMembers,
  lineageOf,
  ownDeclaration,
} from '../../core/model/declarations';
import { t, UNDECLARED } from '../../core/model/descriptors';
import { inheritedProperty } from '../../core/model/discovery';
import type { Resolver } from '../../core/model/formatter';
import { designType, type Hints } from '../../core/model/hints';
import { innerTypes, isUnionBase, resolveType } from '../../core/model/resolve-type';
import { hasRecords } from '../../core/model/transformer-stores';
import type { Class, Type } from '../../core/model/types';
import { checkConstructor, construct } from '../../formatters/object/constructor';
import { layOut } from '../../formatters/object/layout';
import type { Features } from '../../formatters/object/layout-types';
import { initialInstance, mayGetDefault, refuseDefault } from '../../formatters/object/member-values';
import { objectPlan } from '../../formatters/object/object';
import { extendsBuiltIn } from '../../formatters/object/unseen-state';
import { linkedPlan } from '../../formatters/plan';
import { hashOf } from './fingerprint';

const SIMPLE_OPTIONS = ['typeName', 'aliases', 'retiredKeys'];

const none = (): undefined => undefined;
const no = (): boolean => false;
const nothing = (): string[] => [];

/** A simple class has none of class-transformer's decorators. */
const NO_HINTS: Hints = {
  defaults: { construct: 'new', partial: false },
  options: undefined,
  excluded: nothing,
  exposed: nothing,
  grouped: nothing,
  typed: nothing,
  excludesAll: no,
  hasType: no,
  exposedName: none,
  elementType: none,
  discrimination: none,
  transform: none,
};

/** What all the features come to for a simple class, under the default options. */
const SIMPLE_FEATURES: Features = {
  memberPlan: ({ type }, linker) => linkedPlan(type, linker),
  constructionOf({ contract: { class: target, afterDeserialize } }) {
    const finish = (instance: object): object => {
      for (const hook of afterDeserialize) hook(instance);
      return instance;
    };
    return { create: () => construct(target), finish: afterDeserialize.length > 0 ? finish : undefined };
  },
  checkCanBeBuilt: checkConstructor,
  checkNilIsSafe(layout, slot) {
    if (mayGetDefault(slot)) refuseDefault(layout, slot, initialInstance(layout.contract));
    slot.takesNil = true;
  },
  passGap: (_layout, _index, _target, reader) => reader.skip(),
  passSurplus({ written }, count, _target, reader) {
    for (let index = written.length; index < count; index++) reader.skip();
  },
};

/** Handles the simple classes and the shapes of `t.object` that pass the test. Some of them need `more` features. */
export function simpleResolver(isChecked: (contract: Contract) => boolean, more: Partial<Features>): Resolver {
  const features = { ...SIMPLE_FEATURES, ...more };
  return {
    getFormatter(type, context) {
      const contract =
        type.kind === 'object'
          ? shapeContract(type, NO_HINTS)
          : type.kind === 'class' && !isUnionBase(type) && simpleContractOf(type.class);
      if (!contract || !isChecked(contract)) return undefined;
      for (const declaration of declarationsOf(contract.class)) declaration.isInUse = true;
      return objectPlan(layOut(contract.members, contract, context, features), context);
    },
  };
}

export function isSimple({ hints }: Contract): boolean {
  return hints === NO_HINTS;
}

/** Gives undefined for a class that is not simple. */
function simpleContractOf(target: Class): Contract | undefined {
  if (!ownDeclaration(target)?.options || extendsBuiltIn(target)) return undefined;
  if (lineageOf(target).some(hasRecords) || !declarationsOf(target).every(declaresLittle)) return undefined;
  const hidden = new Set(ignoredMembers(target));
  const members = declaredMembers(target).map((member) =>
    blaming(target, member.name, () =>
      typedMember(member, resolveType(member.type ?? t.optional(designType(target, member.name) ?? UNDECLARED))),
    ),
  );
  if (!members.every((member) => isProperty(target, member) && !hidden.has(member.name))) return undefined;
  const retiredKeys = declarationsOf(target).flatMap(({ options }) => options?.retiredKeys ?? []);
  const isMap = typeof (members[0]?.key ?? retiredKeys[0]) === 'string';
  if (!isMap) members.sort((a, b) => Number(a.key) - Number(b.key));
  return { ...bareContract(target, NO_HINTS), isMap, members, hidden, retiredKeys };
}

/** True for a public field, or a getter with a setter. */
function isProperty(target: Class, { name, access }: Member): boolean {
  const inherited = inheritedProperty(target.prototype as object, name);
  return !access && name !== '__proto__' && (!inherited || (!!inherited.get && !!inherited.set));
}

function declaresLittle(declaration: Declaration): boolean {
  if (declaration.factory || declaration.origins) return false;
  const { options = {}, members, parameters, migrations, memberFormatters } = declaration;
  return (
    parameters.length + migrations.length + memberFormatters.size === 0 &&
    Object.keys(options).every((name) => SIMPLE_OPTIONS.includes(name)) &&
    members.every(({ since, until }) => since === undefined && until === undefined)
  );
}

/**
 * Stands for all that can make a simple class wrong, or make it need more features. Generated modules hold signatures,
 * so that of a class must never change.
 */
export function signatureOf({ members, retiredKeys, beforeSerialize, afterDeserialize }: Contract): string {
  const stored = members.map(({ name, key, aliases, maxLength, type }) => [
    name,
    key,
    aliases,
    String(maxLength),
    spelled(type),
  ]);
  return hashOf(JSON.stringify([stored, retiredKeys, beforeSerialize.length, afterDeserialize.length]));
}

/** A minifier renames classes, so their names are left out. */
function spelled(type: Type): unknown[] {
  if (!('values' in type)) return [type.kind, innerTypes(type).map(spelled)];
  // An enum may be merged with a namespace, which can hold anything.
  return [type.kind, Object.entries(type.values).filter(([, value]) => /^(string|number|boolean)$/.test(typeof value))];
}
