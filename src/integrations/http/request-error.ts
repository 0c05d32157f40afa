import { type ErrorCode, MessagePackError, ValidationFailedError } from '../../../core/errors';

/** One thing that is wrong with a request's body. */
export interface BodyProblem {
  /** Such as `Order.lines[2].quantity`. */
  readonly path: string;
  readonly message: string;
  /** The name of the class-validator rule, if it was one. */
  readonly constraint?: string;
}

/** The body of the answer to a {@link RequestError}. It has the fields of NestJS's errors, and two more. */
export interface ErrorBody {
  readonly statusCode: number;
  readonly message: string;
  readonly code: ErrorCode;
  readonly errors: readonly BodyProblem[];
}

/** An answer lists no more than this, so a body of many small mistakes cannot ask for a huge one. */
const MOST_PROBLEMS = 100;

/** A request that the client must mend. `cause` is the error from reading its body, if it came to that. */
export class RequestError extends MessagePackError {
  override name = 'RequestError';
  /** That of the `cause`. */
  override readonly code: ErrorCode;
  /** 400 for a bad body, 406 or 415 for an unknown format, and 413 for a body that is too large. */
  readonly status: 400 | 406 | 413 | 415;
  /** What to answer with. */
  readonly body: ErrorBody;

  /** @internal */
  constructor(status: RequestError['status'], cause: MessagePackError) {
    // What the server's own code threw is not for the client's eyes.
    const reason = cause.code === 'USER_CODE' ? 'the value was refused' : cause.reason;
    const isInvalid = cause instanceof ValidationFailedError;
    super(reason, { cause, offset: cause.offset, path: isInvalid ? '' : cause.path });
    this.path = cause.path;
    this.status = status;
    this.code = cause.code;
    const errors = isInvalid ? cause.failures.slice(0, MOST_PROBLEMS) : [{ path: cause.path, message: reason }];
    this.body = { statusCode: status, message: this.message, code: cause.code, errors };
  }
}
