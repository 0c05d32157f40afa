// Prints the code of one subject, by the emitters that also run at run time. Each constant becomes an expression.
import { escapeControls } from '../../../core/escape-controls';
import type { ResolvedOptions } from '../../../core/model/options';
import { typeName } from '../../../core/model/resolve-type';
import { emittersOf } from '../../../formatters/codegen/emit';
import { Source } from '../../../formatters/codegen/source';
import { Plan } from '../../../formatters/plan';
import type { Subject } from '../../../formatters/subject';
import type { Direction } from '../../../formatters/when-hot';
import { fingerprintOf } from '../../runtime/fingerprint';
import * as helpers from '../../runtime/helpers';

const HELPER_NAMES = new Map<unknown, string>(Object.entries(helpers).map(([name, helper]) => [helper, name]));

/** Names our helpers as they are exported, which reads better than a number. */
class PrintedSource extends Source {
  override constant(value: unknown): string {
    if (HELPER_NAMES.has(value)) this.names.set(value, HELPER_NAMES.get(value)!);
    return super.constant(value);
  }
}

export function quoted(text: string): string {
  return escapeControls(JSON.stringify(text));
}

export function printCode(subject: Subject, options: ResolvedOptions): string {
  const paths = new Map<unknown, string>();
  const fingerprint = fingerprintOf(subject, options, (value, holder, key) => {
    paths.set(
      value,
      holder === undefined ? 'subject' : paths.get(holder)! + (typeof key === 'number' ? `[${key}]` : `.${key}`),
    );
  });

  function printFunction(direction: Direction): string[] {
    const source = new PrintedSource(options);
    const body = emittersOf(subject)[direction]?.(source);
    if (body === undefined) return [];
    const constants = Array.from(source.names, ([value, name]) => {
      const expression = expressionOf(value, paths);
      return `const ${name} = ${isPlan(value) ? `runtime.hurried(${expression}, '${direction}')` : expression};`;
    });
    return [`${direction}(subject) {`, ...constants, body, '},'];
  }

  const lines = [`type: ${quoted(nameOf(subject))},`, `fingerprint: '${fingerprint}',`];
  return ['{', ...lines, ...printFunction('serialize'), ...printFunction('deserialize'), '},'].join('\n');
}

function isPlan(value: unknown): boolean {
  return typeof value === 'object' && value !== null && Plan.is(value);
}

function expressionOf(value: unknown, paths: ReadonlyMap<unknown, string>): string {
  if (HELPER_NAMES.has(value)) return `runtime.${HELPER_NAMES.get(value)}`;
  if (paths.has(value)) return paths.get(value)!;
  if (typeof value === 'string') return quoted(value);
  if (typeof value === 'number' || typeof value === 'boolean' || value === undefined)
    return Object.is(value, -0) ? '-0' : String(value);
  if (Array.isArray(value)) return `[${value.map((item) => expressionOf(item, paths)).join(', ')}]`;
  if (!(value instanceof Int16Array)) throw new Error('generated code refers to a value that is not in its subject');
  const entries = [...value.entries()].filter(([, item]) => item !== -1).map((entry) => entry.join(': '));
  return `Object.assign(new Int16Array(${value.length}).fill(-1), { ${entries.join(', ')} })`;
}

/** For the reader of the module. Nothing else uses it. */
function nameOf(subject: Subject): string {
  if (subject.kind === 'object') return subject.layout.contract.name;
  const inner = subject.kind === 'array' ? subject.element.type : undefined;
  return inner ? `array(${typeName(inner)})` : subject.kind === 'keyed' ? subject.collection.kind : subject.kind;
}
