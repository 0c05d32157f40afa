// classpack/node: archives and single values on paths, and codecs for stores.
export { appendArchive, type AppendArchiveOptions } from './append';
export { inspectArchive, readArchive, verifyArchive, writeArchive } from './archive-files';
export { type Codec, createCodec } from './codec';
export { dumpArchive } from './dump';
export { upgradeArchive, type UpgradeArchiveOptions } from './upgrade';
export { readValue, type ValueFileOptions, writeValue } from './value-files';
