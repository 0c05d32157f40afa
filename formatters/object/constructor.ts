// Calling a class's constructor with no arguments, which is how most instances are made.
import { ContractError, MessagePackError } from '../../core/errors';
import { sourceOf } from '../../core/function-source';
import { lineageOf } from '../../core/model/declarations';
import type { Class } from '../../core/model/types';
import { constructorOf } from '../../core/stand-ins';
import type { Construction, Layout } from './layout-types';
import { surrogateAdvice } from './unseen-state';

/** For generated code. Where `create` would only call a constructor, the code does that itself. */
export interface Creation extends Construction {
  readonly class: Class | undefined;
}

export function creationOf(layout: Layout): Creation {
  const { factory, construct, class: target } = layout.contract;
  // A constructor that has parameters may throw for want of them, and `create` explains that.
  const isPlainNew = !factory && construct === 'new' && !hasParameters(target);
  return { ...layout.features.constructionOf(layout), class: isPlainNew ? constructorOf(target) : undefined };
}

export function construct(target: Class, mayNeedArguments = false): object {
  try {
    return new (constructorOf(target))();
  } catch (cause) {
    if (!(mayNeedArguments || hasParameters(target)) || cause instanceof MessagePackError) throw cause;
    const said = cause instanceof Error ? ` (${cause.message})` : '';
    throw new ContractError(
      `its constructor threw when called with no arguments${said}. ${constructionAdvice(target)}`,
      { cause },
    );
  }
}

/** @throws ContractError if the constructor does not give instances that members can be assigned to. */
export function checkConstructor({ contract: { class: target } }: Layout, instance: object): void {
  if (!takesArguments(target) && Object.isExtensible(instance)) return;
  const [first, second] = [construct(target, true), construct(target, true)];
  const fault =
    first === second
      ? 'gives the same instance each time'
      : Object.isFrozen(first) && Object.keys(instance).length > 0 && 'freezes it';
  if (fault)
    throw new ContractError(
      `its constructor ${fault}, so its members could not be read. ${constructionAdvice(target)}`,
    );
}

function constructionAdvice(target: Class): string {
  const factory =
    "Add @SerializationConstructor('a', 'b') with the members that it takes, or set construct to 'skip' or 'props'";
  return `${factory}. If it is not yours, give it ${surrogateAdvice(target)}`;
}

/** A subclass with no constructor of its own has a length of 0, and passes its arguments on. */
function hasParameters(target: Class): boolean {
  return lineageOf(target).some(({ length }) => length > 0);
}

/** A default does not count in a constructor's length, so its source is asked. */
function takesArguments(target: Class): boolean {
  return (
    hasParameters(target) ||
    lineageOf(target).some((base) => /(^function[^(]*|\bconstructor\s*)\(\s*[^)\s]/.test(sourceOf(base)))
  );
}
