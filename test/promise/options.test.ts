// The promise holds under the options that change what a class may hold.
import type { SerializerOptions } from 'classpack';
import { checkModels, TIME_LIMIT } from '../support/random-models/property';
import type { MemberSpec, Model } from '../support/random-models/spec';
import { buildHere } from '../support/random-models/this-library';
import { assertReads, bytesOf } from './trip';

jest.setTimeout(TIME_LIMIT);

/** Under `partial`, a member whose group is off comes back undefined, and the models expect its initializer. */
function withoutGroups(model: Model): Model {
  const excluded = (member: MemberSpec): MemberSpec =>
    member.hiddenBy === 'groups' ? { ...member, hiddenBy: 'Exclude' } : member;
  return { ...model, classes: model.classes.map((spec) => ({ ...spec, members: spec.members.map(excluded) })) };
}

test.each<SerializerOptions>([{ strict: true }, { partial: true }])('a value comes back with %j', async (options) => {
  const outcomes = { written: 0, refused: 0 };
  await checkModels(150, async (drawn) => {
    const model = options.partial ? withoutGroups(drawn) : drawn;
    const usual = model.isOldData ? undefined : await bytesOf(buildHere(model));
    for (const codegen of usual ? [true, false] : []) {
      const built = buildHere(model, { ...options, codegen, codegenAfter: 0 });
      const bytes = await bytesOf(built);
      outcomes[bytes ? 'written' : 'refused']++;
      if (!bytes) continue;
      if (options.strict) expect(bytes).toEqual(usual);
      await assertReads(built, built.expected(), () => built.reader.serializer.deserialize(bytes, built.reader.type));
    }
  });
  expect(outcomes.refused).toBeLessThan(outcomes.written);
});
