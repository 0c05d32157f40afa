// Usage: node --allow-natives-syntax --expose-gc print-set-tables.cjs <lists of keys> <output> > <output>
// Makes a Set of each list, and has V8 print its hash table.
const { readFileSync } = require('node:fs');
const { deserialize } = require('node:v8');

const [input, output] = process.argv.slice(2);
// The natives are in strings, since other parsers refuse their syntax.
const print = new Function('value', '%DebugPrint(value)');
const printAt = new Function('address', '%DebugPrintPtr(address)');
const sets = deserialize(readFileSync(input)).map((keys) => new Set(keys));

// V8 prints only the address of a Set's table. Two collections move the tables to where they stay.
globalThis.gc();
globalThis.gc();
for (const set of sets) print(set);
for (const [, address] of readFileSync(output, 'latin1').matchAll(/ - table: (0x[\da-f]+)/g)) printAt(Number(address));
