import type { Place } from '../read/syntax';
import type { Constants } from './constants';
import type { NATIVE_TYPES } from './library-types';
import type { Mapping } from './mapping';
import type { Program } from './program';

export const LIBRARIES = ['messagepack-2', 'messagepack-3', 'nerdbank'] as const;

/** How the C# program is set up, and how comfortable the TypeScript should be. */
export interface Settings {
  /** Left out, it is MessagePack-CSharp with the rules of version 2. */
  readonly library?: (typeof LIBRARIES)[number] | undefined;
  /** Left out, a member that has a key and is not public is an error. */
  readonly allowPrivate?: boolean;
  readonly camelCaseKeys?: boolean;
  readonly native?: readonly (keyof typeof NATIVE_TYPES)[];
  /** The assembly of the models, for a typeless resolver. */
  readonly typeless?: string;
  readonly trustNullable?: boolean;
  readonly dates?: boolean;
  readonly longAsNumber?: boolean;
  readonly closedEnums?: boolean;
  readonly keepNames?: boolean;
}

/** What each step of one run can ask. */
export interface Context {
  readonly program: Program;
  readonly constants: Constants;
  readonly mapping: Mapping;
  readonly settings: Settings;
  /** Notes an error, so that nothing is written, and lets the run go on. */
  fail(place: Place, message: string): void;
  /** Tells of something that the user may not expect, but that loses no data. */
  warn(place: Place, message: string): void;
  /** Runs `work`. If it throws a SourceError, that is noted, and the run goes on to find the other errors. */
  attempt<T>(work: () => T): T | undefined;
}
