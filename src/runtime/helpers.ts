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
export { givenTwice, readNil, settleAbsent, writeFailed } from '../../formatters/object/member-values';
export { findSlot } from '../../formatters/object/object-reader';
export { writeRest } from '../../formatters/object/object-writer';
export { checkNilIsSafe } from '../../formatters/object/rehearsal';
export { hasKept, passGap, passSurplus } from '../../formatters/object/unknown-members';
export { notATuple, readTupleHeader } from '../../formatters/tuple';
export { hurried } from '../../formatters/when-hot';
