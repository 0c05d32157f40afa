import { Key, MessagePackObject, type TypeRef } from 'classpack';
import { type CheckOptions, checkSchema, type SchemaTypes, snapshotSchema } from 'classpack/archive';

type Member = [key: number | string, type?: TypeRef, options?: Record<string, unknown> & { initial?: unknown }];

/** Declares a class by plain calls, so that a test can have two versions under one name. */
export function declared(name: string, members: Record<string, Member>, options = {}, ...decorators: any[]): any {
  const target = class {
    constructor() {
      for (const [member, [, , { initial } = {}]] of Object.entries(members)) this[member] = initial;
    }
  };
  Object.defineProperty(target, 'name', { value: name });
  for (const [member, [key, type, { initial, ...rest } = {}]] of Object.entries(members)) {
    (Key as any)(key, type, rest)(target.prototype, member);
  }
  for (const decorate of [MessagePackObject(options), ...decorators]) decorate(target);
  return target;
}

/** The ids of the changes from `before` to `after`, by way of a JSON snapshot. */
export function changes(before: SchemaTypes, after: SchemaTypes, options: CheckOptions = {}, then: CheckOptions = {}) {
  return checkSchema(JSON.parse(JSON.stringify(snapshotSchema(before, then))), after, options).map(({ id }) => id);
}
