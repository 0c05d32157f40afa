// The types and dialects of .NET, Python and Ruby, each with the options of its fixture.
import { CASES } from '../../interop/cases';
import { attempt, checkReading, fault, readBothWays, setupsOf } from './oracles';
import type { Target } from './target';

const LONGEST_SEED = 600;

const cases = Object.values(CASES)
  .flatMap((byName) => Object.values(byName))
  .filter((entry) => entry.kind === 'value');
const setups = cases.flatMap(({ options = {}, type }) => setupsOf([options], [type]));

export const interop: Target = {
  variants: setups.length,
  seeds: () =>
    setups.flatMap(({ generated, type }, variant) => {
      const data = attempt(() => generated.serialize(cases[variant]!.value, type)).value;
      return data && data.length <= LONGEST_SEED ? [{ variant, data }] : [];
    }),
  check({ variant, data }) {
    const setup = setups[variant]!;
    const { value, error } = readBothWays(setup, data);
    // A dialect reads more forms than it writes, and many of its types are float32. So the first writing may
    // refuse or round, and only from there on must the value stay the same.
    const written = error ? undefined : attempt(() => setup.generated.serialize(value, setup.type)).value;
    const refusal = written && checkReading(setup, written).error;
    if (refusal) throw fault(`what was written cannot be read: ${refusal.code}`, refusal.message);
  },
};
