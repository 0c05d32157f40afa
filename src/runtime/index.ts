// classpack/runtime: what the modules that `classpack generate` writes import. It is not for use by hand.
// Every name must stay, so that an older module still loads. Only the helpers may come to do something else.
/** @internal */
export * from './helpers';
/** @internal */
export * from '../../formatters/kind-rows';
/** @internal */
export * from './parts';
/** @internal */
export { createCodecs } from './codecs';
export {};
