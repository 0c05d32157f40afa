// Which members a C# library writes for a class, under which keys and in which order.
import {
  argumentOf,
  type Attribute,
  attributeOf,
  type Constructor,
  type Expression,
  joinNames,
  type Member,
  SourceError,
} from '../read/syntax';
import { sourceLineage } from './bases';
import type { Context } from './context';
import { isStruct, LIBRARY_TYPES } from './library-types';
import { type CsType, identityOf, isAbstract, isInterface, showType, simpleName } from './program';

/** A member, and the class of the lineage that declares it. */
interface Candidate {
  readonly member: Member;
  readonly owner: CsType;
  /** Its own, and then those of the properties that it overrides. */
  readonly attributes: readonly Attribute[];
}

export interface Slot extends Candidate {
  readonly key: number | string;
  readonly type: CsType;
  /** What C# gives the member if the data lacks it. Undefined is the type's zero. */
  readonly initializer: Expression | undefined;
}

export interface Layout {
  readonly isMap: boolean;
  readonly slots: readonly Slot[];
  readonly keepsUnknown: boolean;
}

interface Rules {
  /** `dynamic` is MessagePack-CSharp's formatter that is built at run time, and `generated` that of its generator. */
  readonly writer: 'dynamic' | 'generated' | 'nerdbank';
  readonly keys: 'attributes' | 'dataMembers' | 'names';
  readonly allowsPrivate: boolean;
  readonly isDecorated: boolean;
}

const MAX_KEY = 65_535;
/** Nerdbank reads into a collection that has no setter. */
const FILLED_IN_PLACE = /^(I?(List|Collection|Set|Dictionary)|(Hash|Sorted)Set|Sorted\w+|Observable\w+|Concurrent\w+)$/;

export function layoutOf(type: CsType, context: Context): Layout {
  const lineage = sourceLineage(type, context);
  const all = candidatesOf(lineage);
  const candidates = all.filter(({ member }) => !member.type.text.match(/\bUnusedDataPacket\??$/));
  const rules = rulesOf(lineage, candidates, context);
  const found = rules.keys === 'names' ? byNames(candidates, rules, context) : byKeys(type, candidates, rules, context);
  const [first] = found;
  const isMap = first ? typeof first.key === 'string' : rules.keys === 'names';
  checkKeys(type, found, isMap);

  const ordered = !isMap ? [...found].sort((a, b) => Number(a.key) - Number(b.key)) : found;
  const taken = takenByConstructor(type, ordered, rules, context);
  const slots = ordered
    .filter((slot) => taken.has(slot) || isWrittenAnyway(slot, rules, context))
    .map((slot) => (taken.has(slot) ? { ...slot, initializer: taken.get(slot) } : slot));
  const rank = (slot: Slot): number => {
    const attribute = attributeOf(slot, 'DataMember');
    return attribute ? orderOf(attribute, slot, context) : Number.MAX_SAFE_INTEGER;
  };
  if (isMap && rules.writer !== 'generated') slots.sort((a, b) => rank(a) - rank(b));
  return { isMap, slots, keepsUnknown: all.length > candidates.length };
}

/** A `[Key]` of the library in use. Entity Framework's has no argument. */
export function keyAttributeOf(
  attributes: readonly Attribute[],
  { program, settings }: Context,
): Attribute | undefined {
  const wanted = settings.library === 'nerdbank' ? 'Nerdbank.MessagePack' : 'MessagePack';
  return attributes.find(({ name, args, qualifier, site }) => {
    if (name !== 'Key' || args.length === 0) return false;
    const imported = ['Nerdbank.MessagePack', 'MessagePack'].find((namespace) => program.imports(site, namespace));
    const namespace = qualifier
      ? qualifier.startsWith('Nerdbank')
        ? 'Nerdbank.MessagePack'
        : 'MessagePack'
      : imported;
    return (namespace ?? wanted) === wanted;
  });
}

function candidatesOf(lineage: readonly CsType[]): Candidate[] {
  const candidates: Candidate[] = [];
  for (const owner of [...lineage].reverse()) {
    for (const member of owner.declaration!.members) {
      const has = (modifier: string): boolean => member.modifiers.includes(modifier);
      const inherited = candidates.findLast((earlier) => earlier.member.name === member.name);
      // A record declares no property for a parameter that its base already has.
      if (has('static') || has('const') || (has('positional') && inherited)) continue;
      const overridden = has('override') && inherited ? inherited.attributes : [];
      candidates.push({ member, owner, attributes: [...member.attributes, ...overridden] });
    }
  }
  return candidates;
}

function rulesOf(lineage: readonly CsType[], candidates: readonly Candidate[], context: Context): Rules {
  const { library, allowPrivate = false } = context.settings;
  const type = lineage[0]!;
  const keyed = candidates.find(({ attributes }) => keyAttributeOf(attributes, context));
  if (library === 'nerdbank') {
    return { writer: 'nerdbank', keys: keyed ? 'attributes' : 'names', allowsPrivate: false, isDecorated: true };
  }
  const holder = lineage.find(({ declaration }) => attributeOf(declaration!, 'MessagePackObject'));
  if (!holder) {
    const isContract = attributeOf(type.declaration!, 'DataContract') !== undefined;
    const hasKeys = candidates.find(({ attributes }) => attributes.some(({ name, args }) => name === 'Key' && args[0]));
    // An abstract class is never written itself, so it has the keys that its subclasses would use.
    const keys = isContract ? 'dataMembers' : keyed && isAbstract(type) ? 'attributes' : 'names';
    if (hasKeys && keys === 'names') {
      const message = `${showType(type)} has no [MessagePackObject], so MessagePack-CSharp ignores its keys and writes names`;
      context.warn(type.declaration!.site, message);
    }
    return { writer: 'dynamic', keys, allowsPrivate: allowPrivate, isDecorated: isContract };
  }
  const attribute = attributeOf(holder.declaration!, 'MessagePackObject')!;
  const isSet = (name: string, position?: number): boolean => {
    const argument = argumentOf(attribute, name, position);
    return argument !== undefined && context.constants.require(argument, holder).value === true;
  };
  return {
    writer:
      library === 'messagepack-3' && holder === type && !isSet('SuppressSourceGeneration') ? 'generated' : 'dynamic',
    keys: isSet('keyAsPropertyName', 0) ? 'names' : 'attributes',
    allowsPrivate: allowPrivate || isSet('AllowPrivate'),
    isDecorated: true,
  };
}

function toSlot(candidate: Candidate, key: Slot['key'], { program }: Context): Slot {
  const { member, owner } = candidate;
  return { ...candidate, key, type: program.resolve(member.type, owner), initializer: member.initializer };
}

function isIgnored(candidate: Candidate, { writer }: Rules, { constants }: Context): boolean {
  const { member, owner } = candidate;
  if (writer !== 'nerdbank') return !!attributeOf(member, 'IgnoreMember', 'IgnoreDataMember', 'NonSerialized');
  const shape = attributeOf(candidate, 'PropertyShape');
  const ignore = shape && argumentOf(shape, 'Ignore');
  if (shape) return ignore !== undefined && constants.require(ignore, owner).value === true;
  const isOptIn = attributeOf(owner.declaration!, 'DataContract') !== undefined;
  return isOptIn ? !attributeOf(candidate, 'DataMember') : !!attributeOf(member, 'IgnoreDataMember');
}

function isVisible(candidate: Candidate, { writer, allowsPrivate }: Rules): boolean {
  const { getter } = candidate.member;
  const isOptedIn = allowsPrivate || (writer === 'nerdbank' && !!attributeOf(candidate, 'PropertyShape', 'DataMember'));
  return getter === 'public' || (getter === 'hidden' && isOptedIn);
}

function byKeys(type: CsType, candidates: readonly Candidate[], rules: Rules, context: Context): Slot[] {
  const slots: Slot[] = [];
  const ordered = rules.writer === 'dynamic' ? propertiesFirst(candidates) : candidates;
  for (const candidate of ordered.filter((each) => each.member.getter && !isIgnored(each, rules, context))) {
    const { member } = candidate;
    const key = rules.keys === 'attributes' ? declaredKey(candidate, context) : dataMemberKey(candidate, context);
    const path = `${showType(candidate.owner)}.${member.name}`;
    if (key === undefined) {
      const isExempt = member.modifiers.some((modifier) => ['abstract', 'virtual', 'override'].includes(modifier));
      const isRefused = rules.keys === 'attributes' && rules.writer !== 'nerdbank' && !isAbstract(type) && !isExempt;
      if (!isRefused || member.getter !== 'public') continue;
      throw new SourceError(
        member.site,
        `${path} has neither [Key] nor [IgnoreMember], so C# cannot write it. Add one`,
      );
    }
    // The generator of version 3 takes every member that has a key.
    if (!isVisible(candidate, rules) && rules.writer !== 'generated') {
      if (rules.writer === 'nerdbank' || context.settings.allowPrivate === false) continue;
      const cure = 'If you use one, add --allow-private. If not, add --no-allow-private, which leaves the member out';
      context.fail(member.site, `${path} is not public, so only an AllowPrivate resolver stores it. ${cure}`);
    }
    const slot = toSlot(candidate, key, context);
    const overridden = slots.findIndex((earlier) => earlier.key === key && earlier.member.name === member.name);
    slots[overridden < 0 ? slots.length : overridden] = slot;
  }
  return slots;
}

function declaredKey({ attributes, owner }: Candidate, context: Context): Slot['key'] | undefined {
  const argument = keyAttributeOf(attributes, context)?.args[0]!.value;
  if (!argument) return undefined;
  const { kind, value } = context.constants.require(argument, owner);
  if (kind === 'plain' && typeof value === 'string') return value;
  if (kind === 'integer' && value >= 0 && value <= MAX_KEY) return Number(value);
  throw new SourceError(argument.site, `the key ${argument.text} is neither a string nor an int from 0 to ${MAX_KEY}`);
}

function dataMemberKey(candidate: Candidate, context: Context): Slot['key'] | undefined {
  const attribute = attributeOf(candidate, 'DataMember');
  if (!attribute) return undefined;
  const order = orderOf(attribute, candidate, context);
  return order >= 0 ? order : (givenName(attribute, candidate, context) ?? candidate.member.name);
}

function orderOf(attribute: Attribute, { owner }: Candidate, { constants }: Context): number {
  const order = argumentOf(attribute, 'Order');
  return order ? Number(constants.require(order, owner).value) : -1;
}

function givenName(attribute: Attribute | undefined, { owner }: Candidate, { constants }: Context): string | undefined {
  const name = attribute && argumentOf(attribute, 'Name');
  return name && String(constants.require(name, owner).value);
}

function byNames(candidates: readonly Candidate[], rules: Rules, context: Context): Slot[] {
  const isReplaced = ({ member, owner }: Candidate, index: number): boolean =>
    candidates.slice(index + 1).some((later) => {
      if (later.member.name !== member.name) return false;
      if (rules.writer !== 'dynamic') return true;
      // Reflection shows a hidden member too, unless both are properties of one type.
      const typeOf = (of: Member, within: CsType): string => identityOf(context.program.resolve(of.type, within));
      const areProperties = member.kind === 'property' && later.member.kind === 'property';
      return areProperties && typeOf(member, owner) === typeOf(later.member, later.owner);
    });
  const isPrivateToBase = ({ member, owner }: Candidate): boolean =>
    owner !== candidates.at(-1)!.owner && !member.modifiers.some((word) => /^(public|protected|internal)$/.test(word));
  const shown = candidates.filter(
    (candidate, index) =>
      !isReplaced(candidate, index) &&
      isVisible(candidate, rules) &&
      !isIgnored(candidate, rules, context) &&
      (rules.writer !== 'dynamic' || !isPrivateToBase(candidate)),
  );
  const ordered = [...new Set(shown.map(({ owner }) => owner))].flatMap((level) =>
    propertiesFirst(shown.filter(({ owner }) => owner === level)),
  );
  if (rules.writer !== 'dynamic') return ordered.map((each) => toSlot(each, chosenName(each, rules, context), context));
  return [...new Set(ordered.map(({ member }) => member.name))].flatMap((name) =>
    ordered
      .filter(({ member }) => member.name === name)
      .map((each, index) =>
        toSlot(each, index === 0 ? name : `${reflectedName(each.owner, context)}.${name}`, context),
      ),
  );
}

function chosenName(candidate: Candidate, { writer }: Rules, context: Context): string {
  const { name } = candidate.member;
  if (writer === 'nerdbank') {
    const isContract = attributeOf(candidate.owner.declaration!, 'DataContract');
    const attribute = attributeOf(candidate, 'PropertyShape') ?? (isContract && attributeOf(candidate, 'DataMember'));
    const given = givenName(attribute, candidate, context);
    return given ?? (context.settings.camelCaseKeys ? camelCase(name) : name);
  }
  const key = declaredKey(candidate, context);
  return typeof key === 'string' ? key : name;
}

/** .NET's rule, by which `URLPath` becomes `urlPath`, and `UserID` becomes `userID`. */
export function camelCase(name: string): string {
  return name.replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (start) => start.toLowerCase());
}

/** `Type.FullName`. */
export function reflectedName(type: CsType, { program }: Context): string {
  const { namespace, site } = type.declaration!;
  if (type.args.length > 0) throw new SourceError(site, `cannot tell .NET's name for ${showType(type)}. Map the type`);
  return joinNames(namespace, program.enclosing(type).reverse().map(simpleName).join('+'));
}

function propertiesFirst(candidates: readonly Candidate[]): Candidate[] {
  return ['property', 'field'].flatMap((kind) => candidates.filter(({ member }) => member.kind === kind));
}

function checkKeys(type: CsType, slots: readonly Slot[], isMap: boolean): void {
  for (const slot of slots) {
    const twin = slots.find(({ key }) => key === slot.key)!;
    const problem =
      twin !== slot
        ? `gives the key ${slot.key} to both ${twin.member.name} and ${slot.member.name}`
        : (typeof slot.key === 'string') !== isMap && 'has both int and string keys';
    if (problem) throw new SourceError(slot.member.site, `${showType(type)} ${problem}, so C# cannot write it`);
  }
}

/** Whether a member is written even though no constructor takes it. */
function isWrittenAnyway(slot: Slot, rules: Rules, context: Context): boolean {
  const { member, type, key } = slot;
  const isSettable = member.setter === 'public' || (member.setter === 'hidden' && rules.allowsPrivate);
  if (rules.writer === 'nerdbank') {
    return isSettable || FILLED_IN_PLACE.test(simpleName(type)) || attributeOf(slot, 'PropertyShape') !== undefined;
  }
  if (rules.keys !== 'names' || rules.writer === 'generated') return true;
  if (rules.isDecorated && !context.settings.library) {
    const declared = declaredKey(slot, context);
    const isRenamed = typeof declared === 'string' && declared !== key;
    const message = (difference: string): string =>
      `${showType(slot.owner)}.${member.name}: MessagePack-CSharp 2 ${difference}, and 3 does not. Add --library messagepack-2 or --library messagepack-3`;
    // Neither version reads a member that cannot be set, so leaving that out loses nothing on the way back.
    if (isRenamed) context.fail(member.site, message('ignores its [Key]'));
    else if (!isSettable) context.warn(member.site, `${message('leaves it out')}. This follows 2`);
  }
  return isSettable;
}

/** The slots that reading passes to the constructor, each with what is passed if the data lacks it. */
function takenByConstructor(
  type: CsType,
  slots: readonly Slot[],
  rules: Rules,
  context: Context,
): Map<Slot, Expression | undefined> {
  const { constructors, kind, site } = type.declaration!;
  if (constructors.length === 0 || isAbstract(type)) return new Map();
  const isNerdbank = rules.writer === 'nerdbank';
  const marked = constructors.filter((each) =>
    attributeOf(each, isNerdbank ? 'ConstructorShape' : 'SerializationConstructor'),
  );
  const usable = constructors.filter(({ modifiers }) => rules.allowsPrivate || modifiers.includes('public'));
  const byLength = [...usable].sort((a, b) => b.parameters.length - a.parameters.length);

  const match = ({ parameters }: Constructor): (Slot | undefined)[] =>
    parameters.map(({ name, type: syntax }, position) => {
      const isNamed = (text: unknown): boolean => String(text).toLowerCase() === name.toLowerCase();
      const named = slots.find(({ key }) => isNamed(key)) ?? slots.find(({ member }) => isNamed(member.name));
      const slot = typeof slots[0]?.key === 'number' && !isNerdbank ? slots[position] : named;
      return slot && isAssignable(slot.type, context.program.resolve(syntax, type), context) ? slot : undefined;
    });
  const chosen = (marked.length > 0 ? marked : byLength).find((each) => match(each).every(Boolean));
  if (chosen) {
    return new Map(
      match(chosen).map((slot, at) => [slot!, isNerdbank ? chosen.parameters[at]!.initializer : undefined]),
    );
  }
  if (rules.isDecorated || (kind === 'struct' && usable.length === 0)) return new Map();
  const reason = `no public constructor of ${showType(type)} matches its members, so C# needs a formatter for it`;
  throw new SourceError(site, `${reason}. Say what that writes under "${simpleName(type)}" in the --map file`);
}

function isAssignable(from: CsType, to: CsType, { program }: Context): boolean {
  if (to.id === 'System.Object') return true;
  const row = LIBRARY_TYPES.get(from.id);
  if (isStruct(from) && from.nullability === 'marked' && to.nullability !== 'marked') return false;
  if (program.supertypesOf(from).some((type) => identityOf(type) === identityOf(to))) return true;
  if (!row?.form || to.declaration || !isInterface(to)) return false;
  const form = LIBRARY_TYPES.get(to.id)?.form;
  const items = (type: CsType): string => type.args.map(identityOf).join();
  if (row.form === 'map')
    return form === 'map' ? items(from) === items(to) : simpleName(to.args[0] ?? to) === 'KeyValuePair';
  const isGeneral = /(Enumerable|Collection)`1$/.test(to.id);
  return (
    items(from) === items(to) &&
    (isGeneral || (form === row.form && !/^I(Enumerable|Collection)/.test(simpleName(from))))
  );
}
