// Prints classes as JavaScript. Only source text gives real #private fields, initializers and parameter defaults.
import { leafDescriptor } from './leaves';
import { type BoxSpec, type ClassSpec, isHidden, type MemberSpec, type Model, named, type TypeSpec } from './spec';

const quoted = (key: unknown) => JSON.stringify(key);

export function printType(type: TypeSpec, model: Model): string {
  const print = (inner: TypeSpec) => printType(inner, model);
  switch (type.kind) {
    case 'leaf':
      return leafDescriptor(type.name);
    case 'class':
    case 'base':
      return type.name;
    case 'box':
      return named(model.boxes, type.name).on === 'class' ? type.name : `t.custom("${type.name}", store${type.name})`;
    case 'any':
    case 'typeless':
      return `t.${type.kind}`;
    case 'map':
      return `t.map(${print(type.key)}, ${print(type.of)})`;
    case 'tuple':
      return `t.tuple(${type.items.map(print).join(', ')})`;
    case 'union':
      return `t.union({ ${type.items.map((item, at) => `${at === 1 ? 'one' : at}: ${print(item)}`).join(', ')} })`;
    default:
      return `t.${type.kind}(${print(type.of)})`;
  }
}

export function printFormatter({ name, by, on, of }: BoxSpec, model: Model) {
  const type = printType(of, model);
  const formatter =
    by === 'surrogate'
      ? `surrogateFormatter(${type}, { to: (box) => box.content, from: (content) => new ${name}(content) })`
      : `boxFormatter(${name}, ${type})`;
  return [
    `const store${name} = ${formatter};`,
    ...(on === 'class' ? [`MessagePackFormatter(store${name})(${name});`] : []),
  ];
}

/** The members that instances of the class have today. */
export const currentMembers = ({ members }: ClassSpec) =>
  members.filter(({ role }) => role !== 'retired' && role !== 'beforeMigration');

/** The class as it was before its migration and before it retired a member. */
export function earlierEdition(spec: ClassSpec): ClassSpec {
  const members = spec.members
    .filter(({ role }) => role !== 'afterMigration')
    .map((member): MemberSpec =>
      ['retired', 'beforeMigration'].includes(member.role) ? { ...member, role: 'data' } : member,
    );
  return { ...spec, members, migration: undefined };
}

/** The class that a migration reads old data as. It has the earlier keys, and neither hooks nor rules. */
export function oldClassOf(spec: ClassSpec): ClassSpec[] {
  if (!spec.migration || spec.migration === 'sinceUntil') return [];
  const members = earlierEdition(spec)
    .members.filter((member) => !isHidden(member))
    .map((member): MemberSpec =>
      ['writeOnly', 'dependentDefault'].includes(member.role) ? member : { ...member, role: 'data' },
    );
  return [{ ...earlierEdition(spec), name: `${spec.name}V1`, base: undefined, inherited: 0, members }];
}

function declaredMembers(spec: ClassSpec) {
  const isGone = ({ role }: MemberSpec) => role === 'beforeMigration' && spec.migration !== 'sinceUntil';
  return spec.members.filter((member) => !isGone(member) && member.role !== 'retired' && member.role !== 'extra');
}

export function printClass(spec: ClassSpec) {
  const { name, base, inherited } = spec;
  const members = declaredMembers(spec);
  const block = (own: string, parent: string | undefined, body: string[]) => [
    `class ${own}${parent ? ` extends ${parent}` : ''} {`,
    ...body.map((line) => `  ${line}`),
    '}',
  ];
  const parent = inherited > 0 ? `${name}Parent` : base;
  return [
    ...(inherited > 0 ? block(parent!, base, members.slice(0, inherited).flatMap(printMember)) : []),
    ...block(name, parent, [...members.slice(inherited).flatMap(printMember), ...printFactory(spec, parent)]),
    ...(spec.factory?.givesSubclass ? [`class ${name}Made extends ${name} {}`] : []),
  ];
}

function printMember({ name, role, initial, access, isParameter }: MemberSpec) {
  if (role === 'writeOnly') return [`get ${name}() { return ${initial}; }`];
  const store = access === 'overField' ? `_${name}` : access ? `#${name}` : name;
  const lines = [initial === undefined || isParameter ? `${store};` : `${store} = ${initial};`];
  if (access) lines.push(`get ${name}() { return this.${store}; }`);
  if (access && access !== 'getterOnly') lines.push(`set ${name}(value) { this.${store} = value; }`);
  if (role === 'setBeforeWriting') lines.push(`${name}Hook() { calls.beforeSerialize++; this.${name} = true; }`);
  if (role === 'countsReads') lines.push(`${name}Hook() { this.${name}++; }`);
  if (role === 'setByHook') lines.push(`${name}Hook() { this.${name} = new Checked(this.amount); }`);
  return lines;
}

function printFactory(spec: ClassSpec, parent: string | undefined) {
  if (!spec.factory) return [];
  const taken = currentMembers(spec).filter(({ isParameter }) => isParameter);
  const parameters = taken
    .map(({ name, initial }) => (initial === undefined ? name : `${name} = ${initial}`))
    .join(', ');
  const assign = (target: string) =>
    taken.map(({ name, access }) => `${target}.${access === 'getterOnly' ? '#' : ''}${name} = ${name};`).join(' ');
  if (spec.factory.by === 'constructor')
    return [`constructor(${parameters}) { ${parent ? 'super(); ' : ''}${assign('this')} }`];
  const made = spec.factory.givesSubclass ? `${spec.name}Made` : spec.name;
  return [`static of(${parameters}) { const made = new ${made}(); ${assign('made')} return made; }`];
}

export function printDecorators(spec: ClassSpec, model: Model) {
  const lines = declaredMembers(spec).flatMap((member, index) => {
    const owner = index < spec.inherited ? `${spec.name}Parent` : spec.name;
    const apply = (decorator: string, on = owner, name = member.name) => `${decorator}(${on}.prototype, "${name}");`;
    const applied = memberDecorators(member, spec, model).map((decorator) => apply(decorator));
    const hook = `${member.name}Hook`;
    if (member.role === 'ruled') applied.push(apply('Min(0)', spec.factory?.givesSubclass ? `${owner}Made` : owner));
    if (member.role === 'setBeforeWriting') applied.push(apply('BeforeSerialize()', owner, hook));
    if (['countsReads', 'setByHook'].includes(member.role)) applied.push(apply('AfterDeserialize()', owner, hook));
    return applied;
  });
  return spec.form === 'contractless' ? lines : [...lines, ...classDecorators(spec)];
}

function memberDecorators(member: MemberSpec, spec: ClassSpec, model: Model) {
  const { role, type, key, hiddenBy, exposedAs, maxLength, formerNames } = member;
  if (hiddenBy) return [hiddenBy === 'groups' ? 'Expose({ groups: ["admin"] })' : `${hiddenBy}()`];
  const decorators: string[] = [];
  const box = type.kind === 'optional' ? type.of : type;
  const hasOwnFormatter = box.kind === 'box' && named(model.boxes, box.name).on === 'member';
  if (key !== undefined) {
    const isRanged = spec.migration === 'sinceUntil';
    const since = isRanged && role === 'afterMigration' ? 2 : undefined;
    const options = quoted({ maxLength, formerNames, since, until: role === 'beforeMigration' ? 2 : undefined });
    const hasDescriptor = !hasOwnFormatter && type.kind !== 'undeclared' && type.kind !== 'hinted';
    const parts = [quoted(key), hasDescriptor && printType(type, model), options !== '{}' && options];
    decorators.push(`Key(${parts.filter(Boolean).join(', ')})`);
  }
  if (hasOwnFormatter) decorators.push(`MessagePackFormatter(store${box.name})`);
  if (type.kind === 'hinted') decorators.push(printHint(type.of, model));
  if (exposedAs) decorators.push(`Expose({ name: "${exposedAs}" })`);
  else if (spec.form === 'contractless' && member.access) decorators.push('Expose()');
  if (role === 'writeOnly') decorators.push('Exclude({ toClassOnly: true })');
  if (role === 'transformed') {
    decorators.push('Transform(({ value }) => value.level, { toPlainOnly: true })');
    decorators.push('Transform(({ value }) => new Checked(value), { toClassOnly: true })');
  }
  return decorators;
}

function printHint(type: TypeSpec, model: Model): string {
  if ('of' in type) return printHint(type.of, model);
  if (type.kind === 'class') return `Type(() => ${type.name})`;
  if (type.kind !== 'base') return 'Type(() => Date)';
  const subTypes = named(model.bases, type.name).cases.map((name) => `{ name: "is${name}", value: ${name} }`);
  return `Type(() => ${type.name}, { discriminator: { property: "kind", subTypes: [${subTypes.join(', ')}] } })`;
}

function classDecorators(spec: ClassSpec) {
  const { name, form, factory, migration, members } = spec;
  const lines: string[] = [];
  if (factory) {
    const names = currentMembers(spec).flatMap((member) => (member.isParameter ? [quoted(member.name)] : []));
    const target = factory.by === 'static' ? `${name}, "of"` : name;
    lines.push(`SerializationConstructor${factory.isBare ? '' : `(${names.join(', ')})`}(${target});`);
  }
  if (migration) lines.push(`Migrate(1, ${printStep(spec)})(${name});`);
  const retiredKeys = members.filter(({ role }) => role === 'retired').map(({ key }) => key);
  const options = {
    keyAsPropertyName: form === 'keyAsPropertyName' || undefined,
    keepUnknown: spec.keepUnknown || undefined,
    retiredKeys: retiredKeys.length > 0 ? retiredKeys : undefined,
    version: migration && 2,
    versionKey:
      migration && form === 'intKeys' ? 1 + Math.max(...members.map(({ key }) => Number(key ?? 0))) : undefined,
  };
  return [...lines, `MessagePackObject(${quoted(options)})(${name});`];
}

function printStep(spec: ClassSpec) {
  if (spec.migration === 'sinceUntil') return '(old) => Object.assign(old, { cents: old.euros * 100, euros: 0 })';
  const copied = currentMembers(spec)
    .filter((member) => !isHidden(member) && member.role !== 'writeOnly')
    .map(({ name, role }) => `${name}: ${role === 'afterMigration' ? 'old.euros * 100' : `old.${name}`}`);
  const members = `{ ${copied.join(', ')} }`;
  const result = spec.migration === 'toInstance' ? `Object.assign(new ${spec.name}(), ${members})` : `(${members})`;
  return `${spec.name}V1, (old) => ${result}`;
}
