export interface Shape {
  area(): number;
}

export class Circle implements Shape {
  radius = 1;
  area = () => Math.PI * this.radius ** 2;
}

export class Square implements Shape {
  side = 1;
  area = () => this.side ** 2;
}

export abstract class Animal {
  name = '';
}

export class Dog extends Animal {
  tricks: string[] = [];
}

export class Money {
  private constructor(readonly cents: bigint) {}
}

export class Box<T> {
  constructor(readonly content: T) {}
}

export enum Status {
  Open,
  Closed,
}

export enum Priority {
  Low = 10,
  High,
}

export enum Color {
  Red = 'red',
  Blue = 'blue',
}

export type Json = string | number | Json[] | { [key: string]: Json };
