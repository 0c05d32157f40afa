import { LimitError } from './errors';

/** Deeper than any stack allows. Infinity would make V8 keep each limit as a boxed float. */
export const NO_DEPTH_LIMIT = 0x3fff_ffff;

export function tooDeep(maxDepth: number, offset?: number): LimitError {
  return new LimitError(`nested more than ${maxDepth} deep. Raise maxDepth if the data is sound`, { offset });
}

export function tooLarge(maxBytes: number, offset?: number): LimitError {
  return new LimitError(`a value is larger than ${maxBytes} bytes. Raise maxBytes if the data is sound`, { offset });
}
