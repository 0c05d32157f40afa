// Must load before the library, whose instrumented code calls `__hit`.
import { instrument } from './instrument';

const COUNTERS = 1 << 16;
/** The library's own ids stay below this one. */
const FIRST_GENERATED_ID = 1 << 14;

const hits = new Uint8Array(COUNTERS);
const hitWords = new Int32Array(hits.buffer);
/** For each branch, one bit for each order of magnitude of runs that an input has reached. */
const reached = new Uint8Array(COUNTERS);
let nextId = FIRST_GENERATED_ID;

Object.assign(globalThis, {
  __hit(id: number, value?: unknown) {
    const counter = value ? id + 1 : id;
    if (hits[counter] !== 255) hits[counter]!++;
    return value;
  },
  // Generated formatters guide the search too.
  Function: new Proxy(Function, {
    construct(_, parameters: string[]) {
      const body = instrument(parameters.at(-1)!, nextId);
      nextId = Math.min(body.nextId, COUNTERS - 2);
      return Reflect.construct(PlainFunction, [...parameters.slice(0, -1), body.code]);
    },
  }),
});
const PlainFunction = instrument.constructor;

export function clearHits() {
  hits.fill(0);
}

/** Says whether the hits since `clearHits` reach anything new, and remembers it. */
export function reachedMore() {
  let isMore = false;
  for (let word = 0; word * 4 <= nextId; word++) {
    if (hitWords[word] === 0) continue;
    for (let id = word * 4; id < word * 4 + 4; id++) {
      const bit = hits[id] && 1 << (31 - Math.clz32(hits[id]!));
      isMore ||= (bit! & ~reached[id]!) !== 0;
      reached[id]! |= bit!;
    }
  }
  return isMore;
}

export function branchesReached() {
  return reached.filter((bits) => bits !== 0).length;
}
