// What class-transformer's decorators say about a class, under a serializer's option `transform`.
import type {
  ExcludeOptions,
  ExposeOptions,
  TransformationType,
  TransformFnParams,
  TypeMetadata,
} from 'class-transformer';
import { ContractError } from '../core/errors';
import { excludedBySources } from '../core/model/carried';
import { lineageOf } from '../core/model/declarations';
import { unionOf } from '../core/model/descriptors';
import { designType, type Direction, type Hints, type Holder, type Transform } from '../core/model/hints';
import type { ResolvedOptions } from '../core/model/options';
import type { TransformOptions } from '../core/model/transform-options';
import { ownRecords, recordsOf } from '../core/model/transformer-stores';
import type { Class, TypeRef } from '../core/model/types';
import { originalOf } from '../core/stand-ins';
import { entryOf } from '../core/values';

/** `TransformationType.CLASS_TO_PLAIN` and `PLAIN_TO_CLASS`, without loading the package. */
const OPERATIONS = { write: 1 as TransformationType, read: 0 as TransformationType };

const byOptions = new WeakMap<ResolvedOptions, Hints>();

/** Serializers that leave classes as they are declared share their hints, and so their contracts. */
export function hintsFor(options: ResolvedOptions): Hints {
  const { construct, partial, transform } = options;
  if (construct === 'new' && !partial && !transform) return standardHints;
  return entryOf(byOptions, options, () => hintsUnder({ construct, partial }, transform));
}

const standardHints = hintsUnder({ construct: 'new', partial: false }, undefined);

function hintsUnder(defaults: Hints['defaults'], options: TransformOptions | undefined): Hints {
  const { strategy, excludeExtraneousValues = false, ignoreDecorators, targetMaps } = options ?? {};
  const excluded = (target: Class, direction: Direction): string[] =>
    membersWith('_excludeMetadatas', target, direction);
  const exposed = (target: Class, direction: Direction): string[] => membersWith('_exposeMetadatas', target, direction);
  /** With both options, class-transformer takes either decorator to mean just that the member exists. */
  const decorated = (target: Class, direction: Direction): string[] =>
    excludeExtraneousValues ? [...new Set([...exposed(target, direction), ...excluded(target, direction)])] : [];
  const mappedType = (target: Class, member: string): Class | undefined =>
    targetMaps?.findLast((map) => map.target === target && Object.hasOwn(map.properties, member))?.properties[member];

  const hints: Hints = {
    defaults,
    options,
    excluded: (target, direction) =>
      ignoreDecorators ? [] : [...excluded(target, direction), ...excludedBySources(target, direction, hints)],
    exposed: ignoreDecorators ? decorated : exposed,
    grouped: (target) =>
      (ignoreDecorators ? [] : membersWith('_exposeMetadatas', target)).filter(
        (member) => !applies(exposeOptions(target, member), options),
      ),
    excludesAll(target) {
      const excludes = ownRecords('_excludeMetadatas', target).has(undefined);
      const exposes = ownRecords('_exposeMetadatas', target).has(undefined);
      return excludeExtraneousValues || (excludes === exposes ? strategy === 'excludeAll' : excludes);
    },
    exposedName: (target, member) => (ignoreDecorators ? undefined : exposeOptions(target, member)?.name),
    hasType: (target, member) => (typeMetadata(target, member) ?? mappedType(target, member)) !== undefined,
    typed: (target) =>
      lineageOf(target).flatMap((owner) => [...ownRecords('_typeMetadatas', owner).keys()] as string[]),
    discrimination: (target, member) => typeMetadata(target, member)?.options,
    elementType: (target, member, holder) =>
      originalOf(typeMetadata(target, member) ? declaredElement(target, member, holder) : mappedType(target, member)),
    transform: (target, member, direction) => transformOf(target, member, direction, options),
  };
  return hints;
}

/** In class-transformer's order: the members of the bases, the nearest first, and then those of the class. */
function membersWith(table: '_excludeMetadatas' | '_exposeMetadatas', target: Class, direction?: Direction): string[] {
  const lineage = lineageOf(target);
  const names: string[] = [];
  for (const owner of lineage.length > 1 ? [...lineage.slice(0, -1).reverse(), lineage.at(-1)!] : lineage) {
    ownRecords(table, owner).forEach(({ options }, name) => {
      if (name !== undefined && (!direction || goes(options, direction))) names.push(name);
    });
  }
  return names;
}

/** A decorator that is for both directions only is for both. */
function goes(options: ExcludeOptions | undefined, direction: Direction): boolean {
  const [onlyReads, onlyWrites] = [options?.toClassOnly === true, options?.toPlainOnly === true];
  return onlyReads === onlyWrites || onlyReads === (direction === 'read');
}

/** Whether an `@Expose` or a `@Transform` is for these groups and this version. */
function applies(
  { groups: wanted, since, until }: Pick<ExposeOptions, 'groups' | 'since' | 'until'> = {},
  { groups = [], version }: TransformOptions = {},
): boolean {
  if (version !== undefined && ((since && version < since) || (until && version >= until))) return false;
  return groups.length > 0 ? (wanted?.some((group) => groups.includes(group)) ?? true) : !wanted?.length;
}

function declaredElement(target: Class, property: string, holder: Holder | undefined): TypeRef | undefined {
  const metadata = typeMetadata(target, property)!;
  const subTypes = metadata.options.discriminator?.subTypes;
  if (subTypes) return unionOf(subTypes.map(({ name, value }) => [name, value]));
  if (!metadata.typeFunction) return designType(target, property);
  return metadata.typeFunction({
    property,
    get object() {
      return (holder ?? refuseWithoutData()).object;
    },
    get newObject() {
      return (holder ?? refuseWithoutData()).newObject;
    },
  });
}

function transformOf(
  target: Class,
  key: string,
  direction: Direction,
  options: TransformOptions | undefined,
): Transform | undefined {
  const type = OPERATIONS[direction];
  const steps = recordsOf('_transformMetadatas', target, key)
    .flat()
    .reverse()
    .filter((step) => goes(step.options, direction) && applies(step.options, options));
  if (steps.length === 0) return undefined;
  return (first, source) =>
    steps.reduce((value, step): unknown => {
      const parameters: TransformFnParams = {
        value,
        key,
        type,
        options: (options ?? {}) as TransformFnParams['options'],
        get obj() {
          return source();
        },
      };
      return step.transformFn(parameters);
    }, first);
}

function refuseWithoutData(): never {
  throw new ContractError('its @Type picks a class by the data. Give @Key a union as its type');
}

function typeMetadata(target: Class, member: string): TypeMetadata | undefined {
  return recordsOf('_typeMetadatas', target, member)[0];
}

function exposeOptions(target: Class, member: string): ExposeOptions | undefined {
  return recordsOf('_exposeMetadatas', target, member)[0]?.options;
}
