import type { Resolver } from '../core/model/formatter';
import { kindNamed } from '../formatters/kinds';
import { builtinResolver } from './by-kind';

/** Handles the types that hold no other type, and `t.custom`. */
export const BuiltinResolver: Resolver = /* @__PURE__ */ builtinResolver(kindNamed);
