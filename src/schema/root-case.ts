// Records that were written before their type became a union have no tag, and are all of one case.
import { isClassName, ownName, resembles, type SchemaPair } from './likeness';
import { definitionOf, type SchemaType } from './schema';

export interface RootCase {
  readonly type: SchemaType;
  /** Its index among the union's cases, after those of any unions that it is nested in. */
  readonly path: readonly number[];
}

/** True if the current type needs a tag that the stored one did not write. */
export function becameUnion({ stored, current }: SchemaPair, was: SchemaType, is: SchemaType): boolean {
  const [before, union] = [definitionOf(stored, was), definitionOf(current, is)];
  if (union?.kind !== 'union' || union.untagged || before?.kind === 'union' || was === 'unknown') return false;
  return !(before?.kind === 'object' && before.members.some(({ key }) => key === union.tagKey));
}

/** The case that declares the stored name as its `typeName`, or has that name, or has no name and is alike. */
export function rootCaseOf(schemas: SchemaPair, was: SchemaType, union: SchemaType): RootCase | undefined {
  const cases = casesOf(schemas, union, []);
  const name = ownName(was);
  const declaresName = ({ type }: RootCase): boolean => {
    const definition = definitionOf(schemas.current, type);
    return definition?.kind === 'object' && definition.typeNames?.includes(name) === true;
  };
  const found = [
    cases.filter(declaresName),
    cases.filter(({ type }) => ownName(type) === name),
    cases.filter(({ type }) => !isClassName(ownName(type)) && resembles(schemas, was, type)),
  ].find(({ length }) => length > 0);
  return found?.length === 1 ? found[0] : undefined;
}

function casesOf(schemas: SchemaPair, type: SchemaType, path: number[], entered = new Set<unknown>()): RootCase[] {
  const union = definitionOf(schemas.current, type);
  if (union?.kind !== 'union') return [{ type, path }];
  if (entered.size === entered.add(union).size) return [];
  return union.cases.flatMap((each, at) => casesOf(schemas, each.type, [...path, at], entered));
}

/** True if a class with int keys now reads a union that has it as a case, and so would take the tag for a member. */
export function lostItsTag({ stored, current }: SchemaPair, was: SchemaType, is: SchemaType): boolean {
  const [union, reader] = [definitionOf(stored, was), definitionOf(current, is)];
  if (union?.kind !== 'union' || union.untagged || union.tagKey !== undefined) return false;
  const isArray = reader?.kind === 'object' && reader.layout === 'array';
  return isArray && union.cases.some(({ type }) => ownName(type) === ownName(is));
}
