// A `toJSON` often starts from `{ ...this }`, which also copies the members that its class hides or masks.
import { type Hints, leftOutTest, type Transform } from '../../../core/model/hints';
import type { Class } from '../../../core/model/types';
import { entryOf, isArray, isPlainObject, setOwn } from '../../../core/values';
import { isSameData } from '../../../formatters/object/same-data';

const MOST_NAMES = 1000;

/** What the decorators of one class do to its members when they are written. */
export class Shaping {
  readonly isHidden: (name: string) => boolean;
  private readonly transforms = new Map<string, { readonly run: Transform | undefined }>();

  constructor(
    private readonly target: Class,
    private readonly hints: Hints,
  ) {
    this.isHidden = leftOutTest(target, 'write', hints);
  }

  /** Whether a property of the instance is hidden or transformed. */
  affects(instance: object): boolean {
    return Object.keys(instance).some((name) => this.isHidden(name) || this.transformOf(name) !== undefined);
  }

  /** Hides and transforms the instance's members wherever they lie in what its `toJSON` gave. */
  applyTo(result: object, instance: object): unknown {
    const goesDeep = this.affects(instance);
    // The instance's own values are not copies of it, whatever names they have inside.
    const done = new Map<unknown, unknown>(Object.values(instance).map((value) => [value, value]));
    const remember = <T>(value: unknown, copy: T): T => (done.set(value, copy), copy);

    const shape = (value: unknown): unknown => {
      if (done.has(value)) return done.get(value);
      if (isArray(value) && goesDeep) return Object.assign(remember(value, []), Array.from(value, shape));
      if (!isPlainObject(value) || (!goesDeep && value !== result)) return value;
      // A copy would lose a `toJSON` that is not enumerable, and show what that hides.
      if (value !== result && typeof Reflect.get(value, 'toJSON') === 'function') return value;
      const copy = remember<Record<string, unknown>>(value, {});
      for (const [name, item] of Object.entries(value)) {
        const isMember = name in instance;
        const isCopied = (): boolean => isSameData(Reflect.get(instance, name), item);
        if (isMember && this.isHidden(name) && (value === result || isCopied())) continue;
        const transform = isMember ? this.transformOf(name) : undefined;
        setOwn(copy, name, transform && isCopied() ? transform(item, () => instance) : shape(item));
      }
      return copy;
    };
    return shape(result);
  }

  private transformOf(name: string): Transform | undefined {
    // Input may give a contractless instance any names.
    if (this.transforms.size > MOST_NAMES) this.transforms.clear();
    return entryOf(this.transforms, name, () => ({ run: this.hints.transform(this.target, name, 'write') })).run;
  }
}
