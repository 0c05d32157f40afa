import { type Place, SourceError } from './read/syntax';

export interface Generated {
  /** Empty if there are errors. */
  readonly text: string;
  /** Each starts with its file and line. */
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

/** Collects what one run has to tell, so that the user gets it all at once. */
export class Report {
  private readonly errors = new Set<string>();
  private readonly warnings = new Set<string>();

  readonly fail = (place: Place, message: string): void => void this.errors.add(located(place, message));

  readonly warn = (place: Place, message: string): void =>
    void this.warnings.add(located(place, `warning: ${message}`));

  readonly attempt = <T>(work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      return void this.fail(error.place, error.message);
    }
  };

  get hasErrors(): boolean {
    return this.errors.size > 0;
  }

  result(text = ''): Generated {
    return { text, errors: [...this.errors], warnings: [...this.warnings] };
  }
}

function located({ file, line }: Place, message: string): string {
  return `${file}${line > 0 ? `:${line}` : ''}${file && ': '}${message}`;
}
