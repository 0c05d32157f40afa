// Classes and shapes. Inherited members are declared again in each class, which keeps string keys in their order.
import { allows } from '../../../core/model/contract';
import { sampleOf } from '../../../core/model/discovery';
import { withoutNil } from '../../../core/model/resolve-type';
import { hasTransform } from '../../../core/model/transformed-members';
import { attempt } from '../../../core/values';
import { CONSTANT_NAME, type Layout, type OpenMembers, type Slot } from '../../../formatters/object/layout-types';
import { getMember, initialInstance } from '../../../formatters/object/member-values';
import type { CsType, Declaration, Place, Translation } from './model';
import { type Field, omittingFormatter, OTHERS } from './omitting';
import { block, formatterAttribute, literal, Names, OBJECT_MEMBERS } from './syntax';

const CALLBACKS = 'IMessagePackSerializationCallbackReceiver';
const TRANSFORMED = 'has a @Transform, which does not say what is stored. Use surrogateFormatter';

export function objectType(layout: Layout, place: Place, file: Translation): CsType {
  const { contract } = layout;
  if (contract.isPartial)
    return file.refuse(place, `${contract.name} is partial, and C# cannot leave a member out. Use a whole class`);
  return classType(declareClass(layout, place, file));
}

export function classType({ name }: Declaration): CsType {
  return { name, isReference: true, hasSameEquality: true };
}

export function declareClass(layout: Layout, place: Place, file: Translation): Declaration {
  const { contract } = layout;
  const wanted = contract.isShape ? [place.name] : [file.exportName(contract.class), contract.name, place.name];
  return file.declare(contract, wanted, (declaration) => {
    if (layout.open) return fillOpenClass(declaration, layout, layout.open, place, file);
    const names = new Names([declaration.name, ...OBJECT_MEMBERS, ...(contract.isShape ? ['Formatter'] : [])]);
    const fields: Field[] = [];
    const samples = contract.isShape ? [] : [initialInstance(contract), initialInstance(contract)];
    const lines = layout.written.flatMap((slot, index) => {
      if (slot?.member.name === CONSTANT_NAME) return versionLines(slot, layout, names);
      if (slot && slot.plan.kind !== 'ignored') {
        const field = fieldOf(slot, names.take(slot.member.name), declaration, place, file);
        fields.push(field);
        return memberLine(field, slot, samples);
      }
      // C# leaves a gap by itself, but not one at the end.
      const isKept = contract.isMap || index === layout.written.length - 1;
      return isKept ? property(`Key(${literal(slot?.key ?? index)})`, 'object?', names.take('Unused')) : [];
    });
    if (contract.keepUnknown) file.note(place, 'keeps unknown members, which C# drops');
    if (contract.versionKey !== undefined) declaration.bases.push(CALLBACKS);
    const omits = fields.some(({ mayBeAbsent }) => mayBeAbsent);
    if (omits) lines.push(...omittingFormatter(declaration.name, fields));
    // With no key to go by, C# would take it for an array.
    const isEmptyMap = contract.isMap && lines.length === 0;
    declaration.print = () => [
      ...(omits ? [`[${formatterAttribute('Formatter')}]`] : []),
      ...classLines(declaration, lines, isEmptyMap),
    ];
  });
}

/** An undecorated class may have properties that a new instance does not show. C# keeps those in a dictionary. */
function fillOpenClass(
  declaration: Declaration,
  { contract }: Layout,
  open: OpenMembers,
  outer: Place,
  file: Translation,
): void {
  const names = new Names([declaration.name, ...OBJECT_MEMBERS, 'Formatter', OTHERS]);
  const samples = [sampleOf(contract), sampleOf(contract)];
  const slots = open.slotsToWrite(open.known).filter((slot) => slot !== open.tag && slot.plan.kind !== 'ignored');
  const fields = slots.map(({ member, key, plan, step, within }): Field => {
    const name = names.take(member.name);
    const place = { path: outer.path + step, name: declaration.name + name };
    if (hasTransform(contract.class, member.name, contract.hints)) file.refuse(place, TRANSFORMED);
    if (within) file.refuse(place, 'has a @Type that depends on the data. Use a union');
    return { key, name, type: file.typeOf(plan, place), mayBeAbsent: !open.isInitialized(member.name) };
  });
  const lines = fields.map((field, index) => memberLine(field, slots[index]!, samples));
  declaration.print = () => [
    `[${formatterAttribute('Formatter')}]`,
    ...classLines(declaration, [...lines, ...omittingFormatter(declaration.name, fields, true)]),
  ];
}

/** For a tuple of a length that C#'s own tuples store in another way. */
export function tupleClass(identity: unknown, items: () => CsType[], place: Place, file: Translation): CsType {
  const declared = file.declare(identity, [place.name], (declaration) => {
    const lines = items().map((type, index) =>
      property(`Key(${index})`, type.name, `Item${index + 1}`, emptyValue(type)),
    );
    declaration.print = () => classLines(declaration, lines);
  });
  return classType(declared);
}

function classLines({ name, bases }: Declaration, body: readonly string[], isEmptyMap = false): string[] {
  const head = `public partial class ${name}${bases.length > 0 ? ` : ${bases.join(', ')}` : ''}`;
  return block([isEmptyMap ? '[MessagePackObject(true)]' : '[MessagePackObject]', head], body);
}

function fieldOf(
  { member, key, plan, step, toStored, fromStored }: Slot,
  name: string,
  owner: Declaration,
  outer: Place,
  file: Translation,
): Field {
  const place = { path: outer.path + step, name: owner.name + name };
  const isPlainData = withoutNil(member.type).kind === 'any';
  const mayBeAbsent = toStored !== undefined && (allows(member.type, 'optional') || isPlainData);
  if (fromStored || (toStored && !member.keepsUndefined)) {
    file.refuse(place, TRANSFORMED);
  } else if (mayBeAbsent && (allows(member.type, 'nullable') || isPlainData)) {
    file.refuse(place, 'may be absent or null, and C# has only null for both. Use a type that allows just one');
  }
  if (member.aliases.length > 0) file.note(place, 'has aliases, under which C# does not read it');
  return { key, name, type: file.typeOf(plan, place), mayBeAbsent };
}

function memberLine({ key, name, type }: Field, { member }: Slot, samples: readonly (object | undefined)[]): string {
  // An initializer that differs each time, such as a random id, is left out.
  const [initial, again] = samples.map((sample) => attempt(() => getMember(member, sample!)));
  const spelled = type.spell?.(initial);
  const value = spelled !== undefined && spelled === type.spell?.(again) ? spelled : emptyValue(type);
  const attributes = [`Key(${literal(key)})`, ...(type.formatter ? [formatterAttribute(type.formatter)] : [])];
  return property(attributes.join(', '), type.name, name, value);
}

/** C# has no migrations, so it refuses every version but this one. Data with no version is of the first. */
function versionLines({ key }: Slot, { version }: Layout, names: Names): string[] {
  const refusal = `throw new MessagePackSerializationException($"Expected version ${version}, found {storedVersion}.")`;
  return [
    'private int storedVersion = 1;',
    `[Key(${literal(key)})] public int ${names.take('StoredVersion')} { get => ${version}; set => storedVersion = value; }`,
    `void ${CALLBACKS}.OnBeforeSerialize() { }`,
    `void ${CALLBACKS}.OnAfterDeserialize() { if (storedVersion != ${version}) ${refusal}; }`,
  ];
}

function emptyValue({ isReference }: CsType): string | undefined {
  return isReference ? 'null!' : undefined;
}

function property(attributes: string, type: string, name: string, value?: string): string {
  return `[${attributes}] public ${type} ${name} { get; set; }${value === undefined ? '' : ` = ${value};`}`;
}
