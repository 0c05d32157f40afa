// Reads types, and the expressions that can be a constant or a simple initializer.
import { childrenOf, identifierOf, type Node } from './parser';
import type { Expression, NamePart, Site, TypeSyntax } from './syntax';

export type SiteOf = (node: Node) => Site;

// prettier-ignore
export const KEYWORD_TYPES: ReadonlyMap<string, string> = new Map(Object.entries({
  bool: 'Boolean', sbyte: 'SByte', byte: 'Byte', short: 'Int16', ushort: 'UInt16', int: 'Int32', uint: 'UInt32',
  long: 'Int64', ulong: 'UInt64', float: 'Single', double: 'Double', decimal: 'Decimal', char: 'Char', string: 'String',
  object: 'Object', dynamic: 'Object', void: 'Void', nint: 'IntPtr', nuint: 'UIntPtr',
}));

// prettier-ignore
const ESCAPES: Readonly<Record<string, string>> = {
  0: '\0', a: '\x07', b: '\b', e: '\x1b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v',
};

export function readType(node: Node, siteOf: SiteOf): TypeSyntax {
  const common = { site: siteOf(node), text: node.text.replace(/\s+/g, ' ') };
  const inner = (parent: Node): TypeSyntax => readType(parent.childForFieldName('type')!, siteOf);
  switch (node.type) {
    case 'nullable_type':
      return { ...common, kind: 'nullable', inner: inner(node) };
    case 'tuple_type': {
      const elements = childrenOf(node, 'tuple_element');
      const labels = elements.map((element) => identifierOf(element.childForFieldName('name')) || undefined);
      return { ...common, kind: 'tuple', items: elements.map(inner), labels };
    }
    case 'array_type': {
      // In int[,][], the first brackets are the outermost array.
      const nest = (element: TypeSyntax, rank: number): TypeSyntax =>
        element.kind === 'array'
          ? { ...element, element: nest(element.element, rank) }
          : { ...common, kind: 'array', element, rank };
      const commas = node.childForFieldName('rank')!.children.filter((child) => child?.type === ',');
      return nest(inner(node), commas.length + 1);
    }
  }
  const parts = partsOf(node, siteOf);
  if (!parts) return { ...common, kind: 'other' };
  const keyword = KEYWORD_TYPES.get(parts[0]!.name);
  if (!keyword || node.text.startsWith('@')) {
    return { ...common, kind: 'name', parts, isGlobal: /^global\s*::/.test(node.text) };
  }
  const system = ['System', keyword].map((name) => ({ name, args: [] }));
  return { ...common, kind: 'name', parts: [...system, ...parts.slice(1)], isGlobal: true };
}

function partsOf(node: Node, siteOf: SiteOf): NamePart[] | undefined {
  const [first, second] = childrenOf(node);
  switch (node.type) {
    case 'identifier':
    case 'predefined_type':
      return [{ name: identifierOf(node), args: [] }];
    case 'generic_name':
      return [{ name: identifierOf(first), args: childrenOf(second).map((arg) => readType(arg, siteOf)) }];
    case 'alias_qualified_name':
    case 'qualified_name':
    case 'member_access_expression': {
      const left = first?.text === 'global' ? [] : second && partsOf(first!, siteOf);
      const right = second && partsOf(second, siteOf);
      return left && right && [...left, ...right];
    }
    default:
      return undefined;
  }
}

export function readExpression(node: Node, siteOf: SiteOf): Expression {
  const { text } = node;
  const common = { site: siteOf(node), text: text.replace(/\s+/g, ' ') };
  const other = { ...common, kind: 'other' } as const;
  const read = (child: Node | null | undefined): Expression => (child ? readExpression(child, siteOf) : other);
  const literal = (value: string | boolean | null): Expression => ({ ...common, kind: 'literal', value });
  const collection = (items: Node[], type?: TypeSyntax): Expression => ({
    ...common,
    kind: 'new',
    type,
    items: items.map(read),
  });
  const children = childrenOf(node);
  const [first, second] = children;

  switch (node.type) {
    case 'integer_literal':
      return { ...common, kind: 'integer' };
    case 'real_literal':
      return { ...common, kind: 'real' };
    case 'default_expression':
      return { ...common, kind: 'default' };
    case 'null_literal':
      return literal(null);
    case 'boolean_literal':
      return literal(text === 'true');
    case 'character_literal':
      return { ...common, kind: 'char', value: unescaped(text.slice(1, -1)) };
    case 'string_literal':
      return literal(unescaped(text.slice(1, -1)));
    case 'verbatim_string_literal':
      return literal(text.slice(2, -1).replaceAll('""', '"'));
    case 'raw_string_literal':
      return text.includes('\n') ? other : literal(text.slice(first!.text.length, -first!.text.length));
    case 'interpolated_string_expression':
      if (!/^\$"(?!"")/.test(text)) return other;
      return children.slice(1).reduce((left, part): Expression => {
        const right =
          part.type === 'interpolation'
            ? read(childrenOf(part)[1])
            : literal(unescaped(part.text.replace(/([{}])\1/g, '$1')));
        return { ...common, kind: 'binary', operator: '+', left, right };
      }, literal(''));
    case 'parenthesized_expression':
    case 'checked_expression':
      return read(first);
    case 'postfix_unary_expression':
      return text.endsWith('!') ? read(first) : other;
    case 'prefix_unary_expression':
      return { ...common, kind: 'unary', operator: text[0]!, operand: read(first) };
    case 'binary_expression': {
      const operator = node.childForFieldName('operator')?.text ?? '';
      return { ...common, kind: 'binary', operator, left: read(first), right: read(second) };
    }
    case 'cast_expression':
      return { ...common, kind: 'cast', type: readType(first!, siteOf), operand: read(second) };
    case 'typeof_expression':
      return { ...common, kind: 'typeof', type: readType(first!, siteOf) };
    case 'invocation_expression': {
      const named = /^nameof\s*\(.*?([\p{L}\p{N}_]+)(?:<.*>)?\s*\)$/u.exec(common.text);
      if (named) return literal(named[1]!);
      return /^(?:[\w.]+\.)?(?:Array|Enumerable)\.Empty<.*>\(\)$/.test(text) ? collection([]) : other;
    }
    // The grammar takes the brackets of a collection expression for those of an index.
    case 'element_binding_expression':
    case 'collection_expression':
      return collection(children.filter((item) => item.text !== '').map(innermost));
    case 'initializer_expression':
      return collection(children);
    case 'array_creation_expression':
    case 'implicit_array_creation_expression': {
      const [items] = childrenOf(node, 'initializer_expression');
      return items || text.endsWith('[0]') ? collection(childrenOf(items)) : other;
    }
    case 'object_creation_expression':
    case 'implicit_object_creation_expression': {
      if (childrenOf(childrenOf(node, 'argument_list')[0]).length > 0) return other;
      const type = node.childForFieldName('type');
      return collection(
        childrenOf(childrenOf(node, 'initializer_expression')[0]),
        type ? readType(type, siteOf) : undefined,
      );
    }
  }
  const name = readType(node, siteOf);
  return name.kind === 'name' ? { ...common, kind: 'name', name } : other;
}

function innermost(item: Node): Node {
  const [child] = childrenOf(item);
  return child && /^(argument|(collection|expression)_element)$/.test(item.type) ? innermost(child) : item;
}

function unescaped(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|x[\da-fA-F]{1,4}|.)/g, (_, escape: string) =>
    escape.length > 1 ? String.fromCodePoint(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape),
  );
}
