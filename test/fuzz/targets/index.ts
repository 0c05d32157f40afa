import { archives } from './archives';
import { interop } from './interop';
import { json } from './json';
import { lz4 } from './lz4';
import { references, typed, typeless, untyped } from './messages';
import { streams } from './streams';
import type { Target } from './target';

export const TARGETS: Record<string, Target> = {
  untyped,
  typed,
  typeless,
  references,
  lz4,
  streams,
  archives,
  fromJson: json,
  interop,
};
