// Reads the types that a file declares.
import { parameterDoc, summaryOf, xmlBefore } from './doc-comments';
import { readExpression, readType, type SiteOf } from './expressions';
import { childrenOf, hasToken, identifierOf, type Node, type Parse } from './parser';
import { preprocess } from './preprocess';
import {
  type Attribute,
  type Constructor,
  type Declaration,
  type Declared,
  type Expression,
  joinNames,
  type Member,
  type Method,
  type Parameter,
  type Scope,
  type SourceFile,
  type TypeSyntax,
  type Using,
  withArity,
} from './syntax';

const TYPE_NODES = ['class', 'struct', 'record', 'interface', 'enum'].map((kind) => `${kind}_declaration`);
const CODE_NODES = ['block', 'arrow_expression_clause', 'global_statement', 'constructor_initializer'];
const MODEL_ATTRIBUTE = /[[,.]\s*(?:MessagePackObject|DataContract|Union|DerivedTypeShape)(?:Attribute)?\b/;

export function readFile(
  parse: Parse,
  file: string,
  source: string,
  symbols: ReadonlyMap<string, boolean>,
): SourceFile {
  const { text, obliviousLines } = preprocess(file, source, symbols);
  const declarations: Declaration[] = [];
  const globalUsings: Using[] = [];
  const lineOf = (node: Node): number => node.startPosition.row + 1;
  const faultsIn = (node: Node): Declaration['faults'] =>
    brokenNodes(node).map((broken) => ({
      place: { file, line: lineOf(broken) },
      message: `cannot parse this C#: ${(broken.text || broken.parent!.text).split('\n')[0]!.slice(0, 60)}`,
    }));

  function readNamespace(body: Node | null, outerScope: Scope): void {
    let scope = outerScope;
    for (const node of childrenOf(body)) {
      const here = scope;
      const siteOf: SiteOf = (at) => ({
        file,
        line: lineOf(at),
        scope: here,
        isOblivious: obliviousLines.has(lineOf(at)),
      });
      if (node.type === 'using_directive')
        (hasToken(node, 'global') ? globalUsings : scope.usings).push(readUsing(node, siteOf));
      else if (node.type === 'namespace_declaration') readNamespace(node.childForFieldName('body'), enter(scope, node));
      else if (node.type === 'file_scoped_namespace_declaration') scope = enter(scope, node);
      else if (TYPE_NODES.includes(node.type)) readTypes(node, siteOf, undefined);
    }
  }

  function readTypes(node: Node, siteOf: SiteOf, outer: Declaration | undefined): void {
    const declaration = { ...readDeclaration(node, siteOf, outer), faults: faultsIn(node) };
    declarations.push(declaration);
    for (const inner of childrenOf(node.childForFieldName('body'), ...TYPE_NODES))
      readTypes(inner, siteOf, declaration);
  }

  return parse(text, (root) => {
    readNamespace(root, { namespace: '', usings: [] });
    return { declarations, globalUsings, faults: MODEL_ATTRIBUTE.test(text) ? faultsIn(root) : [] };
  });
}

/** Reads a type that the user wrote outside the sources. Gives undefined if it is none. */
export function readTypeName(parse: Parse, text: string, origin: string): TypeSyntax | undefined {
  return parse(`class C { ${text} f; }`, (root) => {
    const type = root.descendantsOfType('variable_declaration')[0]?.childForFieldName('type');
    if (root.hasError || type?.text !== text.trim()) return undefined;
    return readType(type, () => ({ file: origin, line: 0, scope: undefined, isOblivious: false }));
  });
}

/** The grammar lags behind the language, so what it cannot read counts only where it could change a model. */
function brokenNodes(node: Node): Node[] {
  if (node.isError || node.isMissing) return [node];
  if (!node.hasError) return [];
  const isRelevant = (child: Node): boolean =>
    ![...CODE_NODES, ...TYPE_NODES].includes(child.type) && !child.type.endsWith('_expression');
  return node.children.flatMap((child) => (child && isRelevant(child) ? brokenNodes(child) : []));
}

function enter(scope: Scope, namespace: Node): Scope {
  const names = namespace.childForFieldName('name')!.text.replace(/[\s@]/g, '').split('.');
  return names.reduce((parent, name) => ({ namespace: joinNames(parent.namespace, name), usings: [], parent }), scope);
}

function readUsing(node: Node, siteOf: SiteOf): Using {
  const alias = hasToken(node, '=') ? identifierOf(node.childForFieldName('name')) : undefined;
  return { target: readType(childrenOf(node).at(-1)!, siteOf), alias, isStatic: hasToken(node, 'static') };
}

function readDeclaration(node: Node, siteOf: SiteOf, outer?: Declaration): Omit<Declaration, 'faults'> {
  const declared = readDeclared(node, siteOf);
  const isRecord = node.type === 'record_declaration';
  const keyword = node.type.replace('_declaration', '') as Declaration['kind'];
  const kind = isRecord ? (hasToken(node, 'struct') ? 'struct' : 'class') : keyword;
  const namespace = declared.site.scope!.namespace;
  const body = node.childForFieldName('body');
  const typeParameters = childrenOf(childrenOf(node, 'type_parameter_list')[0]).map(nameOf);
  const structParameters = childrenOf(node, 'type_parameter_constraints_clause')
    .filter(({ text }) => /:\s*(struct|unmanaged)\b/.test(text))
    .map((clause) => identifierOf(childrenOf(clause)[0]));
  const bases = childrenOf(childrenOf(node, 'base_list')[0])
    .filter(({ type }) => type !== 'argument_list')
    .map((base) => readType(base.type === 'primary_constructor_base_type' ? childrenOf(base)[0]! : base, siteOf));

  const members = childrenOf(body, 'field_declaration', 'property_declaration').flatMap((member) =>
    member.type === 'field_declaration' ? readFields(member, siteOf) : readProperty(member, siteOf),
  );
  const constructors = childrenOf(body, 'constructor_declaration').map((child) => readConstructor(child, siteOf));
  const [primary] = childrenOf(node, 'parameter_list');
  if (primary) {
    const attributes = readAttributes(node, siteOf, 'method');
    constructors.unshift({
      ...declared,
      modifiers: ['public'],
      attributes,
      parameters: readParameters(primary, siteOf),
    });
    const isOwn = ({ name }: Member): boolean => !members.some((member) => member.name === name);
    if (isRecord) members.unshift(...recordProperties(node, primary, siteOf).filter(isOwn));
  }

  return {
    ...declared,
    kind,
    namespace,
    id: joinNames(outer?.id ?? namespace, withArity(declared.name, typeParameters.length)),
    outerId: outer?.id,
    typeParameters: [...(outer?.typeParameters ?? []), ...typeParameters],
    structParameters: [...(outer?.structParameters ?? []), ...structParameters],
    bases,
    firstBases: kind === 'class' ? bases.slice(0, 1) : [],
    members,
    constructors: constructors.filter(({ modifiers }) => !modifiers.includes('static')),
    methods: childrenOf(body, 'method_declaration').map((method) => readMethod(method, siteOf)),
    enumMembers: childrenOf(body, 'enum_member_declaration').map((member) => ({
      ...readDeclared(member, siteOf),
      value: initializerOf(member, siteOf),
    })),
  };
}

function nameOf(node: Node): string {
  return identifierOf(node.childForFieldName('name'));
}

function modifiersOf(node: Node): string[] {
  return childrenOf(node, 'modifier').map(({ text }) => text);
}

function readDeclared(node: Node, siteOf: SiteOf): Declared {
  return {
    site: siteOf(node.childForFieldName('name') ?? node),
    name: nameOf(node),
    modifiers: modifiersOf(node),
    attributes: readAttributes(node, siteOf, '', 'type', node.type.replace('_declaration', '')),
    doc: summaryOf(xmlBefore(node)),
  };
}

function initializerOf(node: Node, siteOf: SiteOf): Expression | undefined {
  return hasToken(node, '=') ? readExpression(childrenOf(node).at(-1)!, siteOf) : undefined;
}

function readFields(node: Node, siteOf: SiteOf): Member[] {
  const declared = readDeclared(node, siteOf);
  const variables = childrenOf(node, 'variable_declaration')[0]!;
  const getter = declared.modifiers.includes('public') ? 'public' : 'hidden';
  return childrenOf(variables, 'variable_declarator').map((variable) => ({
    ...declared,
    kind: 'field',
    site: siteOf(variable),
    name: nameOf(variable),
    type: readType(variables.childForFieldName('type')!, siteOf),
    getter,
    setter: declared.modifiers.includes('readonly') ? 'hidden' : getter,
    initializer: initializerOf(variable, siteOf),
  }));
}

function readProperty(node: Node, siteOf: SiteOf): Member {
  const declared = readDeclared(node, siteOf);
  const accessors = childrenOf(node.childForFieldName('accessors'), 'accessor_declaration');
  const access = declared.modifiers.includes('public') ? 'public' : 'hidden';
  const accessOf = (...keywords: string[]): Member['getter'] => {
    const accessor = accessors.find((child) => keywords.some((keyword) => hasToken(child, keyword)));
    return accessor && (modifiersOf(accessor).length > 0 ? 'hidden' : access);
  };
  return {
    ...declared,
    kind: 'property',
    name: `${childrenOf(node, 'explicit_interface_specifier')[0]?.text ?? ''}${declared.name}`,
    type: readType(node.childForFieldName('type')!, siteOf),
    getter: accessors.length > 0 ? accessOf('get') : access,
    setter: accessOf('set', 'init'),
    initializer: initializerOf(node, siteOf),
  };
}

function recordProperties(record: Node, list: Node, siteOf: SiteOf): Member[] {
  return readParameters(list, siteOf, 'property').map((parameter) => ({
    ...parameter,
    kind: 'property',
    modifiers: ['public', 'positional'],
    doc: parameterDoc(xmlBefore(record), parameter.name),
    getter: 'public',
    setter: 'public',
    initializer: undefined,
  }));
}

function readParameters(list: Node | null, siteOf: SiteOf, attributeTarget = ''): Parameter[] {
  // The grammar puts the parts of a `params` parameter in the list itself.
  return [...childrenOf(list, 'parameter'), list].flatMap((node) => {
    const type = node?.childForFieldName('type');
    if (!node || !type) return [];
    const attributes = readAttributes(node, siteOf, attributeTarget);
    return {
      site: siteOf(type),
      name: nameOf(node),
      modifiers: [],
      attributes,
      doc: [],
      type: readType(type, siteOf),
      initializer: initializerOf(node, siteOf),
    };
  });
}

function readConstructor(node: Node, siteOf: SiteOf): Constructor {
  return { ...readDeclared(node, siteOf), parameters: readParameters(node.childForFieldName('parameters'), siteOf) };
}

function readMethod(node: Node, siteOf: SiteOf): Method {
  return {
    ...readConstructor(node, siteOf),
    returns: readType(node.childForFieldName('returns')!, siteOf),
    isGeneric: childrenOf(node, 'type_parameter_list').length > 0,
  };
}

/** A target is the word in `[property: Key(0)]`, or empty for a list that has none. */
function readAttributes(node: Node, siteOf: SiteOf, ...targets: string[]): Attribute[] {
  const targetOf = (list: Node): string => childrenOf(list, 'attribute_target_specifier')[0]?.firstChild?.text ?? '';
  return childrenOf(node, 'attribute_list')
    .filter((list) => targets.includes(targetOf(list)))
    .flatMap((list) => childrenOf(list, 'attribute'))
    .flatMap((attribute) => {
      const type = readType(attribute.childForFieldName('name')!, siteOf);
      if (type.kind !== 'name') return [];
      const args = childrenOf(childrenOf(attribute, 'attribute_argument_list')[0]).map((argument) => {
        const parts = childrenOf(argument);
        const [first, second] = parts[0]?.type === 'assignment_expression' ? childrenOf(parts[0]) : parts;
        return { name: second && identifierOf(first), value: readExpression(second ?? first ?? argument, siteOf) };
      });
      const names = type.parts.map(({ name }) => name);
      const name = names.pop()!.replace(/Attribute$/, '');
      return { site: type.site, name, qualifier: joinNames(...names), typeArgs: type.parts.at(-1)!.args, args };
    });
}
