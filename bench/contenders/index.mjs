// `load()` gives a function from (data, shape) to { encode(), decode(bytes) }. That may also have:
//   isAsync          both give promises
//   bytesOf(result)  the bytes, if `encode` gives something else
//   readBack(bytes)  the data for the check of the round trip, if `decode` gives something else
//   expected         what that check expects, if not the data
// Modules are loaded on demand, so that a process holds only what its contender needs.
const POOLED = { pooledOutput: true };

function contender(title, file, name, settings = {}) {
  return { title, load: async () => (await import(`./${file}.mjs`))[name](settings) };
}

const keyed = (title, settings) => contender(`classpack, ${title}`, 'classpack', 'withClasses', settings);

export const CONTENDERS = {
  default: keyed('int keys'),
  pooled: keyed('int keys, pooledOutput', { options: POOLED }),
  string: keyed('string keys, pooledOutput', { keys: 'string', options: POOLED }),
  strict: keyed('strict', { options: { strict: true } }),
  partial: keyed('partial', { options: { partial: true } }),
  dto: contender('classpack, DTOs', 'dto', 'withDtos'),
  'json-write': contender('classpack, serializeJson', 'json-text', 'jsonWriter'),
  'json-read': contender('classpack, deserializeEither', 'json-text', 'jsonReader'),
  http: contender('classpack/http, JSON', 'http', 'httpHelpers'),
  validated: contender('classpack, validated', 'validated', 'validatedClasspack'),
  generated: contender('classpack, generated module', 'generated', 'aheadOfTime'),
  archive: contender('classpack archive', 'files', 'archive'),

  plain: contender('classpack, plain objects', 'classpack', 'withoutTypes', { options: POOLED }),
  'no-codegen': keyed('codegen: false', { options: { ...POOLED, codegen: false } }),
  'string-reordered': keyed('string keys, reordered', { keys: 'string', drift: 'reordered' }),
  'string-missing': keyed('string keys, one missing', { keys: 'string', drift: 'missing' }),
  'string-unknown': keyed('string keys, one unknown', { keys: 'string', drift: 'unknown' }),
  'int-missing': keyed('int keys, one missing', { drift: 'missing' }),
  'int-unknown': keyed('int keys, one unknown', { drift: 'unknown' }),
  unions: keyed('int keys, every class a union', { isUnion: true }),
  lz4: contender('classpack LZ4', 'lz4', 'classpackLz4', { options: POOLED }),

  msgpackr: contender('msgpackr', 'schemaless', 'msgpackr', { hasRecords: false }),
  records: contender('msgpackr, records', 'schemaless', 'msgpackr', { hasRecords: true }),
  cbor: contender('cbor-x', 'schemaless', 'cbor', { hasRecords: false }),
  'cbor-records': contender('cbor-x, records', 'schemaless', 'cbor', { hasRecords: true }),
  msgpack: contender('@msgpack/msgpack', 'schemaless', 'msgpackJavascript'),
  avsc: contender('avsc', 'avro', 'avsc'),
  protobuf: contender('protobufjs', 'protobuf', 'protobufjs'),
  json: contender('JSON', 'schemaless', 'json'),
  transformer: contender('JSON + class-transformer', 'transformer', 'classTransformer'),
  'http-transformer': contender('Request and Response + class-transformer', 'http', 'httpTransformer'),
  validator: contender('JSON + class-transformer + validateSync', 'validated', 'validatedJson'),
  'avro-file': contender('avsc container, deflate', 'files', 'avroContainer'),
  'json-lines': contender('gzipped JSON Lines', 'files', 'jsonLines'),
  'lz4-napi': contender('lz4-napi', 'lz4', 'lz4Napi'),
  // Runs in a program of its own: see ../dotnet.
  csharp: { title: 'MessagePack-CSharp' },
};

export function isClasspack(name) {
  return CONTENDERS[name].title.startsWith('classpack');
}
