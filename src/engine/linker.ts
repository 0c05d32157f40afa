import { ContractError } from '../../core/errors';
import { declarationsOf } from '../../core/model/declarations';
import type { Formatter, Resolver, ResolverContext } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import { resolveType, typeName } from '../../core/model/resolve-type';
import type { Infer, Type, TypeRef } from '../../core/model/types';
import { guarded } from '../../formatters/guard';
import { anyFormatter } from '../../formatters/plain-data/any';
import { own, traitsOf } from '../../formatters/traits';
import { typelessFormatter } from '../../formatters/typeless/typeless';

/** Adds an option's behaviour to a type's formatter, or returns it as it is. */
export type Wrapper = (type: Type, formatter: Formatter) => Formatter;

/** One serializer's formatters. Asking for a type links it and all the types that it needs. */
export class FormatterCache implements ResolverContext {
  private readonly formatters = new WeakMap<Type, Formatter>();
  /** The types that the outermost request has added so far. */
  private readonly added: Type[] = [];

  constructor(
    readonly options: ResolvedOptions,
    private readonly resolver: Resolver,
    private readonly wrappers: readonly Wrapper[],
  ) {}

  getFormatter<R extends TypeRef>(reference: R): Formatter<Infer<R>> {
    const type = resolveType(reference);
    return (this.formatters.get(type) ?? this.link(type)) as Formatter<Infer<R>>;
  }

  private link(type: Type): Formatter {
    // A type that holds itself gets this stand-in, which becomes a copy of the real one.
    const standIn = own({ serialize: tooEarly, deserialize: tooEarly });
    const first = this.added.push(type) - 1;
    this.formatters.set(type, standIn);
    try {
      const chosen = guarded(this.resolver.getFormatter(type, this) ?? this.unclaimed(type), typeName(type));
      if (chosen === standIn) tooEarly();
      const formatter = this.wrappers.reduce((inner, wrap) => wrap(type, inner), chosen);
      own(Object.assign(standIn, formatter), traitsOf(formatter));
      this.formatters.set(type, formatter);
      return formatter;
    } catch (error) {
      // Whatever was linked meanwhile may hold the stand-in, which will now never work.
      for (const unfinished of this.added.splice(first)) this.formatters.delete(unfinished);
      throw error;
    } finally {
      if (first === 0) this.added.length = 0;
    }
  }

  /** Values with no type come last, so that a resolver at the end of a chain can still claim them. */
  private unclaimed(type: Type): Formatter {
    if (type.kind === 'any' || type.kind === 'untyped' || type.kind === 'undeclared') return anyFormatter(type, this);
    if (type.kind === 'typeless') return typelessFormatter(this);
    let cure = 'End the chain with StandardResolver';
    if (type.kind === 'class') {
      const hasKeys = declarationsOf(type.class).some(({ members }) => members.length > 0);
      cure = hasKeys
        ? 'Add @MessagePackObject() to it'
        : 'Add @MessagePackObject() or a formatter, or for a class of your own use ContractlessStandardResolver';
    }
    throw new ContractError(`no resolver has a formatter for ${typeName(type)}. ${cure}`);
  }
}

function tooEarly(): never {
  throw new ContractError(
    'a resolver used the formatter of the type that it was asked for. Ask the next resolver for it',
  );
}
