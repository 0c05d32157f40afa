import { enumOf, memoized } from '../workloads/shape.mjs';

export const MODULE_SYNTAX = {
  import: {
    extension: 'mjs',
    load: (names, from) => `import ${names} from '${from}';`,
    share: (names) => `export { ${names} };`,
  },
  require: {
    extension: 'cjs',
    load: (names, from) => `const ${names} = require('${from}');`,
    share: (names) => `module.exports = { ${names} };`,
  },
};

/**
 * Writes a module of classes with int keys, as a compiler would. `nameOf(shape)` declares a class if it is new, and
 * gives the name that it is exported under. `source(way)` gives the module, for `import` or for `require`.
 */
export function modelModule() {
  const classes = [];

  const nameOf = memoized(({ fields }) => {
    const members = fields.map(({ name, shape, isOptional }) => ({
      name: JSON.stringify(name),
      type: isOptional ? `t.optional(${typeOf(shape)})` : typeOf(shape),
    }));
    const Model = `Model${classes.length}`;
    classes.push([
      `class ${Model} { ${members.map(({ name }) => `${name};`).join(' ')} }`,
      ...members.map(({ name, type }, key) => `Key(${key}, ${type})(${Model}.prototype, ${name});`),
      `MessagePackObject()(${Model});`,
    ]);
    return Model;
  });

  function typeOf(shape) {
    return shape.isNullable ? `t.nullable(${bareTypeOf(shape)})` : bareTypeOf(shape);
  }

  function bareTypeOf(shape) {
    if (shape.item) return `t.${shape.kind}(${typeOf(shape.item)})`;
    if (shape.kind === 'enum') return `t.enum(${JSON.stringify(enumOf(shape))})`;
    return shape.kind === 'object' ? nameOf(shape) : `t.${shape.kind}`;
  }

  function source(way = 'import') {
    const { load, share } = MODULE_SYNTAX[way];
    const names = classes.map((_, i) => `Model${i}`);
    return [load('{ Key, MessagePackObject, t }', 'classpack'), ...classes.flat(), share(names)].join('\n');
  }

  return { nameOf, source };
}
