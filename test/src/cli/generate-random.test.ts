// Each random model gets a module of its own, so that a part which the command forgot to import is missed.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage, node, scratchFolder } from '../../support/programs';
import { Dice } from '../../support/random-models/dice';
import { drawModel } from '../../support/random-models/draw';
import { printProgram } from '../../support/random-models/print';
import { printType } from '../../support/random-models/print-classes';
import { simplified } from '../../support/random-models/simplify';
import { classpack } from './command';

const [FIRST, COUNT] = [Number(process.env.MODEL_SEED ?? 1), Number(process.env.MODEL_RUNS ?? 60)];
const folder = scratchFolder();

beforeAll(buildPackage);

/** A third of the models keep their options, and a third have none. The rest have only simple classes. */
function moduleOf(seed: number) {
  const dice = Dice.seeded(seed);
  const drawn = drawModel(dice);
  const model = [drawn, { ...drawn, options: [] }, simplified(drawn, dice)][seed % 3]!;
  // The manual says to export what a formatter asks its context for.
  const asked = model.boxes.filter(({ by }) => by === 'formatter').map(({ of }) => printType(of, model));
  const program = printProgram(model).replace('return { make,', `return { asked: t.tuple(${asked.join()}), make,`);
  return `import * as classpack from 'classpack';
import { NerdbankResolver } from 'classpack/dotnet';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
${program.includes('Min(') ? "import { Min } from 'class-validator';" : ''}
const { ${Object.keys(require('classpack'))} } = classpack;
const calls = {};
export const model = (() => { ${program} })();
export const [Root, List, Asked] = [model.type, t.array(model.type), model.asked];
${program.endsWith('options: {  } };') ? '' : 'export const serializer = new MessagePackSerializer(model.options);'}`;
}

test(
  'random models give the bytes, values and errors of the library, cold and hot, with eval forbidden',
  async () => {
    const seeds = Array.from({ length: COUNT }, (_, index) => FIRST + index);
    const refusals: Record<number, string> = {};
    const generate = async (seed: number) => {
      const [models, output] = ['models', 'codecs'].map((name) => join(folder, `${name}${seed}.mjs`));
      writeFileSync(models!, moduleOf(seed));
      const { code, stderr } = await classpack(['generate', models!, '--output', output!]);
      if (code !== 0) refusals[seed] = stderr;
    };
    for (let at = 0; at < COUNT; at += 2) await Promise.all(seeds.slice(at, at + 2).map(generate));

    const compare = join(__dirname, 'compare-generated.mjs');
    const flags = ['--disallow-code-generation-from-strings'];
    const report = JSON.parse(await node([...flags, compare, folder, JSON.stringify({ seeds, refusals })]));
    expect(report.differences).toEqual([]);
    expect(report.heated).toBeGreaterThan(COUNT / 2);
    const texts = seeds.flatMap((seed) =>
      refusals[seed] ? [] : readFileSync(join(folder, `codecs${seed}.mjs`), 'utf8'),
    );
    expect(texts.filter((text) => text.includes('simpleClasses')).length).toBeGreaterThan(COUNT / 8);
  },
  120_000 + COUNT * 3000,
);
