/** What each program in samples/ must print: a part of its output, or a pattern where that varies. */
export const OUTPUT = {
  'quick-start.ts': '10 bytes\norder 7 is an Order: true, with 2 items\n',
};
