import { MessagePackError } from 'classpack';
import { checkSchema, decodeArchive, inspectArchive, type ReadArchiveOptions } from 'classpack/archive';
import { type Built, forgetBuiltModels } from '../../support/random-models/build';
import { Dice } from '../../support/random-models/dice';
import { modelOf } from '../../support/random-models/draw';
import { firstDifference } from '../../support/random-models/facts';
import { TIME_LIMIT } from '../../support/random-models/property';
import { buildHere } from '../../support/random-models/this-library';
import { all, archiveOf } from '../archive/support';
import { type Edit, RISKY_EDITS, SAFE_EDITS } from './edits';

const FIRST_SEED = Number(process.env.MODEL_SEED ?? 1);
const RUNS = Number(process.env.MODEL_RUNS ?? 25);

interface Trial {
  seed: number;
  archive: Uint8Array;
  edited: Built;
}

async function outcomeOf({ archive, edited }: Omit<Trial, 'seed'>, options: ReadArchiveOptions = {}) {
  const { type, serializer } = edited.reader;
  const warnings: string[] = [];
  try {
    const onWarning = ({ id }: { id: string }) => warnings.push(id);
    const [record] = await all(decodeArchive(archive, type, { serializer, onWarning, ...options }));
    const difference = firstDifference(edited.facts(edited.expected()), edited.facts(record));
    return warnings.length > 0 ? `warned: ${warnings}` : difference ? `misread: ${difference}` : 'right';
  } catch (error) {
    if (error instanceof MessagePackError) return `refused: ${error.message}`;
    throw error;
  }
}

/** Archives that their own classes read back, each with those classes edited. */
async function* trials(edit: Edit): AsyncGenerator<Trial> {
  for (let seed = FIRST_SEED, left = RUNS; left > 0; seed++) {
    const model = { ...modelOf(seed), isOldData: false };
    // Parts of a model are shared, and an edit must change only the one that it picks.
    const copy = JSON.parse(JSON.stringify(model));
    if (!edit(copy, Dice.seeded(seed))) continue;
    forgetBuiltModels();
    const original = buildHere(model, { codegen: false });
    const { type, serializer } = original.writer;
    const archive = await archiveOf(type, [original.value()], { serializer, compression: 'none' }).catch(
      () => undefined,
    );
    // Some models are refused or break a rule on purpose. One that warns of itself is a failure, and so is kept.
    if (!archive || /^(misread|refused: record)/.test(await outcomeOf({ archive, edited: original }))) continue;
    const edited = buildIfValid(copy);
    if (!edited) continue;
    left--;
    yield { seed, archive, edited };
  }
}

/** An edit may remove a value that another one shares. */
function buildIfValid(model: Parameters<typeof buildHere>[0]) {
  try {
    const built = buildHere(model, { codegen: false });
    built.expected();
    return built;
  } catch (error) {
    if (error instanceof ReferenceError) return undefined;
    throw error;
  }
}

async function changesOf({ archive, edited }: Trial) {
  const { type, serializer } = edited.reader;
  return checkSchema((await inspectArchive(archive)).schemas, type, { serializer, strict: true }).map(({ id }) => id);
}

async function misreadings(edit: Edit, optionsFor: (trial: Trial) => Promise<ReadArchiveOptions> = async () => ({})) {
  const found: string[] = [];
  for await (const trial of trials(edit)) {
    const outcome = await outcomeOf(trial, await optionsFor(trial));
    if (outcome.startsWith('misread')) found.push(`seed ${trial.seed} ${outcome}`);
  }
  return found;
}

async function alarms(edit: Edit) {
  const found: string[] = [];
  for await (const trial of trials(edit)) {
    const [outcome, changes] = [await outcomeOf(trial, { strict: true }), await changesOf(trial)];
    if (outcome !== 'right' || changes.length > 0) found.push(`seed ${trial.seed} ${outcome} ${changes}`);
  }
  return found;
}

test.each(Object.entries(SAFE_EDITS))(
  'after %s, an old archive reads right with no alarm',
  async (_, edit) => expect(await alarms(edit)).toEqual([]),
  TIME_LIMIT,
);

test.each(Object.entries(RISKY_EDITS))(
  'after %s, an old archive reads right, warns or is refused',
  async (_, edit) => expect(await misreadings(edit)).toEqual([]),
  TIME_LIMIT,
);

describe('these properties can fail', () => {
  test.each([
    'renaming a member along with its key',
    'giving a key to another member',
    'reading bytes as another type',
  ])(
    'with every change accepted, %s misreads',
    async (name) =>
      expect(await misreadings(RISKY_EDITS[name]!, async (trial) => ({ accept: await changesOf(trial) }))).not.toEqual(
        [],
      ),
    TIME_LIMIT,
  );

  test(
    'a risky edit that is taken for a safe one raises an alarm',
    async () => {
      expect(await alarms(RISKY_EDITS['moving a member to a new key']!)).not.toEqual([]);
    },
    TIME_LIMIT,
  );
});
