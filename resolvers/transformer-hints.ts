// What class-transformer's decorators say about a class, as its default options read them.
import type { ExposeOptions, TransformationType, TransformFnParams, TypeMetadata } from 'class-transformer';
import { ContractError } from '../core/errors';
import { unionOf } from '../core/model/descriptors';
import { designType, type Hints } from '../core/model/hints';
import type { ResolvedOptions } from '../core/model/options';
import { transformerStores } from '../core/model/peers';
import type { Class } from '../core/model/types';
import { originalOf } from '../core/stand-ins';
import { entryOf } from '../core/values';

/** `TransformationType.CLASS_TO_PLAIN` and `PLAIN_TO_CLASS`, without loading the package. */
const OPERATIONS = { write: 1 as TransformationType, read: 0 as TransformationType };

const byOptions = new WeakMap<ResolvedOptions, Hints>();

/** Serializers that leave classes as they are declared share their hints, and so their contracts. */
export function hintsFor(options: ResolvedOptions): Hints {
  const { construct, partial } = options;
  if (construct === 'new' && !partial) return standardHints;
  return entryOf(byOptions, options, () => ({ ...standardHints, defaults: { construct, partial } }));
}

const standardHints: Hints = {
  defaults: { construct: 'new', partial: false },
  excluded: (target, direction) =>
    transformerStores.flatMap((store) => store.getExcludedProperties(target, OPERATIONS[direction])),
  exposed: (target, direction) =>
    transformerStores.flatMap((store) => store.getExposedProperties(target, OPERATIONS[direction])),
  grouped: (target) =>
    transformerStores
      .flatMap((store) => store.getExposedMetadatas(target))
      .flatMap(({ propertyName = '' }) => (exposeOptions(target, propertyName)?.groups?.length ? propertyName : [])),
  excludesAll: (target) => transformerStores.some((store) => store.getStrategy(target) === 'excludeAll'),
  exposedName: (target, member) => exposeOptions(target, member)?.name,
  hasType: (target, member) => typeMetadata(target, member) !== undefined,
  discrimination: (target, member) => typeMetadata(target, member)?.options,

  elementType(target, property, holder) {
    const metadata = typeMetadata(target, property);
    const subTypes = metadata?.options.discriminator?.subTypes;
    if (subTypes) return unionOf(subTypes.map(({ name, value }) => [name, value]));
    if (!metadata?.typeFunction) return metadata && designType(target, property);
    const element = metadata.typeFunction({
      property,
      get object() {
        return (holder ?? refuseWithoutData()).object;
      },
      get newObject() {
        return (holder ?? refuseWithoutData()).newObject;
      },
    });
    return originalOf(element);
  },

  transform(target, key, direction) {
    const type = OPERATIONS[direction];
    const steps = transformerStores
      .flatMap((store) => store.findTransformMetadatas(target, key, type))
      .filter(({ options }) => !options.groups?.length);
    if (steps.length === 0) return undefined;
    return (first, source) =>
      steps.reduce((value, step): unknown => {
        const parameters: TransformFnParams = {
          value,
          key,
          type,
          options: {},
          get obj() {
            return source();
          },
        };
        return step.transformFn(parameters);
      }, first);
  },
};

function refuseWithoutData(): never {
  throw new ContractError('its @Type picks a class by the data. Give @Key a union as its type');
}

function typeMetadata(target: Class, member: string): TypeMetadata | undefined {
  return transformerStores.map((store) => store.findTypeMetadata(target, member)).find(Boolean);
}

function exposeOptions(target: Class, member: string): ExposeOptions | undefined {
  return transformerStores.map((store) => store.findExposeMetadata(target, member)).find(Boolean)?.options;
}
