export function sourceOf(target: object): string {
  return Function.prototype.toString.call(target);
}

/** True for a built-in function, a bound one and a Proxy. */
export function hasNoSource(target: object): boolean {
  return /\[native code\]\s*\}\s*$/.test(sourceOf(target));
}
