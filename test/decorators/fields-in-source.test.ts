// A class whose constructor is not called shows its fields only in its source, which each compiler writes differently.
import { encode } from '@msgpack/msgpack';
import { ContractError, deserialize, MessagePackObject, serialize } from 'classpack';
import { transformSync } from 'esbuild';
import ts from 'typescript';

const SOURCE = String.raw`
  class Link {
    visits = 0;
    describe = () => this.url;
    constructor(public url: string, events?: any) {
      if (!/^https?:\/\/[^)"]+$/.test(url)) throw new Error("(");
      events?.on('x', function (this: any) { this.isAdmin = true; });
      if (url) { (this as any).half = url.length / 2; }
    }
    isQuoted() { return /['(]/.test(this.url); }
  }
  give(Link);`;

const byTsc = (target: string, useDefineForClassFields: boolean) =>
  ts.transpileModule(SOURCE, { compilerOptions: { target, useDefineForClassFields } as never }).outputText;
const byEsbuild = (target: string, minify: boolean) =>
  transformSync(SOURCE, { loader: 'ts', format: 'iife', target, minify }).code;

test.each([
  ['tsc', byTsc('ES2022', true)],
  ['tsc, assigning fields', byTsc('ES2022', false)],
  ['tsc for ES2017, defining fields', byTsc('ES2017', true)],
  ['esbuild, minified', byEsbuild('es2022', true)],
  ['esbuild for ES2020', byEsbuild('es2020', false)],
  ['esbuild for ES2020, minified', byEsbuild('es2020', true)],
])('the fields are found under %s', (_, code) => {
  let Link!: new (url: string) => object;
  new Function('give', code)((given: typeof Link) => (Link = given));
  MessagePackObject({ keyAsPropertyName: true, construct: 'skip' })(Link);
  const data = { url: 'http://a', visits: 0, half: 4 };
  expect(deserialize(serialize(new Link('http://a')))).toEqual(data);
  expect({ ...deserialize(encode({ ...data, isAdmin: true, describe: 1 }), Link) }).toStrictEqual(data);
});

test('a class whose source shows no fields is refused on reading too', () => {
  @MessagePackObject({ keyAsPropertyName: true, construct: 'props' })
  class Anything {
    constructor(props: object) {
      Object.assign(this, props);
    }
  }
  expect(() => deserialize(encode({ a: 1 }), Anything)).toThrow(ContractError);
});
