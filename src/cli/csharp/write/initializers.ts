// Ports the initializers that need no C# to run.
import type { Constant } from '../model/constants';
import type { Context } from '../model/context';
import { type CsType, identityOf } from '../model/program';
import type { Expression } from '../read/syntax';
import { type Code, literal, type Port } from './code';
import type { Entities } from './entities';
import { enumValue } from './enums';

const ZERO =
  /^(System\.)?(Guid\.Empty|(TimeSpan|BigInteger|decimal)\.Zero|(Date(Time(Offset)?|Only)|TimeOnly)\.MinValue)$/;
const EMPTY = /^(Immutable|Frozen)\w+<.*>\.Empty$/;

/** Gives undefined for an expression that has no counterpart. */
export function portValue(
  expression: Expression,
  port: Port,
  within: CsType,
  context: Context,
  entities: Entities,
): Code | undefined {
  if (expression.kind === 'default' || ZERO.test(expression.text)) return port.zero;
  const constant = context.constants.evaluate(expression, within);
  if (constant?.value === null) return port.zero;
  if (constant?.kind === 'integer' && port.form === 'enum') {
    return enumValue(port.source!, constant.value, context, entities, expression.text);
  }
  if (constant) return fromConstant(constant, port);
  if (expression.kind !== 'new' && !EMPTY.test(expression.text)) return undefined;

  const { items = [], type = undefined } = expression.kind === 'new' ? expression : {};
  if (port.form === 'class') {
    const isOwnClass = !type || identityOf(context.program.resolve(type, within)) === identityOf(port.source!);
    return isOwnClass && items.length === 0 ? `new ${entities.refer(port.source!)}()` : undefined;
  }
  const values = items.map((item) => port.item && portValue(item, port.item, within, context, entities));
  if (values.includes(undefined)) return undefined;
  const list = `[${values.join(', ')}]`;
  const collections = { list, set: `new Set(${items[0] ? list : ''})`, map: 'new Map()', bytes: 'new Uint8Array()' };
  return collections[port.form as keyof typeof collections];
}

function fromConstant({ kind, value }: Constant, { form }: Port): Code | undefined {
  const isNumeric = kind === 'integer' || kind === 'real';
  if (form === 'number' && isNumeric) {
    if (kind === 'integer') return Number.isSafeInteger(Number(value)) ? String(value) : undefined;
    return Object.is(Number(value), -0) ? '-0' : String(Number(value));
  }
  if (form === 'bigint' && kind === 'integer') return `${value}n`;
  if (form === 'decimal' && isNumeric) return /^-?(0|[1-9]\d*)(\.\d+)?$/.test(String(value)) ? `'${value}'` : undefined;
  if (form !== kind) return undefined;
  return typeof value === 'string' ? literal(value) : String(value);
}
