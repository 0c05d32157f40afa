import type { ResolvedOptions } from '../../core/model/options';
import { StandardResolver } from '../../resolvers/standard-resolver';

export const DEFAULT_OPTIONS: ResolvedOptions = {
  resolver: StandardResolver,
  validate: true,
  compression: 'none',
  pooledOutput: false,
  codegen: true,
  preserveReferences: false,
  maxDepth: 500,
  maxBytes: 256 * 1024 * 1024,
  knownTypes: [],
  typeIds: {},
  namingPolicy: undefined,
  omitDefaults: false,
  unknownMembers: 'skip',
  unknownUnionTags: 'throw',
  sortKeys: false,
  internStrings: false,
  freeze: false,
  zeroCopy: false,
  oldSpec: false,
  extensions: [],
  extensionCodes: { reference: 1, lz4BlockArray: 98, lz4Block: 99, typeless: 100 },
};
