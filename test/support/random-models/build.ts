// Builds a model with the decorators and descriptors of one copy of the library.
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { getMetadataStorage, Min } from 'class-validator';
import type * as Classpack from 'classpack';
import type * as Archive from 'classpack/archive';
import type * as Dotnet from 'classpack/dotnet';
import { factsOf } from './facts';
import { printProgram } from './print';
import type { Model } from './spec';

export type Library = typeof Classpack & typeof Archive & Pick<typeof Dotnet, 'NerdbankResolver'>;

/** One edition of a model's classes, with a serializer for them. */
export interface Edition {
  type: any;
  serializer: Classpack.MessagePackSerializer;
}

export interface Built {
  writer: Edition;
  reader: Edition;
  /** A new value to write, made of the writer's classes. */
  value(): any;
  /** What should come back, made of the reader's classes. */
  expected(): any;
  /** The facts about a value that must survive under this model's options. */
  facts(value: unknown): string[];
  calls: { beforeSerialize: number };
}

export function build(model: Model, library: Library, overrides: Classpack.SerializerOptions = {}): Built {
  const calls = { beforeSerialize: 0 };
  const scope = { ...library, Exclude, Expose, Transform, Type, Min, calls };
  const names = Object.keys(scope).filter((name) => name !== 'default');

  function run(edition: 'current' | 'earlier') {
    const source = `'use strict'; const { ${names} } = scope;\n${printProgram(model, edition)}`;
    const { make, type, options } = new Function('scope', source)(scope);
    return { make, type, serializer: new library.MessagePackSerializer({ ...options, ...overrides }) };
  }

  const reader = run('current');
  const writer = model.isOldData ? run('earlier') : reader;
  const keeps = { sharing: model.options.includes('preserveReferences'), order: !model.options.includes('sortKeys') };
  return {
    writer,
    reader,
    value: () => writer.make(false),
    expected: () => reader.make(true),
    facts: (value) => factsOf(value, keeps),
    calls,
  };
}

/** class-validator and class-transformer keep each class for ever, which would slow a long run and fill its heap. */
export function forgetBuiltModels() {
  const stores = [getMetadataStorage(), require('class-transformer/cjs/storage').defaultMetadataStorage];
  for (const table of stores.flatMap((store) => Object.values<Map<unknown, unknown>>(store))) table.clear();
}
