import type { Formatter } from '../core/model/formatter';
import { Plan } from './plan';

/** For a type that should never be stored: writes nil, and reads anything as undefined, so initializers stay. */
export const IgnoreFormatter: Formatter<unknown> = /* @__PURE__ */ new Plan<unknown>(
  { serialize: (writer) => writer.writeNil(), deserialize: (reader) => reader.skipUnknown() },
  { kind: 'ignored' },
);
