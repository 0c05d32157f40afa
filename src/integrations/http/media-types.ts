// Content-Type and Accept, as in RFC 9110, sections 8.3 and 12.5.1.

export type Format = 'json' | 'msgpack';

export const JSON_TYPE = 'application/json';
export const MSGPACK_TYPE = 'application/msgpack';

/** The last is the registered name, and the other two are the ones in wide use. */
const MSGPACK_TYPES = [MSGPACK_TYPE, 'application/x-msgpack', 'application/vnd.msgpack'];

interface MediaType {
  /** In lower case, as are the parameters. */
  readonly name: string;
  readonly parameters: ReadonlyMap<string, string>;
}

/** Undefined for a body of any other kind, or JSON in a charset that would be misread. */
export function formatOf(contentType: string | null | undefined): Format | undefined {
  const { name, parameters } = parse(contentType ?? '')[0]!;
  if (MSGPACK_TYPES.includes(name) || name.endsWith('+msgpack')) return 'msgpack';
  const isUnicode = /^(utf-?(8|16([bl]e)?)|us-ascii)$/.test(parameters.get('charset') ?? 'utf-8');
  return (name === JSON_TYPE || name.endsWith('+json')) && isUnicode ? 'json' : undefined;
}

/**
 * The media type to answer in, or undefined if the client takes neither format. The higher q wins, and then the type
 * that is named over one that a wildcard covers. A tie goes to the format of the request, and failing that to JSON.
 */
export function negotiate(
  accept: string | null | undefined,
  contentType: string | null | undefined,
): string | undefined {
  const ranges = parse(accept?.trim() ? accept : '*/*');
  const isNamed = (type: string): boolean => rank(type, ranges).vagueness === 0;
  // A wildcard must not bring MessagePack back, under another name, for a client that has ranked it.
  const msgpack = MSGPACK_TYPES.some(isNamed) ? MSGPACK_TYPES.filter(isNamed) : [MSGPACK_TYPE];
  const offers = formatOf(contentType) === 'msgpack' ? [...msgpack, JSON_TYPE] : [JSON_TYPE, ...msgpack];
  const ranked = offers.map((type) => ({ type, ...rank(type, ranges) }));
  return ranked
    .filter(({ quality }) => quality > 0)
    .sort((a, b) => b.quality - a.quality || a.vagueness - b.vagueness)[0]?.type;
}

/** A `Vary` header that has Accept in it. */
export function varyingByAccept(vary: string | null | undefined): string {
  if (!vary) return 'Accept';
  return vary.split(',').some((name) => ['accept', '*'].includes(name.trim().toLowerCase())) ? vary : `${vary}, Accept`;
}

/** The most specific range that covers a type gives its quality. */
function rank(type: string, ranges: readonly MediaType[]): { quality: number; vagueness: number } {
  let best = { quality: 0, vagueness: Infinity };
  for (const [vagueness, pattern] of [type, 'application/*', '*/*'].entries()) {
    const named = ranges.filter(({ name }) => name === pattern);
    const covering = named.filter((range) => hasParametersOf(type, range));
    const withCharset = covering.filter(({ parameters }) => parameters.has('charset'));
    const deciding = [withCharset, covering, named].find(({ length }) => length > 0) ?? [];
    const quality = deciding.reduce((highest, range) => Math.max(highest, qualityOf(range)), 0);
    if (quality > best.quality || (covering.length > 0 && best.quality === 0)) best = { quality, vagueness };
    // A range with other parameters is about another type, so it cannot count against this one. It does count for it,
    // since `application/json;v=2` is how clients ask for a version of an API.
    if (covering.length > 0) break;
  }
  return best;
}

/** The only parameter that an answer has is JSON's charset. */
function hasParametersOf(type: string, { parameters }: MediaType): boolean {
  return [...parameters].every(
    ([name, value]) => name === 'q' || name === '' || (name === 'charset' && value === 'utf-8' && type === JSON_TYPE),
  );
}

function qualityOf({ parameters }: MediaType): number {
  const quality = Number.parseFloat(parameters.get('q') ?? '1');
  return Number.isNaN(quality) ? 1 : Math.min(quality, 1);
}

function parse(header: string): MediaType[] {
  // No value that matters here has a separator in it, so those inside quotes are dropped.
  const plain = header.toLowerCase().replace(/"(?:[^"\\]|\\.)*"?/g, (quoted) => quoted.replace(/[",;=\\]/g, ''));
  return plain.split(',').map((item) => {
    const [name, ...parameters] = item.split(';');
    const pairs = parameters.map((parameter) => parameter.split('=').map((part) => part.trim()) as [string, string]);
    return { name: name!.trim(), parameters: new Map(pairs) };
  });
}
