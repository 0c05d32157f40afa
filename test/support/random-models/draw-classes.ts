// Draws a class: its form, its members, and the user code around them.
import { drawBox, drawHintedType, drawInitial, drawPlainData, drawType, type Scope } from './draw-types';
import { type ClassSpec, isHidden, leaf, type MemberSpec, type TypeSpec } from './spec';

const int = leaf('int32');
const undeclared = (of: TypeSpec): TypeSpec => ({ kind: 'undeclared', of });

export function drawClass(scope: Scope, depth: number, given: Partial<ClassSpec> = {}) {
  const { dice } = scope;
  const form =
    given.form ??
    dice.pick(['intKeys', 'intKeys', 'intKeys', 'stringKeys', 'keyAsPropertyName', 'contractless', 'contractless']);
  const name = `Class${scope.classes.length + 1}`;
  const spec: ClassSpec = { name, form, base: given.base, members: [], inherited: 0, keepUnknown: false };
  scope.classes.push(spec);
  scope.unfinished.push(name);
  spec.members = dice.several(0, 4, (index) => drawMember(scope, spec, depth, index));
  if (dice.chance(0.06)) spec.members.push(...manyMembers(spec));
  if (dice.chance(0.2)) spec.inherited = dice.between(0, spec.members.length);
  addCommonMembers(scope, spec);
  if (form === 'contractless') addContractlessMembers(scope, spec);
  else addKeyedFeatures(scope, spec);
  scope.unfinished.pop();
  return name;
}

function drawMember(scope: Scope, { form }: ClassSpec, depth: number, index: number): MemberSpec {
  const { dice } = scope;
  const type =
    form === 'contractless'
      ? drawHintedType(scope, depth)
      : dice.weighted(
          [12, () => drawType(scope, depth)],
          [form === 'keyAsPropertyName' ? 8 : 1, () => undeclared(drawPlainData(dice))],
          [0.5, () => drawHintedType(scope, depth)],
          [1, () => drawMemberBox(scope, depth)],
        );
  const member: MemberSpec = { name: ['aValue', 'userId', 'c', 'HTTPPort'][index]!, role: 'data', type };
  if (dice.chance(0.45)) member.initial = drawInitial(scope, type);
  if (dice.chance(0.15)) member.access = form.endsWith('Keys') && dice.chance(0.4) ? 'overField' : 'overPrivate';
  if (form === 'contractless') {
    if (dice.chance(0.2)) member.exposedAs = `shown_${index}`;
    // With no @Type, a nested instance takes the class of the initializer.
    if (type.kind === 'hinted' && member.initial?.startsWith('new Class') && dice.chance(0.5)) {
      if (type.of.kind === 'class') member.type = undeclared(type.of);
    }
  } else if (dice.chance(0.3)) {
    member.maxLength = limitFor(type);
  }
  return member;
}

function drawMemberBox(scope: Scope, depth: number): TypeSpec {
  const box = drawBox(scope, depth, 'member');
  return scope.dice.chance(0.4) ? { kind: 'optional', of: box } : box;
}

/** Most values that are drawn just fit these limits. */
function limitFor(type: TypeSpec): number | undefined {
  if (type.kind === 'nullable' || type.kind === 'optional') return limitFor(type.of);
  if (type.kind === 'union' || (type.kind === 'leaf' && ['string', 'bytes'].includes(type.name))) return 12;
  return ['array', 'set', 'map', 'record'].includes(type.kind) ? 3 : undefined;
}

const scalar = ({ form }: ClassSpec) => (form === 'contractless' ? undeclared(int) : int);

/** More than 15 entries need a longer header. */
function manyMembers(spec: ClassSpec) {
  return Array.from({ length: 16 }, (_, at): MemberSpec => ({
    name: `n${at}`,
    role: 'data',
    type: scalar(spec),
    initial: '0',
  }));
}

function addCommonMembers({ dice }: Scope, spec: ClassSpec) {
  const { members, form } = spec;
  const type = scalar(spec);
  if (dice.chance(0.3)) {
    members.push({
      name: 'level',
      role: 'ruled',
      type,
      initial: '0',
      access: dice.chance(0.2) ? 'overPrivate' : undefined,
    });
  }
  if (dice.chance(0.25)) {
    const hiddenBy = dice.pick(['IgnoreMember', 'Exclude', form === 'contractless' ? 'groups' : 'Exclude'] as const);
    members.push({ name: 'password', role: 'hidden', type, initial: '""', hiddenBy });
  }
  if (dice.chance(0.15))
    members.push({
      name: 'isSaved',
      role: 'setBeforeWriting',
      type: form === 'contractless' ? undeclared(leaf('boolean')) : leaf('boolean'),
      initial: 'false',
    });
  if (dice.chance(0.15))
    members.push({ name: 'reads', role: 'countsReads', type, initial: '0', hiddenBy: 'IgnoreMember' });
  if (dice.chance(0.05)) {
    members.push(
      { name: 'amount', role: 'feedsHook', type, initial: '0' },
      {
        name: 'receipt',
        role: 'setByHook',
        type: { kind: form === 'contractless' ? 'undeclared' : 'any', of: int },
        initial: 'null',
      },
    );
  }
}

function addContractlessMembers({ dice, options }: Scope, { members }: ClassSpec) {
  if (dice.chance(0.25)) members.push({ name: 'checked', role: 'transformed', type: undeclared(int) });
  // To refuse a property that the class does not declare is the purpose of unknownMembers.
  if (!options.includes('unknownMembers') && dice.chance(0.25)) {
    members.push({ name: dice.pick(['extra', 'extraValue']), role: 'extra', type: undeclared(drawPlainData(dice)) });
  }
}

function addKeyedFeatures(scope: Scope, spec: ClassSpec) {
  const { dice } = scope;
  const { members } = spec;
  spec.keepUnknown = dice.chance(0.15);
  if (dice.chance(0.06)) members.push({ name: 'fax', role: 'retired', type: int, initial: '0' });
  if (dice.chance(0.2)) {
    spec.migration = dice.pick(['toPlainObject', 'toInstance', 'sinceUntil']);
    members.push(
      { name: 'euros', role: 'beforeMigration', type: int, initial: '0' },
      { name: 'cents', role: 'afterMigration', type: int, initial: '0' },
    );
  }
  if (spec.migration !== 'toInstance' && dice.chance(0.3)) addFactory(scope, spec);
  if (!spec.factory?.isBare && dice.chance(0.12)) addWriteOnlyGetter(scope, spec);
  assignKeys(scope, spec);
}

function addFactory({ dice }: Scope, spec: ClassSpec) {
  const { members, form, migration } = spec;
  const by = dice.pick(['constructor', 'static']);
  // The bare form passes members in key order, which is plain only where every member has a key in every version.
  const isBare = form !== 'keyAsPropertyName' && migration !== 'sinceUntil' && dice.chance(0.4);
  const givesSubclass =
    by === 'static' && !migration && members.some(({ role }) => role === 'ruled') && dice.chance(0.5);
  spec.factory = { by, isBare, givesSubclass };
  members.forEach((member, index) => {
    member.isParameter = isBare ? !isHidden(member) : ['data', 'ruled'].includes(member.role) && !dice.chance(0.3);
    const mayLackSetter = member.isParameter && member.role === 'data' && index >= spec.inherited;
    if (mayLackSetter && dice.chance(0.2)) member.access = 'getterOnly';
  });
  if (dice.chance(0.08) || !members.some(({ isParameter, role }) => isParameter && role === 'data')) {
    members.push({ name: 'title', role: 'data', type: leaf('string'), isParameter: true });
    if (dice.chance(0.4)) {
      members.push({
        name: 'nick',
        role: 'dependentDefault',
        type: undeclared(leaf('string')),
        initial: 'title',
        isParameter: true,
      });
    }
  }
  if (!isBare && !migration && dice.chance(0.05)) {
    members.push({
      name: 'items',
      role: 'getterOnlyList',
      type: { kind: 'array', of: int },
      initial: '[]',
      access: 'getterOnly',
    });
  }
}

/** The getter gives a string, a new array or another member's value, each of which may take a reference's number. */
function addWriteOnlyGetter({ dice }: Scope, spec: ClassSpec) {
  const copied = spec.members.filter(({ role, type }) => role === 'data' && ['class', 'array'].includes(type.kind));
  const [type, initial] = dice.pick<[TypeSpec, string]>([
    [leaf('string'), '"tea"'],
    [{ kind: 'array', of: int }, '[1, 2]'],
    ...copied.map(({ name, type }): [TypeSpec, string] => [type, `this.${name}`]),
  ]);
  const at = dice.between(spec.inherited, spec.members.length);
  spec.members.splice(at, 0, { name: 'label', role: 'writeOnly', type, initial });
}

function assignKeys({ dice }: Scope, { form, members }: ClassSpec) {
  const stride = dice.pick([1, 1, 1, 2, 9]);
  members
    .filter((member) => !isHidden(member))
    .forEach((member, index) => {
      const isBareField = member.type.kind === 'undeclared' && !member.access && member.maxLength === undefined;
      if (form === 'intKeys') member.key = index * stride;
      else if (form === 'stringKeys')
        member.key = stride === 1 ? member.name : `${member.name}-${'é'.repeat(stride * index)}`;
      else if (!isBareField) member.key = member.name;
    });
}
