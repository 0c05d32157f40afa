import type { Resolver } from '../core/model/formatter';
import { kindNamed } from '../formatters/kinds';
import { planOf } from '../formatters/plan-of';
import { genericResolver } from './by-kind';

/** Handles collections, `t.nullable` and `t.optional`. */
export const GenericResolver: Resolver = /* @__PURE__ */ genericResolver(kindNamed, planOf);
