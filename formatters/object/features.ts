import { applyNamingPolicy } from '../../core/model/naming';
import { lengthLimited } from '../length-limit';
import { constructionOf } from './construction';
import { entriesReader } from './entries-reader';
import { withHooks } from './hooks';
import type { Features } from './layout-types';
import { memberPlan } from './member-plan';
import { defaultOmitter } from './omit-defaults';
import { checkCanBeBuilt, checkNilIsSafe, unseenStateCheck } from './rehearsal';
import { keptBy, passGap, passSurplus } from './unknown-members';

/** For any class, under any options. */
export const ALL_FEATURES: Required<Features> = {
  memberPlan,
  constructionOf,
  checkCanBeBuilt,
  checkNilIsSafe,
  passGap,
  passSurplus,
  entriesReader,
  unseenStateCheck,
  applyNamingPolicy,
  // In Node these two load on first use, which naming them here would undo.
  lengthLimited: (plan, maxLength) => lengthLimited(plan, maxLength),
  defaultOmitter: (layout) => defaultOmitter(layout),
  keptBy,
  withHooks,
};
