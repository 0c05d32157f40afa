// A contractless instance is written in the order of its own `names`, of which `j` are done. Each pass of a loop writes
// the properties that come next in the expected order. From a name that the code does not know, the plain writer goes on.
import type { FormatterContext } from '../../core/model/formatter';
import { attempt } from '../../core/values';
import type { MessagePackWriter } from '../../core/wire/writer';
import type { Layout } from '../object/layout-types';
import { writeSlots } from '../object/object-writer';
import type { Source } from './source';
import { emitGet, emitMember, type MembersWriter, roomForMember } from './write-member';
import { emitResume } from './write-value';

export function propertiesWriter(source: Source, declared: Layout): MembersWriter {
  const open = declared.open!;
  const { layout, names: own } = open.asSeen(declared);
  const exposed = open.exposed.write;
  const names = [...new Set([...own, ...exposed])];
  const found = names.map((name) => attempt(() => [open.slotNamed(name)]));
  const keys = found.flatMap((each) => each?.[0]?.key ?? []);
  // The plain writer refuses a type that cannot be linked, and two properties with one key.
  const isUsable = (index: number): boolean => {
    const slot = found[index]?.[0];
    return slot ? !slot.within && keys.indexOf(slot.key) === keys.lastIndexOf(slot.key) : found[index] !== undefined;
  };
  const slots = names.map((_, index) => (isUsable(index) ? found[index]![0] : undefined));
  source.expectValues(slots.length);
  const room = slots.reduce((sum, slot) => sum + (slot ? roomForMember(layout, slot) : 0), 0);

  function emitProperty(index: number): string {
    const slot = slots[index];
    if (!slot) return '';
    const stored = `${source.constant(slot)}.toStored(o)`;
    const isVerbatim = layout.slots.some(({ member }) => member.name === names[index]);
    const get = isVerbatim
      ? `${emitGet(source, layout, slot)}; if (v === undefined || typeof v === 'function') v = ${stored}`
      : stored;
    return `i = ${index}; v = ${get}; if (v !== undefined) { n++; ${emitMember(source, layout, slot, room)} }`;
  }

  const usable = names.flatMap((name, index) => (isUsable(index) ? [{ name, index }] : []));
  const isExposed = ({ name }: { name: string }): boolean => exposed.includes(name);
  const pass = usable
    .filter(({ name }) => own.includes(name))
    .map(
      (each) =>
        `if (names[j] === ${source.constant(each.name)}) { j++; ${isExposed(each) ? `has${each.index} = true;` : ''} ${emitProperty(each.index)} }`,
    );
  const others = exposed.map((name) => usable.find((each) => each.name === name));
  const canFinish = !open.tag && others.every(Boolean);
  const finish = others.map((each) => each && `if (!has${each.index}) { ${emitProperty(each.index)} }`);
  const code = `const names = Object.keys(o);
let j = 0, before${usable
    .filter(isExposed)
    .map(({ index }) => `, has${index} = false`)
    .join('')};
for (;;) {
  before = j;
${pass.join('\n')}
  w.position = p; ${emitResume(room)}
  if (j === names.length || j === before) break;
}
if (${canFinish} && j === names.length) { ${canFinish ? finish.join('\n') : ''} }
else { i = -1; n += ${source.constant(writeRest)}(${source.constant(declared)}, names, j, o, w, c); p = w.position; }`;
  return { slots, count: slots.filter(Boolean).length, isCounted: true, room, code };
}

function writeRest(
  layout: Layout,
  names: readonly string[],
  from: number,
  instance: object,
  writer: MessagePackWriter,
  context: FormatterContext,
): number {
  return writeSlots(layout, layout.open!.slotsToWrite(names, from), true, instance, writer, context);
}
