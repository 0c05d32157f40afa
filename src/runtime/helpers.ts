// All that generated code calls.
export { within } from '../../core/error-path';
export { isArray, wrongValue } from '../../core/values';
export { roughHash } from '../../core/wire/key-cache';
export { putDate, putInt32, putInt32In, putScalar, putWideInteger } from '../../core/wire/put';
export { timeAt } from '../../core/wire/timestamp';
export { putText } from '../../core/wire/utf8-encode';
export { entryStep } from '../../formatters/keyed-collections';
export { refuseMergingKeys } from '../../formatters/merging-keys';
export { ASK_AGAIN } from '../../formatters/object/admission';
export { findSlot } from '../../formatters/object/entries-reader';
export { givenTwice, readNil, settleAbsent, writeFailed } from '../../formatters/object/member-values';
export { writeRest } from '../../formatters/object/object-writer';
export { hasKept } from '../../formatters/object/unknown-members';
export { notATuple, readTupleHeader } from '../../formatters/tuple';
export { hurried } from '../../formatters/when-hot';
