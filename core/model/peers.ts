// The two small files that classpack needs of its peers, at the paths that Node gives their users.
// Their indexes would cost 170 ms to load. The build for bundlers has peers.bundler.ts in this place.
import { defaultMetadataStorage } from 'class-transformer/cjs/storage.js';

export { ValidationError } from 'class-validator/cjs/validation/ValidationError.js';

export const transformerStores = [defaultMetadataStorage];
