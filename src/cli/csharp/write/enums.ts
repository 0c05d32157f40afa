import type { Context } from '../model/context';
import type { CsType } from '../model/program';
import { argumentOf, attributeOf, type EnumMember } from '../read/syntax';
import { type Code, code, docComment, isIdentifier, literal, type Port, propertyKey } from './code';
import { docOf, type Entities, EXPORT } from './entities';

interface Named {
  readonly member: EnumMember;
  /** The name on the wire. */
  readonly name: string;
  readonly value: bigint;
}

function membersOf(type: CsType, { constants }: Context): Named[] {
  const declaration = type.declaration!;
  return declaration.enumMembers.map((member) => {
    const attribute = attributeOf(member, 'EnumMember', 'EnumMemberShape');
    const given = attribute && (argumentOf(attribute, 'Value') ?? argumentOf(attribute, 'Name'));
    const name = given ? String(constants.require(given, type).value) : member.name;
    return { member, name, value: constants.valueOf(member, declaration).value };
  });
}

function isWide(type: CsType, { constants }: Context): boolean {
  return constants.widthOf(type.declaration!).endsWith('64');
}

export function enumPort(type: CsType, isByName: boolean, context: Context, entities: Entities): Port {
  const [name, width] = [entities.refer(type), context.constants.widthOf(type.declaration!)];
  const isFlags = attributeOf(type.declaration!, 'Flags') !== undefined;
  const isClosed = context.settings.closedEnums && !isFlags && !isByName && !isWide(type, context);
  const hasZero = !isClosed || membersOf(type, context).some(({ value }) => value === 0n);
  const widths = width === 'int32' ? [] : [literal(width)];
  const options = [...widths.map((text) => `width: ${text}`), ...(isFlags ? ['flags: true'] : [])].join(', ');
  let descriptor = code`dotnet.${isFlags ? 'flags' : 'enum'}(${[name, ...widths].join(', ')})`;
  if (isClosed) descriptor = code`t.enum(${name})`;
  if (isByName) descriptor = code`dotnet.enumByName(${name}${options && `, { ${options} }`})`;
  const zero = hasZero ? enumValue(type, 0n, context, entities) : undefined;
  return { descriptor, type: name, zero, form: 'enum', source: type };
}

/** `written` is the C# expression. Among members with one value, it picks the one that it names. */
export function enumValue(type: CsType, value: bigint, context: Context, entities: Entities, written = ''): Code {
  const [owner, members] = [entities.refer(type), membersOf(type, context)];
  const access = ({ name }: Named): Code => (isIdentifier(name) ? `${owner}.${name}` : `${owner}[${literal(name)}]`);
  const equal = members.filter((member) => member.value === value);
  const exact = equal.find(({ member }) => written.endsWith(`.${member.name}`)) ?? equal[0];
  if (exact) return access(exact);
  const bits = members.filter((bit) => bit.value > 0n && (bit.value & (bit.value - 1n)) === 0n && bit.value & value);
  const isUnion = value > 0n && value < 2n ** 31n && bits.reduce((all, bit) => all | bit.value, 0n) === value;
  if (isUnion && attributeOf(type.declaration!, 'Flags')) return bits.map(access).join(' | ');
  return isWide(type, context) ? `${value}n` : `${value} as ${owner}`;
}

export function enumDeclaration(type: CsType, context: Context, entities: Entities): Code {
  const [name, members, isBig] = [entities.refer(type), membersOf(type, context), isWide(type, context)];
  const body = (separator: string): string => {
    const lines = members.map(({ member, name: key, value }) => {
      const doc = docComment(docOf(member, type, context), '  ');
      return `${doc}  ${propertyKey(key)}${separator}${value}${isBig ? 'n' : ''},\n`;
    });
    return lines.length > 0 ? `{\n${lines.join('')}}` : '{}';
  };
  const doc = docComment(docOf(type.declaration!, type, context));
  // A TypeScript enum holds no bigint, and no name that reads as a number.
  const hasOddName = members.some(
    (member) => String(Number(member.name)) === member.name || member.name === '__proto__',
  );
  if (!isBig && !hasOddName) return `${doc}${EXPORT}enum ${name} ${body(' = ')}\n`;
  return `${doc}${EXPORT}const ${name} = ${body(': ')};\n${EXPORT}type ${name} = ${isBig ? 'bigint' : 'number'};\n`;
}
