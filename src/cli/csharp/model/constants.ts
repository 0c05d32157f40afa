// Works out constant expressions, with C#'s integer widths: 1 << 31 is negative, and 1u << 31 is not.
import type { IntegerWidth } from '../../../../core/wire/writer';
import { type Declaration, type EnumMember, type Expression, type NameSyntax, SourceError } from '../read/syntax';
import { INTEGER_WIDTHS } from './library-types';
import type { CsType, Program } from './program';

export interface Integer {
  readonly kind: 'integer';
  readonly value: bigint;
  readonly width: IntegerWidth;
}

export type Constant =
  | Integer
  /** The digits are kept as text, for a decimal's sake. */
  | { readonly kind: 'real'; readonly value: string }
  | { readonly kind: 'plain'; readonly value: string | boolean | null }
  | { readonly kind: 'char'; readonly value: string };

const PROMOTIONS: readonly IntegerWidth[] = ['int32', 'uint32', 'int64', 'uint64'];
const REALS = new Map(Object.entries({ NaN: 'NaN', PositiveInfinity: 'Infinity', NegativeInfinity: '-Infinity' }));

const OPERATORS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | undefined>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b === 0n ? undefined : a / b),
  '%': (a, b) => (b === 0n ? undefined : a % b),
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
};

export class Constants {
  /** An entry is undefined while it is being worked out, which ends a cycle. */
  private readonly known = new Map<object, Constant | undefined>();

  constructor(private readonly program: Program) {}

  /** Gives undefined for an expression that is not a constant, or that needs one from outside the sources. */
  evaluate(expression: Expression, within: CsType): Constant | undefined {
    const evaluate = (inner: Expression): Constant | undefined => this.evaluate(inner, within);
    switch (expression.kind) {
      case 'integer':
        return integerLiteral(expression.text);
      case 'real':
        return { kind: 'real', value: expression.text.replace(/_|[fdm]$/gi, '').replace(/^\./, '0.') };
      case 'literal':
        return { kind: 'plain', value: expression.value };
      case 'char':
        return { kind: 'char', value: expression.value };
      case 'name':
        return this.lookUp(expression.name, within);
      case 'unary':
        return unary(expression.operator, evaluate(expression.operand));
      case 'binary':
        return binary(expression.operator, evaluate(expression.left), evaluate(expression.right));
      case 'cast':
        return this.convert(evaluate(expression.operand), this.program.resolve(expression.type, within));
      default:
        return undefined;
    }
  }

  /** For what the bytes depend on, such as a key. */
  require(expression: Expression, within: CsType): Constant {
    const constant = this.evaluate(expression, within);
    if (constant) return constant;
    throw new SourceError(expression.site, `cannot work out ${expression.text}. Add the file that declares it`);
  }

  widthOf(declaration: Declaration): IntegerWidth {
    const [base] = this.program.basesOf(this.program.open(declaration));
    const width = base ? INTEGER_WIDTHS.get(base.id) : 'int32';
    if (width) return width;
    throw new SourceError(declaration.site, `cannot tell which integer type ${declaration.name} has`);
  }

  valueOf(member: EnumMember, declaration: Declaration): Integer {
    const width = this.widthOf(declaration);
    const constant = this.once(member, () => {
      if (member.value) return asInteger(this.require(member.value, this.program.open(declaration)));
      const previous = declaration.enumMembers[declaration.enumMembers.indexOf(member) - 1];
      return wrap(previous ? this.valueOf(previous, declaration).value + 1n : 0n, width);
    });
    if (constant?.kind === 'integer') return wrap(constant.value, width);
    throw new SourceError(member.site, `cannot work out the value of ${declaration.name}.${member.name}`);
  }

  private lookUp(name: NameSyntax, within: CsType): Constant | undefined {
    const wanted = name.parts.at(-1)!.name;
    const owners =
      name.parts.length > 1
        ? [this.program.resolve({ ...name, parts: name.parts.slice(0, -1) }, within)]
        : [...this.program.enclosing(within), ...this.program.staticImports(name.site)];
    for (const owner of owners.flatMap((type) => this.program.supertypesOf(type))) {
      const { declaration } = owner;
      const enumMember = declaration?.enumMembers.find((member) => member.name === wanted);
      if (enumMember) return this.valueOf(enumMember, declaration!);
      const field = declaration?.members.find((member) => member.name === wanted);
      if (field) {
        const { initializer, modifiers, type } = field;
        if (!initializer || !modifiers.includes('const')) return undefined;
        return this.once(field, () =>
          this.convert(this.evaluate(initializer, owner), this.program.resolve(type, owner)),
        );
      }
      const builtIn = libraryConstant(owner.id, wanted);
      if (builtIn) return builtIn;
    }
    return undefined;
  }

  private convert(constant: Constant | undefined, { id, declaration }: CsType): Constant | undefined {
    const width = declaration?.kind === 'enum' ? this.widthOf(declaration) : INTEGER_WIDTHS.get(id);
    const integer = asInteger(constant);
    if (width) return integer && wrap(integer.value, width);
    if (!integer) return constant;
    if (id === 'System.Char') return { kind: 'char', value: String.fromCharCode(Number(integer.value)) };
    return /^System\.(Single|Double|Decimal)$/.test(id) ? { kind: 'real', value: String(integer.value) } : undefined;
  }

  private once(key: object, work: () => Constant | undefined): Constant | undefined {
    if (this.known.has(key)) return this.known.get(key);
    this.known.set(key, undefined);
    try {
      return this.known.set(key, work()).get(key);
    } catch (error) {
      this.known.delete(key);
      throw error;
    }
  }
}

function bitsOf(width: IntegerWidth): number {
  return Number(width.replace(/\D+/, ''));
}

function wrap(value: bigint, width: IntegerWidth): Integer {
  const wrapped = width.startsWith('u') ? BigInt.asUintN(bitsOf(width), value) : BigInt.asIntN(bitsOf(width), value);
  return { kind: 'integer', value: wrapped, width };
}

function asInteger(constant: Constant | undefined): Integer | undefined {
  if (constant?.kind === 'char') return wrap(BigInt(constant.value.charCodeAt(0)), 'uint16');
  return constant?.kind === 'integer' ? constant : undefined;
}

function promoted({ width }: Integer): IntegerWidth {
  return PROMOTIONS.includes(width) ? width : 'int32';
}

function integerLiteral(text: string): Integer | undefined {
  const value = BigInt(text.replace(/_|[ul]+$/gi, ''));
  const allows = (width: IntegerWidth): boolean =>
    (!/u/i.test(text) || width.startsWith('u')) && (!/l/i.test(text) || width.endsWith('64'));
  return PROMOTIONS.filter(allows)
    .map((width) => wrap(value, width))
    .find((integer) => integer.value === value);
}

function libraryConstant(id: string, name: string): Constant | undefined {
  const width = INTEGER_WIDTHS.get(id);
  if (width && (name === 'MinValue' || name === 'MaxValue')) {
    const min = width.startsWith('u') ? 0n : 1n << BigInt(bitsOf(width) - 1);
    return wrap(name === 'MinValue' ? min : min - 1n, width);
  }
  if (id === 'System.String' && name === 'Empty') return { kind: 'plain', value: '' };
  return /^System\.(Single|Double)$/.test(id) && REALS.has(name)
    ? { kind: 'real', value: REALS.get(name)! }
    : undefined;
}

function unary(operator: string, operand: Constant | undefined): Constant | undefined {
  if (operator === '+') return operand;
  if (operator === '-' && operand?.kind === 'real')
    return { kind: 'real', value: `-${operand.value}`.replace('--', '') };
  const integer = asInteger(operand);
  if (integer && operator === '-') return wrap(-integer.value, promoted(integer) === 'int32' ? 'int32' : 'int64');
  return integer && operator === '~' ? wrap(~integer.value, promoted(integer)) : undefined;
}

function binary(operator: string, left: Constant | undefined, right: Constant | undefined): Constant | undefined {
  if (operator === '+' && left?.kind === 'plain' && right?.kind === 'plain') {
    return { kind: 'plain', value: `${left.value ?? ''}${right.value ?? ''}` };
  }
  const [a, b] = [asInteger(left), asInteger(right)];
  if (!a || !b) return undefined;
  if (['<<', '>>', '>>>'].includes(operator)) {
    const bits = bitsOf(promoted(a));
    const [value, count] = [operator === '>>>' ? BigInt.asUintN(bits, a.value) : a.value, b.value & BigInt(bits - 1)];
    return wrap(operator === '<<' ? value << count : value >> count, promoted(a));
  }
  const widest = PROMOTIONS[Math.max(PROMOTIONS.indexOf(promoted(a)), PROMOTIONS.indexOf(promoted(b)))]!;
  const value = OPERATORS[operator]?.(a.value, b.value);
  return value === undefined
    ? undefined
    : wrap(value, widest === 'uint32' && (a.value < 0 || b.value < 0) ? 'int64' : widest);
}
