import { decode } from '@msgpack/msgpack';
import * as classpack from 'classpack';
import { clone, Key, MessagePackObject, serialize, t } from 'classpack';
import { transformSync } from 'esbuild';
import ts from 'typescript';

const SOURCE = `
  @classpack.MessagePackObject()
  class Ticket {
    @classpack.Key(2) note = 'this.id = seat, (';
    constructor(
      @classpack.Key(1, classpack.t.string) readonly größe: string,
      @classpack.Key(0, classpack.t.int32) private readonly seat = Math.max(1, 2),
    ) {
      if (größe === '') throw new Error('no size');
      this._copy = größe;
    }
  }
  give(Ticket);`;

const byTsc = (target: string) =>
  ts.transpileModule(SOURCE, { compilerOptions: { target, experimentalDecorators: true } as never }).outputText;
const tsconfigRaw = { compilerOptions: { experimentalDecorators: true } };

test.each([
  ['tsc', byTsc('ES2022')],
  ['tsc for ES2015', byTsc('ES2015')],
  ['tsc, minified', transformSync(byTsc('ES2022'), { minify: true }).code],
  ['esbuild, minified', transformSync(SOURCE, { loader: 'ts', minify: true, tsconfigRaw }).code],
])('parameter properties have keys under %s', (_, code) => {
  let Ticket!: new (id: string, seat: number) => object;
  new Function('classpack', 'give', code)(classpack, (given: typeof Ticket) => (Ticket = given));
  expect(decode(serialize(new Ticket('a', 7)))).toEqual([7, 'a', 'this.id = seat, (']);
  expect(clone(new Ticket('a', 7))).toStrictEqual(new Ticket('a', 7));
});

test('a subclass with no constructor inherits them', () => {
  @MessagePackObject()
  class Entity {
    constructor(@Key(0, t.string) readonly id: string) {}
  }
  @MessagePackObject()
  class User extends Entity {
    @Key(1) name = '';
  }
  const user = Object.assign(new User('a'), { name: 'Ada' });
  expect(clone(user)).toStrictEqual(user);
});

test('a parameter that is no property is refused with the cure', () => {
  expect(() => {
    class Doubled {
      twice: number;
      constructor(@Key(0) once: number) {
        this.twice = once * 2;
      }
    }
    return Doubled;
  }).toThrow('Doubled: parameter 1 is not plainly assigned to one property. Declare it as a field');
});

test('a needed parameter with no key is refused when the class is written', () => {
  @MessagePackObject()
  class Half {
    constructor(
      readonly name: string,
      @Key(0) readonly id: number,
    ) {}
  }
  expect(() => serialize(new Half('a', 1))).toThrow(/name/);
});
