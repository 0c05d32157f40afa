import { ContractError, MessagePackSerializer } from 'classpack';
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
