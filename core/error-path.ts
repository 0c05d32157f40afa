// Paths cost nothing until something fails: each container adds its step as the error passes by.
// That may be at the very end of the stack, where V8 aborts the process if it has to compile a RegExp. So none is used.
import { LimitError, MessagePackError, placeMessage, ValidationFailedError, type ValidationFailure } from './errors';
import { describeValue, quote, shorten } from './values';

interface Step {
  readonly text: string;
  /** When writing, the object that the step leads out of. */
  readonly container: unknown;
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$';

/** How the messages start with which engines refuse to go deeper or larger. */
const ENGINE_LIMITS = [
  'Maximum call stack',
  'too much recursion',
  'Map maximum size',
  'Set maximum size',
  'Cannot create a string longer',
  'Invalid string length',
  'Array buffer allocation failed',
];

/** Innermost step first. */
const trails = new WeakMap<MessagePackError, Step[]>();

/** Adds one step to the front of the error's path, and returns the error to throw. */
export function within(thrown: unknown, text: string, container?: unknown): MessagePackError {
  const error = asMessagePackError(thrown);
  const trail = trails.get(error);
  if (trail) trail.push({ text, container });
  else trails.set(error, [{ text, container }]);
  return error;
}

/** True if the error came from inside a container. */
export function hasSteps(error: MessagePackError): boolean {
  return trails.has(error);
}

/** The errors whose failures have paths from the value at which they were thrown. */
const relative = new WeakSet<MessagePackError>();

/** The error for failures inside the value that is being read. */
export function failedHere(failures: ValidationFailure[]): ValidationFailedError {
  const error = new ValidationFailedError([], failures);
  relative.add(error);
  return error;
}

/** Completes the path and message of an error that is about to leave the library. */
export function located(thrown: unknown, root: string, offset?: number): MessagePackError {
  let error = asMessagePackError(thrown);
  let steps = [...(trails.get(error) ?? [])].reverse();
  const cycleEnd = error instanceof LimitError ? firstRepeat(steps) : -1;
  if (cycleEnd >= 0) {
    steps = steps.slice(0, cycleEnd);
    error = new LimitError('refers back to an object that holds it. To keep cycles, set preserveReferences');
  }
  if (error instanceof ValidationFailedError && relative.has(error)) {
    const place = root + steps.map((step) => step.text).join('');
    const failures = error.failures.map((failure) => ({ ...failure, path: place + failure.path }));
    const nodes = failures.map(({ path, message }) => ({
      property: path.slice(root.length + (path[root.length] === '.' ? 1 : 0)),
      constraints: { schema: message },
    }));
    return new ValidationFailedError(nodes, failures);
  }
  // A path given at the throw, as for a mistake in a class, is already the most useful one.
  if (error.path !== '' && (error.code === 'CONTRACT' || error.code === 'VALIDATION_FAILED')) return error;
  return setErrorPlace(error, root + steps.map((step) => step.text).join(''), error.offset ?? offset);
}

/** Gives the error another place, in its fields, message and stack. */
export function setErrorPlace(error: MessagePackError, path: string, offset: number | undefined): MessagePackError {
  const { message, stack } = error;
  error.path = path;
  error.offset = offset;
  error.message = placeMessage(error.reason, path, offset);
  if (stack) error.stack = stack.replace(message, () => error.message);
  return error;
}

/** The step to a member or a map entry: `.name`, `["odd name"]` or `[3]`. */
export function stepTo(key: unknown): string {
  if (typeof key === 'string') return isShortName(key) ? `.${key}` : `[${quote(key)}]`;
  return `[${typeof key === 'number' || typeof key === 'bigint' ? shorten(String(key)) : describeValue(key)}]`;
}

/** It runs when the stack may be full, and compiling a regular expression would then throw. */
function isShortName(key: string): boolean {
  if (key.length === 0 || key.length > 64 || !(key[0] === '#' || LETTERS.includes(key[0]!))) return false;
  for (let i = 1; i < key.length; i++)
    if (!LETTERS.includes(key[i]!) && !(key[i]! >= '0' && key[i]! <= '9')) return false;
  return true;
}

function firstRepeat(steps: readonly Step[]): number {
  const seen = new Set<unknown>();
  return steps.findIndex(({ container }) => container !== undefined && seen.size === seen.add(container).size);
}

function asMessagePackError(thrown: unknown): MessagePackError {
  if (thrown instanceof MessagePackError) return thrown;
  const message: unknown = (thrown as Partial<Error> | null | undefined)?.message;
  if (typeof message !== 'string') return new MessagePackError(`threw ${describeValue(thrown)}`, { cause: thrown });
  const ErrorClass = ENGINE_LIMITS.some((start) => message.startsWith(start)) ? LimitError : MessagePackError;
  return new ErrorClass(shorten(message, 300), { cause: thrown });
}
