/** What each program in samples/ must print: a part of its output, or a pattern where that varies. */
export const OUTPUT = {
  'quick-start.ts': '10 bytes\norder 7 is an Order: true, with 2 items\n',
  'custom-resolver.ts':
    'stored as [[1250,"EUR"],"Paid",["2026-03-01T00:00:00.000Z"]]\ntotal is Money: true, status is Paid\n',
  'places.ts': /^171075 places, each read back equal[^]*Read 171075 places as version 3[^]*Verified 171075 records/,
  'cold-storage.ts': /Read 171,075 places as version 3[^]*Verified 171,075 records[^]*does not match its checksum/,
  'nest-server.ts':
    'application/msgpack: order 9007199254740993 is an Order: true\n' +
    '{"id":9007199254740993,"product":"tea","quantity":2}\n400 for Order.quantity\n',
  'csharp-exchange.ts':
    'payment 9007199254740993 of 19.90 at 2024-02-29T10:00:00.0000000+02:00\nthe same bytes go back: true\n',
  'unions.ts': 'stored as [[0,[2]],[1,[3,4]]]\nCircle of area 12.6\nRectangle of area 12.0\n',
  'typeless.ts': 'SignedUp: ada@example.com\nOrdered: tea, cake\nan unregistered name is refused: TYPE_MISMATCH\n',
  'worker-threads.ts': '3 workers read 300000 sales of 149850000 cents in all\n',
};
