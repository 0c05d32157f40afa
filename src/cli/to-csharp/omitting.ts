// MessagePack-CSharp writes every member, so a shape or a class whose fields may be absent needs a formatter of its own.
import type { CsType } from './model';
import { RESOLVING, SIGNATURES } from './support';
import { block, literal } from './syntax';

export interface Field {
  readonly key: string | number;
  readonly name: string;
  readonly type: CsType;
  /** Null in C# stands for an absent field. */
  readonly mayBeAbsent: boolean;
}

/** The property in which an open class keeps the entries that it has no other property for. */
export const OTHERS = 'OtherMembers';

const OPEN_MEMBERS = [
  `[IgnoreMember] public Dictionary<string, object?> ${OTHERS} { get; } = new();`,
  '// The keys that were read with nil, which is not the same as left out.',
  'private readonly HashSet<string> nilKeys = new();',
];

/** An open class keeps the entries that it does not know, and which of its fields were null and not absent. */
export function omittingFormatter(owner: string, fields: readonly Field[], isOpen = false): string[] {
  return [...(isOpen ? OPEN_MEMBERS : []), '', ...formatterClass(owner, fields, isOpen)];
}

function formatterClass(owner: string, fields: readonly Field[], isOpen: boolean): string[] {
  const isPresent = ({ key, name }: Field): string =>
    `value.${name} is not null${isOpen ? ` || value.nilKeys.Contains(${literal(key)})` : ''}`;
  const count = fields.map((field) => (field.mayBeAbsent ? `(${isPresent(field)} ? 1 : 0)` : '1'));
  const writes = fields.map((field) => {
    const { key, name, type, mayBeAbsent } = field;
    const write = `writer.Write(${literal(key)}); ${type.formatter ? `${instanceOf(type.formatter)}.Serialize` : 'Write'}(ref writer, value.${name}, options);`;
    return mayBeAbsent ? `if (${isPresent(field)}) { ${write} }` : write;
  });
  const reads = fields.map(({ key, name, type, mayBeAbsent }) => {
    const read = type.formatter ? `${instanceOf(type.formatter)}.Deserialize` : `Read<${type.name}>`;
    const ifNull = isOpen
      ? `; if (value.${name} is null) value.nilKeys.Add(${literal(key)})`
      : ` ?? throw new MessagePackSerializationException("${owner}.${name} may be absent, but not null.")`;
    return `case ${literal(key)}: value.${name} = ${read}(ref reader, options)${mayBeAbsent ? ifNull : ''}; break;`;
  });
  if (isOpen) {
    count.push(`value.${OTHERS}.Count`);
    writes.push(
      `foreach (var (key, other) in value.${OTHERS}) { writer.Write(key); Write(ref writer, other, options); }`,
    );
    reads.push(`case string key: value.${OTHERS}[key] = Read<object?>(ref reader, options); break;`);
  }
  return block(
    [`public sealed class Formatter : IMessagePackFormatter<${owner}?>`],
    [
      ...block(
        [SIGNATURES.write(`${owner}?`)],
        [
          'if (value is null) { writer.WriteNil(); return; }',
          `writer.WriteMapHeader(${count.join(' + ')});`,
          ...writes,
        ],
      ),
      '',
      ...block(
        [SIGNATURES.read(`${owner}?`)],
        [
          'if (reader.TryReadNil()) return null;',
          'options.Security.DepthStep(ref reader);',
          `var value = new ${owner}();`,
          ...block(
            ['for (var left = reader.ReadMapHeader(); left > 0; left--)'],
            block(['switch (reader.ReadString())'], [...reads, 'default: reader.Skip(); break;']),
          ),
          'reader.Depth--;',
          'return value;',
        ],
      ),
      '',
      ...RESOLVING,
    ],
  );
}

/** A formatter with no type arguments has one shared instance, and may have no public constructor. */
function instanceOf(formatter: string): string {
  return formatter.endsWith('>') ? `new ${formatter}()` : `${formatter}.Instance`;
}
