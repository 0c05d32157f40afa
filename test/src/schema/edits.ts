// Random edits to the classes of a random model. The edited model's value is what an old record should come back as.
import type { Dice } from '../../support/random-models/dice';
import type { LeafName } from '../../support/random-models/leaves';
import { type ClassSpec, leaf, type MemberSpec, type Model, type OptionName } from '../../support/random-models/spec';

/** Changes a copy of the model, and gives a falsy value if there is nothing to change in that way. */
export type Edit = (model: Model, dice: Dice) => unknown;

function someOf<T>(dice: Dice, choices: T[]) {
  return choices.length > 0 ? dice.pick(choices) : undefined;
}

/** Factories and migrations name their members in code, which an edit would have to rewrite too. */
const isEditable = ({ factory, migration }: ClassSpec) => !factory && !migration;
const isKeyed = ({ form }: ClassSpec) => form === 'intKeys' || form === 'stringKeys';
const freeKey = ({ form, members }: ClassSpec) =>
  form === 'intKeys' ? 1 + Math.max(-1, ...members.map(({ key }) => Number(key ?? 0))) : 'fresh';

function onMember(
  fits: (member: MemberSpec, spec: ClassSpec) => unknown,
  change: (member: MemberSpec, spec: ClassSpec, model: Model, dice: Dice) => unknown,
): Edit {
  return (model, dice) => {
    const members = model.classes
      .filter(isEditable)
      .flatMap((spec) => spec.members.map((member) => ({ member, spec })))
      .filter(({ member, spec }) => member.role === 'data' && fits(member, spec));
    const chosen = someOf(dice, members);
    return chosen && change(chosen.member, chosen.spec, model, dice) !== false;
  };
}

function rename(member: MemberSpec, spec: ClassSpec, model: Model) {
  JSON.stringify(model.value, (_, part) => {
    if (part?.kind === 'instance' && part.name === spec.name)
      for (const entry of part.members) if (entry[0] === member.name) entry[0] = 'renamed';
    return part;
  });
  member.name = 'renamed';
}

const hasLeaf = (names: LeafName[]) => (member: MemberSpec, spec: ClassSpec) =>
  isKeyed(spec) && member.type.kind === 'leaf' && names.includes(member.type.name);

const toggle =
  (option: OptionName): Edit =>
  (model) =>
    (model.options = model.options.includes(option) ? model.options.filter((each) => each !== option) : [option]);

export const SAFE_EDITS: Record<string, Edit> = {
  'changing nothing': () => true,
  'adding a member with an initializer': (model, dice) => {
    // A class with no keys is stored as an array, so it cannot take a string key.
    const hasLayout = ({ form, members }: ClassSpec) => form !== 'stringKeys' || members.some(({ key }) => key);
    const spec = someOf(dice, model.classes.filter(isEditable).filter(hasLayout));
    const type = spec && !isKeyed(spec) ? ({ kind: 'undeclared', of: leaf('int32') } as const) : leaf('int32');
    return spec?.members.push({
      name: 'fresh',
      role: 'data',
      type,
      initial: '7',
      key: isKeyed(spec) ? freeKey(spec) : undefined,
    });
  },
  'retiring a member': onMember(
    (_, spec) => isKeyed(spec) && spec.inherited === 0,
    (member) => (member.role = 'retired'),
  ),
  'renaming a member that keeps its string key': onMember((_, { form }) => form === 'stringKeys', rename),
  'renaming a member that declares its former name': onMember(
    (_, { form }) => form === 'intKeys',
    (member, spec, model) => {
      member.formerNames = [member.name];
      rename(member, spec, model);
    },
  ),
  'widening an integer': onMember(hasLeaf(['int8', 'uint8', 'int16', 'uint16', 'int32']), (member, _, __, dice) => {
    member.type = leaf(dice.pick(['int32', 'safeInt', 'float64']));
  }),
  'allowing null': onMember(
    ({ type }, spec) => isKeyed(spec) && ['leaf', 'array', 'class'].includes(type.kind),
    (member) => (member.type = { kind: 'nullable', of: member.type }),
  ),
};

/** None of these widens to another whose values are of another JavaScript type, which the model could not predict. */
const RETYPED: LeafName[] = ['int32', 'int8', 'boolean', 'bytes', 'typedArray', 'float32', 'float64', 'regexp'];

export const RISKY_EDITS: Record<string, Edit> = {
  'swapping two keys': onMember(
    (_, spec) => isKeyed(spec),
    (member, spec, _, dice) => {
      const other = someOf(
        dice,
        spec.members.filter((each) => each !== member && each.role === 'data'),
      );
      return other ? ([member.key, other.key] = [other.key, member.key]) : false;
    },
  ),
  'moving a member to a new key': onMember(
    (_, spec) => isKeyed(spec),
    (member, spec) => void (member.key = freeKey(spec)),
  ),
  'renaming a member along with its key': onMember(
    ({ exposedAs }) => !exposedAs,
    (member, spec, model) => {
      if (member.key !== undefined) member.key = freeKey(spec);
      rename(member, spec, model);
    },
  ),
  'giving a key to another member': onMember(hasLeaf(['int8', 'uint8', 'int32', 'int16']), (member, { form }) =>
    form === 'intKeys' ? Object.assign(member, { name: 'other', initial: '99', type: leaf('int32') }) : false,
  ),
  'changing the type of a member': onMember(hasLeaf([...RETYPED, 'string', 'bigint']), (member, _, __, dice) => {
    Object.assign(member, { type: leaf(dice.pick(RETYPED)), maxLength: undefined });
  }),
  'reading bytes as another type': onMember(hasLeaf(['bytes', 'typedArray']), (member) => {
    Object.assign(member, { type: leaf('bigint'), maxLength: undefined });
  }),
  'exposing a property under another name': onMember(
    (_, { form }) => form === 'contractless',
    (member) => (member.exposedAs = 'elsewhere'),
  ),
  'reversing the tags of a union': (model, dice) =>
    someOf(
      dice,
      model.bases.filter(({ by, cases }) => by === 'tag' && cases.length > 1),
    )?.cases.reverse(),
  'changing the naming policy': toggle('namingPolicy'),
  'changing preserveReferences': toggle('preserveReferences'),
};
