const TRAPS = ['get', 'has', 'set', 'ownKeys', 'getOwnPropertyDescriptor'] as const;

/** Stands in for something that only a whole read could supply, and stops the user code that reaches for it. */
export class Tripwire {
  /** Tells even if that code caught the throw. */
  private isTripped = false;

  /** Gives `target` with all but the key `open` out of bounds. */
  around<T extends object>(target: T, open?: string): T {
    const trap =
      (name: (typeof TRAPS)[number]) =>
      (...args: [T, PropertyKey]): unknown => {
        if (open !== undefined && args[1] === open) return Reflect.apply(Reflect[name], undefined, args);
        this.isTripped = true;
        throw new Error('only a part of the value was read');
      };
    return new Proxy(target, Object.fromEntries(TRAPS.map((name) => [name, trap(name)])));
  }

  /** Gives undefined if the work reached out of bounds, whatever else became of it. */
  attempt<R extends object>(work: () => R): R | undefined {
    try {
      const result = work();
      return this.isTripped ? undefined : result;
    } catch (error) {
      if (this.isTripped) return undefined;
      throw error;
    }
  }
}
