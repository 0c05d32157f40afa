// Names and literals in C#.

/** The types that the file's own code names, and the members that every class has. */
export const FRAMEWORK_NAMES = `System MessagePack Guid Uri Version DateTime DateTimeOffset DateOnly TimeOnly TimeSpan
  BigInteger Int128 UInt128 Complex Math MessagePackReader MessagePackWriter MessagePackSerializer MessagePackType
  MessagePackSerializerOptions MessagePackSerializationException ExtensionHeader BinaryPrimitives`.split(/\s+/);
export const OBJECT_MEMBERS = [
  'Equals',
  'GetHashCode',
  'GetType',
  'ToString',
  'Finalize',
  'MemberwiseClone',
  'ReferenceEquals',
];

/** Gives out identifiers, each once. They start with a capital, so none is a keyword. */
export class Names {
  private readonly taken: Set<string>;

  constructor(reserved: readonly string[]) {
    this.taken = new Set(reserved);
  }

  take(wanted: string): string {
    const words = wanted.split(/[^A-Za-z0-9\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f]+/);
    const joined = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
    const stem = /^\d|^$/.test(joined) ? `_${joined}` : joined;
    let name = stem;
    for (let number = 2; this.taken.has(name); number++) name = `${stem}_${number}`;
    this.taken.add(name);
    return name;
  }
}

/** A key, a tag or a text. C# also ends a line at characters that JSON leaves as they are. */
export function literal(value: string | number): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function block(head: readonly string[], body: readonly string[]): string[] {
  return [...head, '{', ...body.map((line) => line && `    ${line}`), '}'];
}

export function formatterAttribute(formatter: string): string {
  return `MessagePackFormatter(typeof(${formatter}))`;
}
