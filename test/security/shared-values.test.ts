// A few bytes of references can describe a tree of 2^60 nodes. Each of these would never end if it were unfolded.
import { Min, ValidateNested } from 'class-validator';
import { Key, MessagePackObject, t, toJson, type ValidationFailedError } from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { thrown } from '../support/thrown';

@MessagePackObject()
class Fork {
  @Key(0, t.int32) @Min(0) weight = 0;
  @Key(1, t.array(() => Fork)) @ValidateNested() branches: Fork[] = [];
}

function forks(leafWeight: number) {
  let fork = Object.assign(new Fork(), { weight: leafWeight });
  for (let level = 0; level < 60; level++) fork = Object.assign(new Fork(), { branches: [fork, fork] });
  return fork;
}

onBothPaths((plain) => {
  const serializer = plain.with({ preserveReferences: true, freeze: true });

  test('such a tree is validated, frozen and written back in its own size', async () => {
    const data = serializer.serialize(forks(0));
    for (const fork of [serializer.deserialize(data, Fork), await serializer.deserializeAsync(data, Fork)]) {
      expect(fork.branches[0] === fork.branches[1] && Object.isFrozen(fork.branches[0])).toBe(true);
      expect(serializer.serialize(fork)).toEqual(data);
    }
    expect(serializer.deserializeAt(data, Fork, ['branches', 1, 'branches'])?.length).toBe(2);
  });

  test('a failure at its leaves is listed once', () => {
    const error = thrown(() => serializer.clone(forks(-1))) as ValidationFailedError;
    expect(error.failures.length).toBe(1);
  });

  test('its JSON shows the references, and does not follow them', () => {
    const data = serializer.serialize(forks(0));
    for (const type of [Fork, undefined])
      expect(toJson(data, type, { serializer }).length).toBeLessThan(data.length * 20);
  });

  test('text counts toward maxBytes each time that it is referred to, and an object does not', () => {
    const small = plain.with({ preserveReferences: true, internStrings: true, maxBytes: 1000 });
    const text = 'a'.repeat(100);
    expect(small.clone(Array(11).fill(text))).toHaveLength(11);
    expect(thrown(() => small.clone(Array(12).fill(text)))).toMatchObject({ code: 'LIMIT', path: '$[11]' });
    expect(small.clone(Array(200).fill([text]))).toHaveLength(200);
  });
});
