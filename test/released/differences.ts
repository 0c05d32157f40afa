import type { Feature } from '../support/random-models/features';

export type Check =
  | 'bytes'
  | 'reading'
  | 'toJson'
  | 'reading JSON'
  | 'snapshot'
  | 'checkSchema'
  | 'archive bytes'
  | 'reading an archive'
  | 'appending'
  | 'example'
  | 'api';

/** One way in which this build is not like a release. */
export interface Difference {
  check: Check;
  /** A model's seed, an example's page and line, or a declaration's name. */
  subject: string;
  message: string;
  features?: Feature[];
  program?: string;
}

/** Allows the differences that meet all of its conditions. */
export interface Correction {
  /** What the release got wrong, and what happens now. */
  why: string;
  checks: Check[];
  /** The model uses every one of these features and options. */
  features?: Feature[];
  /** Matches `subject: message`, as a failing run prints it. */
  text?: RegExp;
}

export function allows({ checks, features = [], text }: Correction, difference: Difference) {
  return (
    checks.includes(difference.check) &&
    features.every((feature) => difference.features?.includes(feature)) &&
    (!text || `${difference.subject}: ${difference.message}`.search(text) >= 0)
  );
}
