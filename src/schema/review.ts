// The one comparison of stored schemas with classes, which reading, appending and the check each act on.
import { ContractError } from '../../core/errors';
import type { TypeRef } from '../../core/model/types';
import { entryOf } from '../../core/values';
import type { MessagePackSerializer } from '../serializer/serializer';
import { type Finding, type SchemaChange, SEVERITIES, type Severity } from './change';
import { compareSchemas, type Outcome, type RootPair } from './compare';
import { describeTypes } from './describe';
import type { Schema } from './schema';
import { registeredNames } from './typeless-names';

export interface ReviewOptions {
  readonly serializer: MessagePackSerializer;
  /** A lone stored root is the one type given, whatever it was called. */
  readonly isOneType: boolean;
  /** The schemas are an archive's, even if they are too old to say so. */
  readonly isArchive: boolean;
}

export class Review {
  private readonly outcomes = new Map<Schema, Outcome>();
  private current: Schema | undefined;

  constructor(
    private readonly types: readonly (readonly [string, TypeRef])[],
    private readonly options: ReviewOptions,
  ) {}

  /** @throws ContractError for a mistake in a class. */
  of(stored: Schema): Outcome {
    return entryOf(this.outcomes, stored, () => {
      const current = stored.typeless ? this.describe(stored) : (this.current ??= this.describe(stored));
      const storedRoots = Object.entries(stored.roots);
      const currentRoots = new Map(Object.entries(current.roots));
      const pairs: RootPair[] =
        this.options.isOneType && storedRoots.length === 1
          ? [...currentRoots].map(([name, type]) => [name, storedRoots[0]![1], type])
          : storedRoots.map(([name, type]) => [name, type, currentRoots.get(name)]);
      return compareSchemas(stored, current, pairs, this.options.isArchive || stored.archived === true);
    });
  }

  /**
   * True if an append accepted this change from the archive's schema of that number. It vouched for the class that it
   * wrote, so that counts only as long as the same place has not changed again.
   */
  wasAccepted({ id, path }: SchemaChange, number: number, schemas: readonly Schema[]): boolean {
    return schemas.some(
      (later) =>
        later.accepted?.some((entry) => entry.id === id && entry.schema === number) &&
        !this.of(later).findings.some(({ change }) => change.path === path),
    );
  }

  /** What is left after the changes that are accepted, now or by an append. */
  findings(schemas: readonly Schema[], accept: readonly string[] = []): Finding[] {
    return distinct(
      schemas.flatMap((schema, number) =>
        this.of(schema).findings.filter(
          ({ change }) => !accept.includes(change.id) && !this.wasAccepted(change, number, schemas),
        ),
      ),
    );
  }

  private describe({ typeless = [] }: Schema): Schema {
    const { serializer } = this.options;
    return describeTypes(this.types, serializer, {
      withHistory: true,
      asReader: true,
      typelessNames: (directory) =>
        typeless.length > 0
          ? [...typeless.map(({ tag }) => tag), ...registeredNames(directory, serializer.options)]
          : [],
    });
  }
}

/** Parts the changes into those that stop the caller, from `least` up, and warnings. `strict` lets none pass. */
export function judge(
  findings: readonly Finding[],
  least: Severity,
  strict: boolean,
): { refused: SchemaChange[]; warnings: SchemaChange[] } {
  const stops = ({ severity }: Finding): boolean => strict || SEVERITIES.indexOf(severity) >= SEVERITIES.indexOf(least);
  return {
    refused: findings.filter(stops).map(({ change }) => change),
    warnings: findings.filter((finding) => !stops(finding)).map(({ change }) => change),
  };
}

function distinct(findings: readonly Finding[]): Finding[] {
  return [...new Map(findings.map((finding) => [showChange(finding.change), finding])).values()];
}

/** The error that refuses to go on in the face of these changes. */
export function refusal(lead: string, changes: readonly SchemaChange[]): ContractError {
  const lines = changes.slice(0, 20).map((change) => `\n  ${showChange(change)}`);
  const rest = changes.length - lines.length;
  return new ContractError(`${lead}:${lines.join('')}${rest > 0 ? `\n  and ${rest} more` : ''}`);
}

export function showChange({ id, path, message }: SchemaChange): string {
  return `${path}: ${message} [${id}]`;
}
