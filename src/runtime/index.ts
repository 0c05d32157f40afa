// classpack/runtime: what the modules that `classpack generate` writes import. It is not for use by hand.
// `createCodecs`, the kinds and the parts must stay, so that an older module keeps working. The helpers may change.
/** @internal */
export * from './helpers';
/** @internal */
export * from '../../formatters/kind-rows';
/** @internal */
export * from './parts';
/** @internal */
export { createCodecs } from './codecs';
export {};
