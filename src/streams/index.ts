export type { Decoder } from './decoder';
export type { ByteSource } from './input';
export type { ReadItemsOptions, StreamOptions, WriteItemsOptions } from './options';
export type { ReadResult } from './read-buffer';
export type { ValueStream } from './read-values';
export type { StreamSource } from './source';
