import { hooksOf } from '../../core/model/declarations';
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import type { Direction } from '../../core/model/transformer';
import type { Class } from '../../core/model/types';
import { checkInstance } from '../object/admission';
import { own } from '../traits';
import { discriminatedType, type Discriminator } from './discriminated';
import { type Discriminate, Properties } from './properties';
import { PropertyReader } from './property-reader';
import { writeProperties } from './property-writer';

/** Stores an undecorated class as a map of its own properties. */
export function contractlessFormatter(
  target: Class,
  resolver: ResolverContext,
  discriminator?: Discriminator,
): Formatter {
  const discriminate: Discriminate = (owner, name) =>
    discriminatedType(owner, name, resolver, (subclass, tag) => contractlessFormatter(subclass, resolver, tag));
  const properties = (direction: Direction): Properties => new Properties(target, direction, resolver, discriminate);
  const [before, after] = [hooksOf(target, 'beforeSerialize'), hooksOf(target, 'afterDeserialize')];
  // Made at first use, so that a class that holds itself does not recurse here.
  let written: Properties | undefined;
  let propertyReader: PropertyReader | undefined;
  const readerOf = (): PropertyReader =>
    (propertyReader ??= new PropertyReader(target, properties('read'), resolver.options, discriminator));
  return own(
    {
      serialize(writer, instance, context) {
        checkInstance(instance, target);
        for (const hook of before) hook(instance);
        writeProperties(
          writer,
          instance as Record<string, unknown>,
          (written ??= properties('write')),
          readerOf(),
          discriminator,
          context,
        );
      },
      deserialize(reader, context) {
        const instance = readerOf().read(reader, context);
        for (const hook of after) hook(instance);
        return instance;
      },
    },
    { shape: { kind: 'contractless' } },
  );
}
