// Runs a check on many random models. MODEL_RUNS sets how many, and MODEL_SEED the first seed.
import { forgetBuiltModels } from './build';
import { Dice } from './dice';
import { drawModel } from './draw';
import { printProgram } from './print';
import type { Model } from './spec';

type Check = (model: Model) => unknown;

const { MODEL_RUNS, MODEL_SEED } = process.env;

/** A long run starts at a new seed each time, unless it is given one. */
const FIRST_SEED = Number(MODEL_SEED ?? (MODEL_RUNS ? Date.now() % 1e9 : 1));

/** Pass this as a test's time limit, so that a long run is not cut short. */
export const TIME_LIMIT = Math.min(120_000 + Number(MODEL_RUNS ?? 0) * 200, 2 ** 31 - 1);

const MOST_SHOWN = 12;
const SHRINKING_MS = 700;

async function failureOf(check: Check, model: Model) {
  try {
    await check(model);
    return undefined;
  } catch (error) {
    return String((error as Error).message ?? error);
  } finally {
    forgetBuiltModels();
  }
}

/** A message without its paths, names and values, so that failures of one cause are shown once. */
const kindOf = (message: string) =>
  message
    .split(/\n|[;,] found/)[0]!
    .replace(/"(\\.|[^"])*"|'(\\.|[^'])*'/g, '')
    .replace(/(\$|\b(Class|Box|Base)\d+)[^\s:]*|-?\d[\d.e+n,]*/g, '')
    .slice(0, 100);

/** Fails with one small model for each kind of failure. */
export async function checkModels(runs: number, check: Check) {
  const count = Number(MODEL_RUNS ?? runs);
  const kinds = new Map<string, { seed: number; rolls: number[]; count: number }>();
  for (let seed = FIRST_SEED; seed < FIRST_SEED + count; seed++) {
    const dice = Dice.seeded(seed);
    const failure = await failureOf(check, drawModel(dice));
    if (failure === undefined) continue;
    const known = kinds.get(kindOf(failure));
    const smallest = known && known.rolls.length <= dice.rolls.length ? known : { seed, rolls: dice.rolls };
    kinds.set(kindOf(failure), { ...smallest, count: (known?.count ?? 0) + 1 });
  }
  if (kinds.size === 0) return;

  const reports = [`${count} models from seed ${FIRST_SEED} gave ${kinds.size} kinds of failure.`];
  for (const [kind, found] of [...kinds].sort((a, b) => b[1].count - a[1].count).slice(0, MOST_SHOWN)) {
    const model = await shrink(
      found.rolls,
      async (smaller) => kindOf((await failureOf(check, smaller)) ?? '\0') === kind,
    );
    reports.push(
      `--- ${found.count} like this one (MODEL_SEED=${found.seed} MODEL_RUNS=1): ${await failureOf(check, model)}`,
      ...(model.isOldData ? ['// The writer:', printProgram(model, 'earlier'), '// The reader:'] : []),
      printProgram(model),
    );
  }
  throw new Error(reports.join('\n'));
}

/** Drops and zeroes runs of rolls for as long as that gives a shorter program that still fails. */
async function shrink(start: number[], stillFails: (model: Model) => Promise<boolean>) {
  let rolls = start;
  let best = drawModel(Dice.replaying(rolls));
  let length = printProgram(best).length;
  const deadline = Date.now() + SHRINKING_MS;
  for (const size of [32, 16, 8, 4, 3, 2, 1, 8, 5, 4, 3, 2, 1]) {
    for (let at = rolls.length - size; at >= 0 && Date.now() < deadline; at -= Math.ceil(size / 4)) {
      for (const zeroes of new Set([0, 1, size])) {
        const dice = Dice.replaying(rolls.toSpliced(at, size, ...Array(zeroes).fill(0)));
        const model = drawModel(dice);
        if (printProgram(model).length >= length) continue;
        if (await stillFails(model)) [rolls, best, length] = [dice.rolls, model, printProgram(model).length];
      }
    }
  }
  return best;
}
