// A union is MessagePack-CSharp's own where that can hold it, and otherwise has a formatter written for it.
import { typeName } from '../../../core/model/resolve-type';
import type { Type, UnionTag } from '../../../core/model/types';
import type { Plan } from '../../../formatters/plan';
import type { CsType, Declaration, Place, Translation } from './model';
import { classType, declareClass } from './objects';
import { RESOLVING, SIGNATURES } from './support';
import { block, formatterAttribute, literal, Names, OBJECT_MEMBERS } from './syntax';

export interface Case {
  readonly tag: UnionTag | null;
  readonly plan: Plan;
}

export function unionType(type: Type, cases: readonly Case[], place: Place, file: Translation): CsType {
  const isClass = type.kind === 'class';
  const wanted = isClass ? [file.exportName(type.class), type.class.name] : [file.exportName(type)];
  const declared = file.declare(type, [...wanted, place.name], (union) => {
    const placeOf = ({ tag }: Case): Place => ({ path: `${place.path}[${tag}]`, name: `${union.name} Case ${tag}` });
    const classes = cases.every(isStandardCase)
      ? cases.map((each) => declareClass(each.plan.layout!, placeOf(each), file))
      : [];
    if (classes.length === 0 || new Set(classes).size < classes.length) {
      const lines = wrappedUnion(union.name, cases, (each) => file.nested(each.plan, placeOf(each)));
      union.print = () => lines;
      return;
    }
    const isBase = isClass && !classes.some(({ hasBaseClass }) => hasBaseClass);
    for (const each of classes) addBase(each, union.name, isBase);
    const attributes = classes.map(({ name }, index) => `[Union(${cases[index]!.tag}, typeof(${name}))]`);
    union.print = () =>
      block([...attributes, `public ${isBase ? 'abstract partial class' : 'partial interface'} ${union.name}`], []);
  });
  return { ...classType(declared), hasSameEquality: false };
}

function isStandardCase({ tag, plan: { layout } }: Case): boolean {
  return (
    typeof tag === 'number' && (tag | 0) === tag && layout !== undefined && !layout.open && !layout.contract.isPartial
  );
}

function addBase(declaration: Declaration, base: string, isClass: boolean): void {
  if (isClass) declaration.bases.unshift(base);
  else declaration.bases.push(base);
  declaration.hasBaseClass ||= isClass;
}

/** Each case is a record that holds its value. */
function wrappedUnion(name: string, cases: readonly Case[], typeOf: (each: Case) => CsType): string[] {
  const names = new Names([name, 'Formatter', ...OBJECT_MEMBERS]);
  const known = cases.map((each) => ({
    tag: each.tag === null ? 'null' : `${literal(each.tag)}${typeof each.tag === 'number' ? 'L' : ''}`,
    type: typeOf(each).name,
    record: names.take(`As ${each.plan.type ? typeName(each.plan.type) : each.tag}`),
  }));
  const writes = known.map(({ tag, record }) => {
    const writeTag = tag === 'null' ? 'writer.WriteNil()' : `writer.Write(${tag})`;
    return `case ${record} held: ${writeTag}; Write(ref writer, held.Value, options); break;`;
  });
  const reads = known.map(({ tag, type, record }) => `${tag} => new ${record}(Read<${type}>(ref reader, options)),`);
  const formatter = [
    ...block(
      [SIGNATURES.write(`${name}?`)],
      [
        'if (value is null) { writer.WriteNil(); return; }',
        'writer.WriteArrayHeader(2);',
        ...block(['switch (value)'], writes),
      ],
    ),
    '',
    ...block(
      [SIGNATURES.read(`${name}?`)],
      [
        'if (reader.TryReadNil()) return null;',
        `if (reader.ReadArrayHeader() != 2) throw new MessagePackSerializationException("Expected a tag and a value of ${name}.");`,
        'options.Security.DepthStep(ref reader);',
        'object? tag = reader.NextMessagePackType == MessagePackType.Integer ? reader.ReadInt64() : reader.ReadString();',
        ...block(
          [`${name} value = tag switch`],
          [...reads, `_ => throw new MessagePackSerializationException($"${name} has no case {tag}."),`],
        ).map((line) => (line === '}' ? '};' : line)),
        'reader.Depth--;',
        'return value;',
      ],
    ),
    '',
    ...RESOLVING,
  ];
  return block(
    [`[${formatterAttribute('Formatter')}]`, `public abstract record ${name}`],
    [
      `private ${name}() { }`,
      '',
      ...known.map(({ type, record }) => `public sealed record ${record}(${type} Value) : ${name};`),
      '',
      ...block([`public sealed class Formatter : IMessagePackFormatter<${name}?>`], formatter),
    ],
  );
}
