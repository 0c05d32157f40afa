// classpack/node: archives and single values on paths.
export { appendArchive, type AppendArchiveOptions } from './append';
export { inspectArchive, readArchive, verifyArchive, writeArchive } from './archive-files';
export { readValue, type ValueFileOptions, writeValue } from './value-files';
