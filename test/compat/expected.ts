import { encode } from '@msgpack/msgpack';
import { hex } from '../support/hex';

const order = [
  70_000,
  1,
  new Date('2024-02-29T12:00:00.250Z'),
  'Ring twice, 日本語 🎁. '.repeat(8),
  [
    ['A-1', 2],
    ['B-2', 300],
  ],
  [
    [0, ['4242']],
    [1, [2n ** 60n]],
  ],
  [{ email: 'ada@example.com', addresses: [{ town: 'Zürich' }], drafts: [] }],
  { logo: Uint8Array.of(1, 2, 3) },
  1.5,
];

const written = hex(encode(order, { useBigInt64: true }));

/** What app/report.ts must give everywhere. The bytes come from another library. */
export const REPORT = {
  written,
  writtenAgain: written,
  items: 302,
  isRealInstance: { order: true, line: true, unionCases: true, byTypeHint: true, typeless: true, error: true },
  invalidMembers: ['buyers[0].email', 'lines[2].quantity'],
};
