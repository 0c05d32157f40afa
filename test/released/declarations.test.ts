import { lostFrom } from './declarations';

const lost = (released: string, current: string, shared?: string) =>
  lostFrom(released, current, shared).map(({ name }) => name);

test.each([
  ['a new member', 'export interface A { a: 1 }', 'export interface A { b?: 2; a: 1 }'],
  [
    'a member that moved to a base',
    'export interface A { a: 1 }',
    'interface B { a: 1 } export interface A extends B {}',
  ],
  ['a new union case', "export type A = 'a' | 'b';", "export type A = 'c' | 'b' | 'a';"],
  ['a type that became a union', 'export function f(a: 1): void;', 'export function f(a: 1 | 2): void;'],
  ['a new descriptor', 'export const t: Readonly<{ a: 1 }>;', 'export const t: Readonly<{ b: 2; a: 1 }>;'],
  ['a new overload', 'export function f(a: 1): 1;', 'export function f(): 2; export function f(a: 1): 1;'],
  ['a renamed parameter and an optional one', 'export function f(a: 1): 1;', 'export function f(b: 1, c?: 2): 1;'],
  ['a type that is now exported', 'type A = 1;', 'export type A = 1;'],
])('%s is growth', (_, released, current) => {
  expect(lost(released, current)).toEqual([]);
});

test.each([
  ['a declaration that is gone', 'export type A = 1;', '', 'A'],
  ['a declaration that is no longer exported', 'export type A = 1;', 'type A = 1;', 'A'],
  ['a method that is gone', 'export class A { f(): 1; g(): 1 }', 'export class A { f(): 1 }', 'A.g'],
  ['an option that became required', 'export interface A { a?: 1 }', 'export interface A { a: 1 }', 'A.a'],
  ['a member of another type', 'export interface A { a: string }', 'export interface A { a: number }', 'A.a'],
  ['a base that is gone', 'export class A extends B {}', 'export class A {}', 'A'],
  ['a union case that is gone', "export type A = 'a' | 'b';", "export type A = 'a' | 'c';", 'A'],
  ['a descriptor that is gone', 'export const t: Readonly<{ a: 1 }>;', 'export const t: Readonly<{ b: 1 }>;', 't'],
  ['an overload that is gone', 'export function f(): 2; export function f(a: 1): 1;', 'export function f(): 2;', 'f'],
  ['a new required parameter', 'export function f(): 1;', 'export function f(a: 1): 1;', 'f'],
  ['a new type parameter with no default', 'export type A = 1;', 'export type A<T> = 1;', 'A'],
])('%s is a loss', (_, released, current, name) => {
  expect(lost(released, current)).toEqual([name]);
});

test('a type may move to the main report only if it was not exported', () => {
  expect(lost('type A = 1; export type B = 1;', '', 'type A = 1; export type B = 1;')).toEqual(['B']);
});
