// A contractless instance is written in the order of its own `names`, of which `j` are done. Each pass of a loop writes
// the properties that come next in the expected order. From a name that the code does not know, the plain writer goes on.
import type { Layout } from '../object/layout-types';
import { writeRest } from '../object/object-writer';
import type { OpenProperties } from '../subject';
import type { Source } from './source';
import { emitGet, emitMember, type MembersWriter, roomForMember } from './write-member';
import { emitResume } from './write-value';

export function propertiesWriter(source: Source, layout: Layout, properties: OpenProperties): MembersWriter {
  const { own, exposed, linked, hasTag } = properties;
  // The plain writer deals with a type that depends on the data, and with two properties that have one key.
  const usable = linked.filter(
    ({ slot }) =>
      !slot || (!slot.within && linked.every((other) => other.slot === slot || other.slot?.key !== slot.key)),
  );
  const slots = usable.map(({ slot }) => slot);
  source.expectValues(slots.length);
  const room = slots.reduce((sum, slot) => sum + (slot ? roomForMember(layout, slot) : 0), 0);

  function emitProperty(index: number): string {
    const slot = slots[index];
    if (!slot) return '';
    const stored = `${source.constant(slot)}.toStored(o)`;
    const isVerbatim = layout.slots.some(({ member }) => member.name === slot.member.name);
    const get = isVerbatim
      ? `${emitGet(source, layout, slot)}; if (v === undefined || typeof v === 'function') v = ${stored}`
      : stored;
    return `i = ${index}; v = ${get}; if (v !== undefined) { n++; ${emitMember(source, layout, slot, room)} }`;
  }

  const pass = usable.flatMap(({ name }, index) => {
    const note = exposed.includes(name) ? `has${index} = true;` : '';
    return own.includes(name)
      ? `if (names[j] === ${source.constant(name)}) { j++; ${note} ${emitProperty(index)} }`
      : [];
  });
  const others = exposed.map((name) => usable.findIndex((each) => each.name === name));
  const canFinish = !hasTag && !others.includes(-1);
  const finish = canFinish ? others.map((index) => `if (!has${index}) { ${emitProperty(index)} }`) : [];
  const flags = [...new Set(others)].map((index) => (index < 0 ? '' : `, has${index} = false`));
  const code = `const names = Object.keys(o);
let j = 0, before${flags.join('')};
for (;;) {
  before = j;
${pass.join('\n')}
  w.position = p; ${emitResume(room)}
  if (j === names.length || j === before) break;
}
if (${canFinish} && j === names.length) { ${finish.join('\n')} }
else { i = -1; n += ${source.constant(writeRest)}(${source.constant(layout)}, names, j, o, w, c); p = w.position; }`;
  return { slots, count: slots.filter(Boolean).length, isCounted: true, room, code };
}
