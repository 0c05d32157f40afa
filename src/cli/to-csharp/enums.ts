import { enumMembers } from '../../../core/model/enum-members';
import type { EnumObject, Literal } from '../../../core/model/types';
import type { IntegerWidth } from '../../../core/wire/writer';
import type { FlagsObject } from '../../interop/dotnet/flags';
import type { CsType, Place, Translation } from './model';
import { INTEGERS, OBJECT, STRING } from './scalars';
import { block, formatterAttribute, literal, Names } from './syntax';

interface Member {
  readonly name: string;
  readonly value: unknown;
  /** Given where the enum is stored as text. */
  readonly text?: string;
}

export function enumType(values: EnumObject, isByName: boolean, place: Place, file: Translation): CsType {
  const all = enumMembers(values).map(([name, value]) => ({ name, value }));
  const numbers = all.map(({ value }) => value);
  const width = numbers.every((value) => typeof value !== 'number' || (value | 0) === value) ? 'int32' : 'int64';
  if (!isByName && numbers.every(Number.isSafeInteger)) return declareEnum(values, all, width, [], place, file);
  if (!isByName && !numbers.every((value) => typeof value === 'string')) return literalType(numbers, place, file);
  // Of several names for one value, the last is written.
  const written = [...new Map(all.map((member) => [member.value, member])).values()];
  const members = written.map((member) => ({ ...member, text: String(isByName ? member.name : member.value) }));
  return declareEnum(values, members, width, [], place, file);
}

export function flagsType(
  values: FlagsObject,
  width: IntegerWidth,
  isByName: boolean,
  place: Place,
  file: Translation,
  isFlags: boolean,
): CsType {
  const members = Object.entries(values)
    .filter(([, value]) => typeof value !== 'string')
    .map(([name, value]) => ({ name, value, ...(isByName && { text: name }) }));
  return declareEnum(values, members, width, isFlags ? ['[Flags]'] : [], place, file);
}

export function literalType(values: readonly Literal[], place: Place, file: Translation): CsType {
  if (values.every((value) => typeof value === 'string')) return STRING;
  if (values.every((value) => typeof value === 'boolean')) return { name: 'bool' };
  if (values.every(Number.isSafeInteger)) return { name: 'long' };
  file.note(place, 'is an object, since its values are not all text or all integers');
  return OBJECT;
}

function declareEnum(
  identity: object,
  given: readonly Member[],
  width: IntegerWidth,
  attributes: readonly string[],
  place: Place,
  file: Translation,
): CsType {
  const names = new Names([]);
  const members = given.map((member) => ({ ...member, name: names.take(member.name) }));
  const isNumbered = members.every(({ value }) => typeof value === 'bigint' || Number.isSafeInteger(value));
  const isText = members.some(({ text }) => text !== undefined);
  // One enum may be declared with t.enum here, and by name or as flags of some width there.
  const key = `${width} ${isText} ${attributes.join()}`;
  const { name } = file.declare([identity, key], [file.exportName(identity), place.name], (declaration) => {
    const head = [
      ...attributes,
      ...(isText ? [`[${formatterAttribute(`EnumAsStringFormatter<${declaration.name}>`)}]`] : []),
      `public enum ${declaration.name}${width === 'int32' ? '' : ` : ${INTEGERS[width][0]}`}`,
    ];
    const lines = members.map(({ name, value, text = name }) => {
      const attribute = text === name ? '' : `[EnumMember(Value = ${literal(text)})] `;
      return `${attribute}${name}${isNumbered ? ` = ${String(value)}` : ''},`;
    });
    declaration.print = () => block(head, lines);
  });
  const spell = (value: unknown): string | undefined => {
    const member = members.find((each) => each.value === value);
    // A property may have the enum's name.
    return member && `global::${file.namespace}.${name}.${member.name}`;
  };
  return { name, hasSameEquality: true, spell };
}
