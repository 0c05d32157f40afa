import { type Descriptor, type Formatter, t, type Timestamp } from 'classpack';
import * as v from 'valibot';
import { z } from 'zod';
import { valuesOf } from './expect';
import { Animal, Box, Circle, Color, type Json, Money, Square, Status } from './models';

declare const json: Formatter<Json>;

valuesOf(t.boolean).is<boolean>();
valuesOf(t.string).is<string>();
valuesOf(t.bytes).is<Uint8Array>();
valuesOf(t.number).is<number>();
valuesOf(t.int8).is<number>();
valuesOf(t.uint8).is<number>();
valuesOf(t.int16).is<number>();
valuesOf(t.uint16).is<number>();
valuesOf(t.int32).is<number>();
valuesOf(t.uint32).is<number>();
valuesOf(t.safeInt).is<number>();
valuesOf(t.float32).is<number>();
valuesOf(t.float64).is<number>();
valuesOf(t.int64).is<bigint>();
valuesOf(t.uint64).is<bigint>();
valuesOf(t.bigint).is<bigint>();
valuesOf(t.date).is<Date>();
valuesOf(t.timestamp).is<Timestamp>();
valuesOf(t.url).is<URL>();
valuesOf(t.regexp).is<RegExp>();
valuesOf(t.symbol).is<symbol>();
valuesOf(t.raw).is<Uint8Array>();
valuesOf(t.any).is<unknown>();
valuesOf(t.typeless).is<unknown>();

valuesOf(t.array(t.string)).is<string[]>();
valuesOf(t.array(() => Circle)).is<Circle[]>();
valuesOf(t.tuple(t.string, Circle, () => Square)).is<[string, Circle, Square]>();
valuesOf(t.tuple()).is<[]>();
valuesOf(t.set(t.int64)).is<Set<bigint>>();
valuesOf(t.map(t.int32, t.array(Circle))).is<Map<number, Circle[]>>();
valuesOf(t.record(t.date)).is<Record<string, Date>>();
valuesOf(t.nullable(t.boolean)).is<boolean | null>();
valuesOf(t.optional(() => Circle)).is<Circle | undefined>();
valuesOf(t.optional(t.nullable(t.string))).is<string | null | undefined>();
valuesOf(t.array(t.optional(t.string))).is<(string | undefined)[]>();
valuesOf(t.enum(Status)).is<(typeof Status)['Open' | 'Closed']>();
valuesOf(t.enum(Color)).is<(typeof Color)['Red' | 'Blue']>();
valuesOf(t.enum({ small: 's', large: 'l' })).is<'s' | 'l'>();
valuesOf(t.union({ 0: Circle, 1: () => Square, text: t.string })).is<Circle | Square | string>();
valuesOf(t.typedArray(Float32Array)).is<Float32Array>();
valuesOf(t.custom('json', json)).is<Json>();

// Classes
valuesOf(Circle).is<Circle>();
valuesOf(() => Circle).is<Circle>();
valuesOf(() => t.array(Circle)).is<Circle[]>();
valuesOf(Animal).is<Animal>();
valuesOf(Money).is<Money>();
valuesOf(() => Money).is<Money>();
valuesOf(Box).is<Box<unknown>>();
valuesOf(Box<string>).is<Box<string>>();

// Built-in classes stand for their descriptors.
valuesOf(String).is<string>();
valuesOf(Number).is<number>();
valuesOf(Boolean).is<boolean>();
valuesOf(BigInt).is<bigint>();
valuesOf(Symbol).is<symbol>();
valuesOf(Date).is<Date>();
valuesOf(Object).is<unknown>();
valuesOf(Array).is<unknown[]>();
valuesOf(Set).is<Set<unknown>>();
valuesOf(Map).is<Map<unknown, unknown>>();

export const names: Descriptor<string[]> = t.array(t.string);
export const counts: Descriptor<number[]> = t.array(t.string); // error: 'string' is not assignable to type 'number'

t.array('string'); // error: not assignable to parameter of type 'TypeRef'
t.array(Status); // error: not assignable to parameter of type 'TypeRef'
t.array(new Circle()); // error: not assignable to parameter of type 'TypeRef'
t.array(t.array); // error: not assignable to parameter of type 'TypeRef'
t.enum(Circle); // error: not assignable to parameter
t.typedArray(Array); // error: not assignable to parameter

valuesOf(t.literal('open', 1, true)).is<'open' | 1 | true>();
valuesOf(t.object({ city: t.string, zip: t.optional(t.int32) })).is<{ city: string; zip?: number | undefined }>();
valuesOf(t.variant('kind', { circle: Circle, box: t.object({ side: t.number }) })).is<
  Circle | { kind: 'box'; side: number }
>();
valuesOf(t.either(t.string, t.array(t.string))).is<string | string[]>();
valuesOf(t.schema(z.object({ age: z.int() }))).is<{ age: number }>();
valuesOf(t.schema(v.array(v.bigint()), t.array(t.int64))).is<bigint[]>();
