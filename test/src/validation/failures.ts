import { MessagePackSerializer, type SerializerOptions, ValidationFailedError } from 'classpack';

/** Writes the value and reads it back. */
export function reread(value, type, options: SerializerOptions = {}): any {
  const serializer = new MessagePackSerializer(options);
  return serializer.deserialize(serializer.serialize(value, type), type);
}

/** The validation error that `work` throws, if any. */
export function refusal(work: () => unknown) {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof ValidationFailedError) return error;
    throw error;
  }
}

/** `path constraint` for each rule that the value breaks once it is read back, with and without generated code. */
export function failures(value, type, options?: SerializerOptions) {
  const [generated, plain] = [true, false].map((codegen) =>
    listed(refusal(() => reread(value, type, { ...options, codegen, codegenAfter: 0 }))),
  );
  expect(plain).toEqual(generated);
  return generated;
}

export function listed(error?: ValidationFailedError) {
  return error?.failures.map(({ path, constraint }) => `${path} ${constraint}`) ?? [];
}

export function make<T extends object>(target: new () => T, fields: Partial<T> = {}) {
  return Object.assign(new target(), fields);
}
