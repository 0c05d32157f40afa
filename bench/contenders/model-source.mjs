import { enumOf, memoized } from '../workloads/shape.mjs';

/**
 * Writes a module of classes with int keys, as a compiler would. `nameOf(shape)` declares a class if it is new, and
 * gives the name that it is exported under.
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
      `export class ${Model} { ${members.map(({ name }) => `${name};`).join(' ')} }`,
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

  const source = () => ["import { Key, MessagePackObject, t } from 'classpack';", ...classes.flat()].join('\n');
  return { nameOf, source };
}
