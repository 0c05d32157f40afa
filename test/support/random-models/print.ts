// Prints a model as the body of a function. A failing test shows that text, so it doubles as the reproduction.
import {
  currentMembers,
  earlierEdition,
  oldClassOf,
  printClass,
  printDecorators,
  printFormatter,
  printType,
} from './print-classes';
import { type Model, named, type OptionName, type ValueSpec } from './spec';

const OPTION_VALUES: Partial<Record<OptionName, string[]>> = {
  namingPolicy: ['"snake_case"', '"PascalCase"', '"camelCase"', '"kebab-case"'],
  compression: ['"lz4Block"', '"lz4BlockArray"'],
  unknownMembers: ['"throw"'],
};

/** Each is printed only if the program uses its name. */
const HELPERS = {
  Colour: 'const Colour = { Red: 0, Green: 500, Cyan: "c" };',
  Checked: 'class Checked { constructor(level) { this.level = level; } }\nMin(0)(Checked.prototype, "level");',
  boxFormatter: `const boxFormatter = (Box, type) => ({
  serialize(writer, box, context) {
    if (box === undefined) return writer.writeNil();
    writer.writeArrayHeader(1);
    context.serialize(writer, box.content, type);
  },
  deserialize(reader, context) {
    if (reader.tryReadNil()) return undefined;
    reader.readArrayHeader();
    return new Box(context.deserialize(reader, type));
  },
});`,
};

export function printProgram(given: Model, edition: 'current' | 'earlier' = 'current') {
  const model = edition === 'earlier' ? { ...given, classes: given.classes.map(earlierEdition) } : given;
  const classes = model.classes.flatMap((spec) => [...oldClassOf(spec), spec]);
  const body = [
    ...model.bases.map(({ name }) => `class ${name} {}`),
    ...model.boxes.map(({ name }) => `class ${name} { constructor(content) { this.content = content; } }`),
    ...classes.flatMap(printClass),
    ...model.boxes.flatMap((box) => printFormatter(box, model)),
    ...classes.flatMap((spec) => printDecorators(spec, model)),
    ...model.bases
      .filter(({ by }) => by === 'tag')
      .flatMap(({ name, cases }) =>
        cases.map((one, at) => `Union(${at === 1 ? '"one"' : at * 100}, ${one})(${name});`),
      ),
    'function make(asRead) {',
    ...printValue(model).map((line) => `  ${line}`),
    '}',
  ].join('\n');
  const type = printType(model.type, model);
  const program = `${body}\nreturn { make, type: ${type}, options: ${printOptions(model, body + type)} };`;
  const helpers = Object.entries(HELPERS).flatMap(([name, source]) => (program.includes(name) ? [source] : []));
  return [...helpers, program].join('\n');
}

function printOptions({ options, classes }: Model, source: string) {
  const settings = options
    .filter((name) => !name.endsWith('Resolver'))
    .map((name) => {
      const values = OPTION_VALUES[name] ?? ['true'];
      return `${name}: ${values[classes.length % values.length]}`;
    });
  const resolvers = [
    ...(options.includes('EnumAsStringResolver') ? ['EnumAsStringResolver'] : []),
    options.includes('NerdbankResolver') ? 'NerdbankResolver' : 'StandardResolver',
    ...(classes.some(({ form }) => form === 'contractless') ? ['ContractlessResolver'] : []),
  ];
  if (resolvers.length > 1)
    settings.push(`resolver: CompositeResolver.create({ resolvers: [${resolvers.join(', ')}] })`);
  else if (resolvers[0] !== 'StandardResolver') settings.push(`resolver: ${resolvers[0]}`);
  // A typeName would stay registered for the whole process, and clash with that of the next model.
  if (source.includes('t.typeless')) settings.push(`knownTypes: [${classes.map(({ name }) => name).join(', ')}]`);
  return `{ ${settings.join(', ')} }`;
}

function printValue(model: Model) {
  const lines: string[] = [];
  const declare = (id: number, source: string) => {
    lines.push(`const v${id} = ${source};`);
    return `v${id}`;
  };

  function print(value: ValueSpec): string {
    switch (value.kind) {
      case 'literal':
        return value.source;
      case 'shared':
      case 'cycle':
        return `v${value.id}`;
      case 'array':
      case 'set': {
        const items = `[${value.items.map(print).join(', ')}]`;
        return declare(value.id, value.kind === 'set' ? `new Set(${items})` : items);
      }
      case 'map':
      case 'record': {
        const entries = `[${value.entries.map(([key, item]) => `[${key}, ${print(item)}]`).join(', ')}]`;
        return declare(value.id, value.kind === 'map' ? `new Map(${entries})` : `Object.fromEntries(${entries})`);
      }
      case 'box':
        return declare(value.id, `new ${value.name}(${print(value.content)})`);
      case 'instance':
        return printInstance(value);
    }
  }

  function printInstance({ id, name, members, isReordered }: ValueSpec & { kind: 'instance' }) {
    const spec = named(model.classes, name);
    const present = members.flatMap(([member, value]) => {
      const found = currentMembers(spec).find((other) => other.name === member);
      return found ? [{ ...found, value }] : [];
    });
    const parameters = present.filter(({ isParameter }) => isParameter).map(({ value }) => print(value));
    const self = declare(
      id,
      `${spec.factory?.by === 'static' ? `${name}.of` : `new ${name}`}(${parameters.join(', ')})`,
    );
    if (spec.factory?.givesSubclass) lines.push(`if (!asRead) Object.setPrototypeOf(${self}, ${name}.prototype);`);
    for (const member of present.filter(({ isParameter }) => !isParameter)) {
      const [target, source] = [`${self}.${member.name}`, print(member.value)];
      lines.push(member.role === 'getterOnlyList' ? `${target}.push(...${source});` : `${target} = ${source};`);
    }
    const first = present.find(({ access }) => !access)?.name;
    if (isReordered && first)
      lines.push(`{ const { ${first} } = ${self}; delete ${self}.${first}; ${self}.${first} = ${first}; }`);
    return self;
  }

  const result = print(model.value);
  return [...lines, `return ${result};`];
}
