/** An ext value that has no registered meaning. It is written back unchanged. */
export class Extension {
  constructor(
    /** The ext code, from -128 to 127. */
    readonly type: number,
    /** The payload. */
    readonly data: Uint8Array,
  ) {}
}
