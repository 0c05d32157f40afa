import { Dice } from './dice';
import { drawClass } from './draw-classes';
import { drawType, type Scope } from './draw-types';
import { drawValue } from './draw-values';
import { type Model, type OptionName, OPTIONS, type TypeSpec } from './spec';

/** The same seed always gives the same model. */
export const modelOf = (seed: number) => drawModel(Dice.seeded(seed));

export function drawModel(dice: Dice): Model {
  const options = drawOptions(dice);
  const scope: Scope = {
    dice,
    options,
    classes: [],
    bases: [],
    boxes: [],
    unfinished: [],
    drawClass: (depth, given) => drawClass(scope, depth, given),
  };
  const depth = dice.between(1, 3);
  const type: TypeSpec = dice.chance(0.15) ? drawType(scope, depth) : { kind: 'class', name: scope.drawClass(depth) };
  const { classes, bases, boxes } = scope;
  const value = drawValue(dice, { classes, bases, boxes, type, options });
  const hasChanged = classes.some(
    ({ migration, members }) => migration || members.some(({ role }) => role === 'retired'),
  );
  return { classes, bases, boxes, type, value, options, isOldData: hasChanged && dice.chance(0.6) };
}

/** References meet the most other features, so they are drawn more often than the other options. */
function drawOptions(dice: Dice): OptionName[] {
  if (!dice.chance(0.92)) return [];
  const first = dice.chance(0.3) ? 'preserveReferences' : dice.pick(OPTIONS);
  return [first, dice.pick(OPTIONS.filter((second) => second !== first && canCombine([first, second])))];
}

/** A serializer refuses these pairs when it is made. */
const CONFLICTS: OptionName[][] = [
  ['sortKeys', 'preserveReferences'],
  ['oldSpec', 'preserveReferences'],
  ['oldSpec', 'compression'],
];

export const canCombine = (options: OptionName[]) =>
  !CONFLICTS.some((pair) => pair.every((name) => options.includes(name)));
