// MessagePack-CSharp writes every member, so a shape whose fields may be absent needs a formatter of its own.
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

export function omittingFormatter(owner: string, fields: readonly Field[]): string[] {
  const count = fields.map(({ name, mayBeAbsent }) => (mayBeAbsent ? `(value.${name} is null ? 0 : 1)` : '1'));
  const writes = fields.map(({ key, name, type: { formatter }, mayBeAbsent }) => {
    const write = `writer.Write(${literal(key)}); ${formatter ? `${instanceOf(formatter)}.Serialize` : 'Write'}(ref writer, value.${name}, options);`;
    return mayBeAbsent ? `if (value.${name} is not null) { ${write} }` : write;
  });
  const reads = fields.map(({ key, name, type, mayBeAbsent }) => {
    const read = type.formatter ? `${instanceOf(type.formatter)}.Deserialize` : `Read<${type.name}>`;
    const orThrow = mayBeAbsent
      ? ` ?? throw new MessagePackSerializationException("${owner}.${name} may be absent, but not null.")`
      : '';
    return `case ${literal(key)}: value.${name} = ${read}(ref reader, options)${orThrow}; break;`;
  });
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
