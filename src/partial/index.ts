export type { PathInto, PathStep, ValueAt } from './path';
