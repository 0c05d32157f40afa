import type { Dice } from './dice';
import { drawValue } from './draw-values';
import type { ClassSpec, MemberSpec, Model } from './spec';

/** The model with classes that declare only keys and types, and with a new value. */
export function simplified(model: Model, dice: Dice): Model {
  const simple = { ...model, classes: model.classes.map(simplifiedClass), options: [], isOldData: false };
  return { ...simple, value: drawValue(dice, simple) };
}

function simplifiedClass({ name, form, base, inherited, members }: ClassSpec): ClassSpec {
  const hasIntKeys = form === 'intKeys' || form === 'contractless';
  const kept = members
    .filter(({ role }) => ['data', 'hidden', 'retired'].includes(role))
    .map(({ name, role, type, initial }, index): MemberSpec => {
      const member = { name, role, initial, type: type.kind === 'hinted' ? type.of : type };
      if (role === 'hidden') return { ...member, hiddenBy: 'IgnoreMember' };
      return { ...member, key: hasIntKeys ? index + (index >> 1) : name };
    });
  return {
    name,
    base,
    form: hasIntKeys ? 'intKeys' : 'stringKeys',
    members: kept,
    inherited: Math.min(inherited, kept.length),
    keepUnknown: false,
  };
}
