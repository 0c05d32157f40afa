/**
 * Whether two values hold the same data, whatever their classes. Formats differ in whether an absent member comes back
 * as null, and a dictionary as a Map, so those count as the same.
 */
export function hasSameContent(a, b) {
  if (a == null || b == null) return a == null && b == null;
  if (typeof a !== 'object' || typeof b !== 'object') return a === b;
  if (a instanceof Date || b instanceof Date) return a instanceof Date && b instanceof Date && +a === +b;
  if (ArrayBuffer.isView(a) && ArrayBuffer.isView(b)) return Buffer.compare(a, b) === 0;
  if (Array.isArray(a) !== Array.isArray(b)) return false;
  if (Array.isArray(a)) return a.length === b.length && b.every((item, i) => hasSameContent(a[i], item));
  const [left, right] = [a, b].map((value) => (value instanceof Map ? Object.fromEntries(value) : value));
  return (
    Object.keys(left).every((name) => hasSameContent(left[name], right[name])) &&
    Object.keys(right).every((name) => name in left || right[name] == null)
  );
}
