import { bytes, hex } from '../support/hex';

beforeEach(() => jest.resetModules());

test.each(['team', 'player'])('classes whose modules import each other work when %s is loaded first', (first) => {
  require(`./circular/${first}`);
  const { serialize, deserialize } = require('classpack');
  const { Team } = require('./circular/team');
  const { Player } = require('./circular/player');
  const team = new Team();
  team.players.push(Object.assign(new Player(), { formerTeam: new Team() }));

  expect(hex(serialize(team))).toBe('91 91 91 91 90');
  expect(deserialize(bytes('91 91 91 91 90'), Team)).toStrictEqual(team);
});

test('a class that is not yet defined when it is named is refused, with the cure', () => {
  expect(() => require('./circular/owner')).toThrow(/Eager\.owner: .*write \(\) => Class/);
});
