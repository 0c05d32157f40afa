import type { Formatter } from '../core/model/formatter';
import { own } from './traits';

/** For a type that should never be stored: writes nil, and reads anything as undefined, so initializers stay. */
export const IgnoreFormatter: Formatter<unknown> = /* @__PURE__ */ own<unknown>(
  {
    serialize: (writer) => writer.writeNil(),
    deserialize(reader) {
      reader.skipUnknown();
      return undefined;
    },
  },
  { shape: { kind: 'ignored' } },
);
