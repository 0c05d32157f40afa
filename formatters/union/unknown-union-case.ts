import type { UnionTag } from '../../core/model/types';

/** With `unknownUnionTags: 'keep'`, stands in for a case that this program does not know. It is written back unchanged. */
export class UnknownUnionCase {
  constructor(
    /** The tag that no case has. */
    readonly tag: UnionTag,
    /** The value, still encoded. */
    readonly data: Uint8Array,
  ) {}
}
