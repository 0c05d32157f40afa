import { LimitError } from './errors';

export function tooDeep(maxDepth: number, offset?: number): LimitError {
  return new LimitError(`nested more than ${maxDepth} deep. Raise maxDepth if the data is sound`, { offset });
}

export function tooLarge(maxBytes: number, offset?: number): LimitError {
  return new LimitError(`a value is larger than ${maxBytes} bytes. Raise maxBytes if the data is sound`, { offset });
}
