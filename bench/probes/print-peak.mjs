// Loaded before a program that is not ours to change, to print its peak memory as the last line.
import { writeSync } from 'node:fs';
import { peakMemory } from './peak.mjs';

process.on('exit', () => writeSync(1, `\n${peakMemory()}`));
