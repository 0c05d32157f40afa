import { ContractError, Key, MessagePackObject, MessagePackSerializer, t, TypeMismatchError } from 'classpack';
import { thrown } from '../support/thrown';

describe('the option transform', () => {
  test.each<[object, RegExp]>([
    [{ transform: { group: ['a'] } }, /no option transform.group\./],
    [{ transform: { groups: 'a' } }, /transform.groups must be a list of strings/],
    [{ transform: { targetMaps: [{ target: Date }] } }, /transform.targetMaps must be/],
    [{ transform: ['admin'] }, /transform must be/],
    [{ transform: { enableCircularCheck: true }, preserveReferences: true }, /would cut the cycles/],
    [{ transform: { exposeDefaultValues: true }, partial: true }, /partial leaves undefined/],
    [{ transform: { exposeUnsetFields: true }, omitDefaults: true }, /Set transform.exposeDefaultValues to true/],
  ])('refuses %j', (options, message) => {
    const error = thrown(() => new MessagePackSerializer(options));
    expect(error).toBeInstanceOf(ContractError);
    expect(error.message).toMatch(message);
  });
});

describe.each([{ codegen: false }, { codegenAfter: 0 }])('exposeUnsetFields: false with %j', (options) => {
  const serializer = new MessagePackSerializer({ ...options, transform: { exposeUnsetFields: false } });

  @MessagePackObject()
  class Article {
    @Key('title', t.string) title!: string;
    @Key('lead', t.optional(t.string)) lead?: string;
    @Key('state', t.string) state = 'draft';
  }

  test('leaves out an undefined member that reading can do without', () => {
    const article = Object.assign(new Article(), { title: 'On bytes', state: undefined });
    expect(serializer.deserialize(serializer.serialize(article))).toStrictEqual({ title: 'On bytes' });
  });

  test('refuses one that reading needs', () => {
    const error = thrown(() => serializer.serialize(new Article()));
    expect(error).toBeInstanceOf(TypeMismatchError);
    expect(error.message).toMatch(/^Article\.title: expected string/);
  });
});
