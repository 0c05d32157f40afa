// `load()` gives a function from (data, shape) to { encode(), decode(bytes), expected? }.
// Modules are loaded on demand, so that a process holds only its own contender.
const options = { pooledOutput: true };

function contender(title, file, name, settings = {}) {
  return { title, load: async () => (await import(`./${file}.mjs`))[name](settings) };
}

function classpack(title, settings, name = 'withClasses') {
  return contender(`classpack, ${title}`, 'classpack', name, { options, ...settings });
}

/** Another contender, given one message that holds ten copies of the data. */
function tenfold({ title, load }) {
  const withCopies = (prepare) => (data, shape) => {
    const copies = JSON.parse(JSON.stringify(Array(10).fill(data)));
    return { ...prepare(copies, { kind: 'array', item: shape }), expected: copies };
  };
  return { title: `${title}, ten times the data`, load: async () => withCopies(await load()) };
}

const int = classpack('int keys');
const records = contender('msgpackr, records', 'schemaless', 'msgpackr', { hasRecords: true });

export const CONTENDERS = {
  int,
  default: classpack('int keys, default options', { options: {} }),
  string: classpack('string keys', { keys: 'string' }),
  plain: classpack('plain objects', {}, 'withoutTypes'),
  'no-codegen': classpack('int keys, codegen: false', { options: { ...options, codegen: false } }),
  'string-reordered': classpack('string keys, reordered', { keys: 'string', drift: 'reordered' }),
  'string-missing': classpack('string keys, one missing', { keys: 'string', drift: 'missing' }),
  'string-unknown': classpack('string keys, one unknown', { keys: 'string', drift: 'unknown' }),
  'int-missing': classpack('int keys, one missing', { drift: 'missing' }),
  'int-unknown': classpack('int keys, one unknown', { drift: 'unknown' }),
  unions: classpack('int keys, every class a union', { isUnion: true }),
  tenfold: tenfold(int),
  validated: contender('classpack, validated', 'validated', 'validatedClasspack', { options }),
  lz4: contender('classpack LZ4', 'lz4', 'classpackLz4', { options }),

  msgpackr: contender('msgpackr', 'schemaless', 'msgpackr', { hasRecords: false }),
  records,
  'tenfold-records': tenfold(records),
  msgpack: contender('@msgpack/msgpack', 'schemaless', 'msgpackJavascript'),
  avsc: contender('avsc', 'avro', 'avsc'),
  json: contender('JSON', 'schemaless', 'json'),
  transformer: contender('JSON + class-transformer', 'transformer', 'classTransformer'),
  validator: contender('JSON + class-transformer + validateSync', 'validated', 'validatedJson'),
  'busy-validator': contender('JSON + class-transformer + validateSync, others in use', 'validated', 'validatedJson', {
    areInUse: true,
  }),
  'lz4-napi': contender('lz4-napi', 'lz4', 'lz4Napi'),
  // Runs in a program of its own: see ../dotnet.
  csharp: { title: 'MessagePack-CSharp' },
};

export function isClasspack(name) {
  return CONTENDERS[name].title.startsWith('classpack');
}
