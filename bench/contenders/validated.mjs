// Orders with class-validator's rules, in a process that has 200 other validated classes.
import assert from 'node:assert/strict';
import * as rules from 'class-validator';
import { withClasses } from './classpack.mjs';
import { defineClass } from './classes.mjs';
import { classTransformer } from './transformer.mjs';

const OTHER_CLASSES = 200;

const ORDER_RULES = {
  id: [rules.IsInt(), rules.Min(1)],
  customer: [rules.IsString(), rules.IsNotEmpty()],
  email: [rules.IsEmail()],
  isPaid: [rules.IsBoolean()],
  total: [rules.Min(0)],
  address: [rules.ValidateNested()],
  lines: [rules.ArrayNotEmpty(), rules.ValidateNested({ each: true })],
  tags: [rules.IsString({ each: true })],
  street: [rules.IsNotEmpty()],
  city: [rules.IsNotEmpty()],
  zip: [rules.Length(4, 10)],
  sku: [rules.IsNotEmpty()],
  quantity: [rules.IsInt(), rules.Min(1)],
  price: [rules.Min(0)],
};

function decorate(Model, fields) {
  for (const { name } of fields) for (const rule of ORDER_RULES[name]) rule(Model.prototype, name);
}

function amongOtherClasses(prepare) {
  const fields = ['id', 'customer', 'email', 'isPaid', 'total'].map((name) => ({ name }));
  for (let i = 0; i < OTHER_CLASSES; i++) decorate(defineClass(fields), fields);
  return (data, shape) => {
    const invalid = structuredClone(data);
    [invalid].flat().at(-1).lines[2].quantity = 0;
    const { encode, decode } = prepare(invalid, shape);
    const bytes = Buffer.from(encode());
    assert.throws(() => decode(bytes), /quantity/, 'an invalid order must be refused');
    return prepare(data, shape);
  };
}

export function validatedClasspack() {
  return amongOtherClasses(withClasses({ decorate }));
}

export function validatedJson() {
  const prepare = classTransformer({ decorate });
  return amongOtherClasses((data, shape) => {
    const { encode, decode } = prepare(data, shape);
    const validated = (order) => {
      const errors = rules.validateSync(order);
      if (errors.length > 0) throw new Error(errors.join(''));
      return order;
    };
    if (shape.kind === 'array') return { encode, decode: (bytes) => decode(bytes).map(validated) };
    return { encode, decode: (bytes) => validated(decode(bytes)) };
  });
}
