// Mirrors formatters/object/object-writer.ts, and what the printer makes of its bytes. `o` is the instance, and `i` the
// index of the slot at hand.
import { attempt } from '../../../core/values';
import { emitWriteBytes } from '../../../formatters/codegen/fixed-bytes';
import type { Source } from '../../../formatters/codegen/source';
import { emitGet } from '../../../formatters/codegen/write-member';
import { ASK_AGAIN, checkInstance } from '../../../formatters/object/admission';
import type { Layout, Slot } from '../../../formatters/object/layout-types';
import { writeFailed } from '../../../formatters/object/member-values';
import { MOST_GENERATED_SLOTS } from '../../../formatters/object/object';
import { writeSlots } from '../../../formatters/object/object-writer';
import { checkNilIsSafe } from '../../../formatters/object/rehearsal';
import { hasKept } from '../../../formatters/object/unknown-members';
import type { Plan } from '../../../formatters/plan';
import type { SchemaType } from '../../schema/schema';
import type { Labels } from '../labels';
import type { Names } from '../names';
import { LONE_SURROGATE } from '../scalars';
import { COMMA, OPEN_ARRAY, OPEN_OBJECT } from './characters';
import type { JsonOutput } from './output';

/** A class, at one place in a schema. */
export interface Printed {
  readonly source: Source;
  readonly layout: Layout;
  /** Has the class as its root. */
  readonly names: Names;
  /** Undefined where the schema does not know the class. */
  readonly labels: Labels | undefined;
  readonly emitWrite: (plan: Plan, type: SchemaType) => string;
}

/** False for a class that only the plain path writes. */
export function canWrite({ contract, options, written, open }: Layout, labels: Labels | undefined): boolean {
  if (options.omitDefaults || written.length > MOST_GENERATED_SLOTS || open?.tag) return false;
  const slots = written.filter((slot) => slot !== undefined);
  const keys = slots.map(({ key }) => (typeof key === 'string' ? key : (labels?.get(key)?.json ?? key)));
  if (!contract.isMap && !contract.isPartial && slots.some(({ toStored }) => toStored)) return false;
  const isSpelled = (key: string | number): boolean => (typeof key === 'string' ? !LONE_SURROGATE.test(key) : !labels);
  return keys.every(isSpelled) && new Set(keys).size === keys.length;
}

/** The code that gives a function which writes the class. `plainly` writes `v` by the plain path. */
export function emitObjectWriter(printed: Printed, { admit }: Plan, plainly: string): string {
  const { source, layout, labels } = printed;
  const { contract, open } = layout;
  const isObject = contract.isMap || contract.isPartial || labels !== undefined;
  const { slots, members, rest = '' } = open ? emitProperties(printed) : emitSlots(printed, isObject);
  const hooks = contract.beforeSerialize.map((hook) => `${source.constant(hook)}(o);`);
  return `let admitted = ${source.constant(ASK_AGAIN)};
return (function write(w, o, c) {
  let v = o, p, b, d, i = 0${open ? ', j = 0, exposed = 0, names' : ''};
  ${contract.keepUnknown ? `if (${source.constant(hasKept)}(o)) return ${plainly};` : ''}
  ${hooks.length > 0 ? `${source.constant(checkInstance)}(o, ${source.constant(contract.class)}); ${hooks.join(' ')}` : ''}
  if (o?.constructor !== admitted${open ? ' || Object.getPrototypeOf(o) !== admitted.prototype' : ''}) admitted = ${source.constant(admit)}(o, c);
  const start = w.enter();
  try {
${members}
  } catch (error) { throw ${source.constant(writeFailed)}(error, ${source.constant(layout)}, ${source.constant(slots)}[i], o); }
  ${rest}
  w.leave(start, ${isObject ? OPEN_OBJECT : OPEN_ARRAY});
});`;
}

interface Members {
  /** By the index that the code keeps in `i`. */
  readonly slots: readonly (Slot | undefined)[];
  readonly members: string;
  /** Runs after the members, and makes its own paths. */
  readonly rest?: string;
}

function emitSlots(printed: Printed, isObject: boolean): Members {
  const { source, layout } = printed;
  const slots = isObject ? layout.written.filter(Boolean) : layout.written;
  const members = slots.map((slot, index) => {
    if (!slot) return emitText(source, ',null');
    const write = emitMember(printed, slot, isObject);
    if (!slot.toStored) return `i = ${index}; v = ${emitGet(source, layout, slot)}; ${write}`;
    return `i = ${index}; v = ${source.constant(slot)}.toStored(o); if (v !== undefined) { ${write} }`;
  });
  return { slots, members: members.join('\n') };
}

/**
 * A contractless instance is written in the order of its own `names`, of which `j` are done. Each pass of a loop writes
 * the properties that come next in the expected order. From a name that the code does not know, the plain path goes on.
 */
function emitProperties(printed: Printed): Members {
  const { source, layout: declared } = printed;
  const open = declared.open!;
  const { layout, names } = open.asSeen(declared);
  const found = names.map((name) => attempt(() => [open.slotNamed(name)]));
  const slots = found.map((each) => each?.[0]);
  const passes = names.map((name, index) => {
    const slot = slots[index];
    const isAlone = !slots.some((other) => other !== slot && other?.key === slot?.key);
    if (!found[index] || (slot && (slot.within || !isAlone || LONE_SURROGATE.test(slot.key as string)))) return '';
    const taken = `j++; ${open.exposed.write.includes(name) ? 'exposed++;' : ''}`;
    if (!slot) return `if (names[j] === ${source.constant(name)}) { ${taken} }`;
    const stored = `v = ${source.constant(slot)}.toStored(o)`;
    const get = layout.slots.some(({ member }) => member.name === name)
      ? `v = ${emitGet(source, layout, slot)}; if (v === undefined || typeof v === 'function') ${stored}`
      : stored;
    const write = emitMember(printed, slot, true);
    return `if (names[j] === ${source.constant(name)}) { ${taken} i = ${index}; ${get}; if (v !== undefined) { ${write} } }`;
  });
  const members = `names = Object.keys(o);
for (let before = -1; j < names.length && j > before;) { before = j;\n${passes.join('\n')}\n}`;
  const rest = `if (j < names.length || exposed < ${open.exposed.write.length})
    ${source.constant(writeRest)}(w, ${source.constant(declared)}, names, j, o, ${source.constant(printed.names)});`;
  return { slots, members, rest };
}

function writeRest(
  output: JsonOutput,
  layout: Layout,
  own: readonly string[],
  from: number,
  instance: object,
  names: Names,
): void {
  const slots = layout.open!.slotsToWrite(own, from);
  const writer = output.plainWriter();
  writer.writeMapHeader(slots.length);
  const count = writeSlots(layout, slots, true, instance, writer, output.session);
  if (count === 0) return;
  writer.amendMapHeader(0, slots.length, count);
  output.byte(COMMA);
  output.insertEntries(names);
}

/** The value is in `v`. */
function emitMember({ source, layout, labels, emitWrite }: Printed, slot: Slot, isObject: boolean): string {
  const label = labels?.get(slot.key);
  const key = label && typeof slot.key === 'number' ? label.json : JSON.stringify(String(slot.key));
  const name = source.constant(slot);
  const nilCheck = `if ((v === null || v === undefined) && !${name}.takesNil) ${source.constant(checkNilIsSafe)}(${source.constant(layout)}, ${name}, o);`;
  return `${emitText(source, isObject ? `,${key}:` : ',')}
  ${slot.takesNil ? '' : nilCheck}
  ${emitWrite(slot.formatter, label?.type ?? 'any')}`;
}

/** Writes fixed text that starts with a comma. */
export function emitText(source: Source, text: string): string {
  const bytes = new TextEncoder().encode(text);
  if (bytes.length > text.length) return `w.byte(${COMMA}); w.insert(${source.constant(text.slice(1))});`;
  return `if (w.position + ${bytes.length} > w.bytes.length) w.reserve(${bytes.length});
  p = w.position; b = w.bytes; d = w.view; ${emitWriteBytes(bytes)} w.position = p;`;
}
