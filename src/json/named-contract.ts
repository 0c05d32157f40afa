import type { Contract, Member } from '../../core/model/contract-types';
import type { MemberKey } from '../../core/model/declarations';
import { applyNamingPolicy } from '../../core/model/naming';
import type { NamingPolicy } from '../../core/model/options';

/** The name in JSON of a version that has an int key. */
export const VERSION_LABEL = '$v';

/** A class as JSON has it: a map, with names in place of int keys. */
export function namedContract(contract: Contract, policy: NamingPolicy | undefined): Contract {
  return withOwnNames(contract.isMap ? contract : asMap(contract), policy);
}

function asMap(contract: Contract): Contract {
  const names = contract.members.flatMap(({ name, formerNames = [] }) => [name, ...formerNames]);
  const isFree = (name: string): boolean => names.indexOf(name) === names.lastIndexOf(name);
  return {
    ...contract,
    isMap: true,
    allowsIntKeyMap: false,
    isViewOfArray: true,
    members: contract.members.map((member) => ({
      ...member,
      key: member.name,
      followsNamingPolicy: true,
      // `dump` prints old records with the names that they were written under.
      aliases: [String(member.key), ...(member.formerNames ?? []).filter(isFree)],
    })),
    versionKey: contract.versionKey === undefined ? undefined : VERSION_LABEL,
    // JSON has the data of a key with no member under the key's digits.
    retiredKeys: contract.retiredKeys.map(String),
    hiddenKeys: contract.hiddenKeys.map(String),
    // What was kept under a name could not be written back to an array.
    keepUnknown: false,
  };
}

/** `JSON.stringify` knows nothing of keys, so a member is read by its own name too, unless that is another's key. */
function withOwnNames(contract: Contract, policy: NamingPolicy | undefined): Contract {
  const keysOf = ({ key, followsNamingPolicy, aliases }: Member): MemberKey[] => [
    followsNamingPolicy ? applyNamingPolicy(policy, key as string) : key,
    ...aliases,
  ];
  const taken = new Set([...contract.members.flatMap(keysOf), ...contract.retiredKeys, contract.versionKey]);
  const members = contract.members.map((member) =>
    taken.has(member.name) ? member : { ...member, aliases: [...member.aliases, member.name] },
  );
  return { ...contract, members };
}
