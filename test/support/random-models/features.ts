// Says which features a model uses. A class counts only if the value has an instance of it.
import { type ClassSpec, type MemberSpec, type Model, named, type TypeSpec, type ValueSpec } from './spec';

function partsOf(value: ValueSpec): ValueSpec[] {
  if ('items' in value) return [value, ...value.items.flatMap(partsOf)];
  if ('entries' in value) return [value, ...value.entries.flatMap(([, item]) => partsOf(item))];
  if ('members' in value) return [value, ...value.members.flatMap(([, item]) => partsOf(item))];
  return value.kind === 'box' ? [value, ...partsOf(value.content)] : [value];
}

function typesIn(type: TypeSpec, model: Model): TypeSpec[] {
  const inner = 'items' in type ? [...type.items] : 'of' in type ? [type.of] : [];
  if (type.kind === 'box') inner.push(named(model.boxes, type.name).of);
  return [type, ...inner.flatMap((item) => typesIn(item, model))];
}

/** Like `typesIn`, and goes into classes too. */
function typesBehind(root: TypeSpec, model: Model) {
  const found = new Set(typesIn(root, model));
  for (const type of found) {
    const names = type.kind === 'class' ? [type.name] : type.kind === 'base' ? named(model.bases, type.name).cases : [];
    const members = names.flatMap((name) => named(model.classes, name).members);
    for (const inner of members.flatMap((member) => typesIn(member.type, model))) found.add(inner);
  }
  return [...found];
}

function sizeOf(value: ValueSpec, parts: ValueSpec[]): number {
  if (value.kind === 'shared')
    return sizeOf(
      parts.find((part) => 'id' in part && part.id === value.id)!,
      parts,
    );
  if (value.kind === 'literal') return value.size ?? 0;
  return 'items' in value ? value.items.length : 'entries' in value ? value.entries.length : 0;
}

const memberUses = (test: (member: MemberSpec) => unknown) => (spec: ClassSpec) => spec.members.some(test);
const hasRole = (...roles: MemberSpec['role'][]) => memberUses(({ role }) => roles.includes(role));
const hasFactory = (by: string, isBare: boolean) => (spec: ClassSpec) =>
  spec.factory?.by === by && spec.factory.isBare === isBare;
const inContractless = (test: (spec: ClassSpec) => unknown) => (spec: ClassSpec) =>
  spec.form === 'contractless' && test(spec);

const OF_CLASSES = {
  'int keys': ({ form }) => form === 'intKeys',
  'string keys': ({ form }) => form === 'stringKeys',
  keyAsPropertyName: ({ form }) => form === 'keyAsPropertyName',
  contractless: ({ form }) => form === 'contractless',
  keepUnknown: ({ keepUnknown }) => keepUnknown,
  inheritance: ({ inherited }) => inherited > 0,
  initializer: memberUses(({ role, initial }) => role === 'data' && initial),
  maxLength: memberUses(({ maxLength }) => maxLength),
  rule: hasRole('ruled'),
  'hidden member': hasRole('hidden'),
  BeforeSerialize: hasRole('setBeforeWriting'),
  AfterDeserialize: hasRole('countsReads'),
  'instance from a hook': hasRole('setByHook'),
  'bare constructor': hasFactory('constructor', true),
  'named constructor': hasFactory('constructor', false),
  'bare static factory': hasFactory('static', true),
  'named static factory': hasFactory('static', false),
  'subclass from a factory': ({ factory }) => factory?.givesSubclass,
  'dependent default': hasRole('dependentDefault'),
  'accessor over a field': memberUses(({ access }) => access === 'overField'),
  'accessor over #private': memberUses(({ access }) => access === 'overPrivate'),
  'getter for a parameter': memberUses(({ access, isParameter }) => access === 'getterOnly' && isParameter),
  'getter-only list': hasRole('getterOnlyList'),
  'write-only getter': hasRole('writeOnly'),
  version: ({ migration }) => migration,
  'contractless @Type': inContractless(memberUses(({ type }) => type.kind === 'hinted')),
  'contractless @Expose': inContractless(memberUses(({ exposedAs }) => exposedAs)),
  'contractless @Exclude': inContractless(memberUses(({ hiddenBy }) => hiddenBy === 'Exclude')),
  'contractless @Transform': hasRole('transformed'),
  'contractless extra property': hasRole('extra'),
  'contractless with over 15 properties': inContractless(({ members }) => members.length > 15),
} satisfies Record<string, (spec: ClassSpec) => unknown>;

const OF_OLD_DATA = {
  'migration to a plain object': ({ migration }) => migration === 'toPlainObject',
  'migration to an instance': ({ migration }) => migration === 'toInstance',
  'migration by since and until': ({ migration }) => migration === 'sinceUntil',
  'retired key': hasRole('retired'),
} satisfies Record<string, (spec: ClassSpec) => unknown>;

function usesOf(model: Model) {
  const parts = partsOf(model.value);
  const instances = parts.flatMap((part) =>
    part.kind === 'instance' ? [{ ...part, spec: named(model.classes, part.name) }] : [],
  );
  const classes = instances.map(({ spec }) => spec);
  const boxes = parts.flatMap((part) => (part.kind === 'box' ? [named(model.boxes, part.name)] : []));
  const types = [model.type, ...classes.flatMap(({ members }) => members.map(({ type }) => type))].flatMap((type) =>
    typesIn(type, model),
  );
  const hasBox = (by: string, on: string) => boxes.some((box) => box.by === by && box.on === on);
  const hasCase = (by: string) => classes.some(({ base }) => base && named(model.bases, base).by === by);
  const usedBy = <K extends string>(tests: Record<K, (spec: ClassSpec) => unknown>, specs: ClassSpec[]) =>
    Object.fromEntries(Object.keys(tests).map((name) => [name, specs.some(tests[name as K])])) as Record<K, boolean>;
  return {
    ...usedBy(OF_CLASSES, classes),
    ...usedBy(OF_OLD_DATA, model.isOldData ? classes : []),
    'shared object': parts.some(({ kind }) => kind === 'shared'),
    cycle: parts.some(({ kind }) => kind === 'cycle'),
    '@Union': hasCase('tag'),
    discriminator: hasCase('discriminator'),
    't.union': types.some(({ kind }) => kind === 'union'),
    typeless: types.some(({ kind }) => kind === 'typeless'),
    'surrogate on a member': hasBox('surrogate', 'member'),
    'surrogate on a class': hasBox('surrogate', 'class'),
    'surrogate in t.custom': hasBox('surrogate', 'descriptor'),
    'formatter on a member': hasBox('formatter', 'member'),
    'formatter on a class': hasBox('formatter', 'class'),
    'formatter in t.custom': hasBox('formatter', 'descriptor'),
    'contractless in another order': instances.some(
      ({ spec, isReordered }) => isReordered && spec.form === 'contractless' && spec.members.length > 1,
    ),
    'over maxLength': instances.some(({ spec, members }) =>
      members.some(([name, value]) => sizeOf(value, parts) > (named(spec.members, name).maxLength ?? Infinity)),
    ),
    'formatter over data that JSON lacks': boxes
      .filter(({ by }) => by === 'formatter')
      .flatMap(({ of }) => typesBehind(of, model))
      .some((type) => type.kind === 'typeless' || (type.kind === 'leaf' && /bigint|bytes|Array/.test(type.name))),
    'untyped data that JSON lacks': types
      .filter(({ kind }) => kind === 'any' || kind === 'undeclared')
      .flatMap((type) => typesIn(type, model))
      .some((type) => type.kind === 'leaf' && ['date', 'bytes', 'number'].includes(type.name)),
  };
}

export type Feature = keyof ReturnType<typeof usesOf> | Model['options'][number];

/** The names of the features and options that the model uses. */
export function featuresOf(model: Model) {
  const used = Object.entries(usesOf(model)).flatMap(([name, isUsed]) => (isUsed ? [name as Feature] : []));
  return [...used, ...model.options];
}

/** The names of all features, which are the same for any model. */
export const featureNames = (model: Model) => Object.keys(usesOf(model)) as Feature[];
