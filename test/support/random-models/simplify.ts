import type { Dice } from './dice';
import { drawValue } from './draw-values';
import { type ClassSpec, isHidden, type MemberSpec, type Model, type Role } from './spec';

const SIMPLE_ROLES: Role[] = ['data', 'hidden', 'retired', 'setBeforeWriting', 'countsReads'];

/** The model with classes that declare only keys, types and hooks, and with a new value. */
export function simplified(model: Model, dice: Dice): Model {
  const simple = { ...model, classes: model.classes.map(simplifiedClass), options: [], isOldData: false };
  return { ...simple, value: drawValue(dice, simple) };
}

function simplifiedClass({ name, form, base, inherited, members }: ClassSpec): ClassSpec {
  const hasIntKeys = form === 'intKeys' || form === 'contractless';
  const kept = members
    .filter(({ role }) => SIMPLE_ROLES.includes(role))
    .map(({ name, role, type, initial, maxLength }, index): MemberSpec => {
      const member = { name, role, initial, maxLength, type: type.kind === 'hinted' ? type.of : type };
      if (isHidden(member)) return { ...member, hiddenBy: 'IgnoreMember' };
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
