// The classes of the files in test/golden/schemas, which have each part of the notation that the first release lacked.
import { ContractlessStandardResolver, MessagePackSerializer, t } from 'classpack';
import { dotnet } from 'classpack/dotnet';
import { numpy } from 'classpack/numpy';
import { declared } from './declare';

export function goldenClasses({ isChanged = false } = {}) {
  class Owner {
    userId = 7;
  }
  const [x, y] = isChanged ? [1, 0] : [0, 1];
  const Point = declared('Point', { x: [x, t.int8, { initial: 1 }], y: [y, t.int8, { initial: 2 }] });
  const Entry = declared('Entry', {
    owner: [0, Owner, { initial: new Owner() }],
    extra: [1, t.typeless, { initial: new Point(), formerNames: ['more'] }],
    rights: [2, dotnet.flags({ Read: 1, Write: isChanged ? 4 : 2 }), { initial: 3 }],
    day: [3, isChanged ? dotnet.char : dotnet.dateOnly, { initial: '2024-02-29' }],
    undo: [4, isChanged ? t.array(t.int8) : dotnet.stack(t.int8), { initial: [1, 2] }],
    samples: [5, t.optional(numpy.array)],
  });
  const serializer = new MessagePackSerializer({
    resolver: ContractlessStandardResolver,
    namingPolicy: isChanged ? 'PascalCase' : 'snake_case',
    typeIds: { 1: Point },
  });
  return { Entry, serializer };
}
