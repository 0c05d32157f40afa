import { MessagePackError, MessagePackSerializer } from 'classpack';
import fc from 'fast-check';
import { bytes } from '../support/hex';
import { CASES } from './cases';
import { type Library, loadFixtures } from './fixture-files';

const LONGEST = 1000;
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });

test.each(Object.keys(CASES) as Library[])(
  'a damaged fixture of %s gives one of our errors, or a value that can be stored',
  (library) => {
    let seed = 0;
    for (const [name, digits] of loadFixtures(library)) {
      const entry = CASES[library][name];
      if (entry?.kind !== 'value' || digits.length > LONGEST) continue;
      const serializer = new MessagePackSerializer(entry.options);
      for (const changes of fc.sample(edits, { seed: seed++, numRuns: 30, unbiased: true })) {
        const damaged = bytes(digits);
        for (const [at, byte] of changes) damaged[at % damaged.length] = byte;
        let code = 'none';
        try {
          serializer.serialize(serializer.deserialize(damaged, entry.type), entry.type);
        } catch (error) {
          code = error instanceof MessagePackError ? error.code : 'foreign';
        }
        if (code === 'foreign' || code === 'USER_CODE')
          throw new Error(`${name} with ${JSON.stringify(changes)}: ${code}`);
      }
    }
    expect(seed).toBeGreaterThan(5);
  },
);
