export interface Input {
  /** Picks the options and the type that the data is read with. */
  readonly variant: number;
  readonly data: Uint8Array;
}

export interface Target {
  readonly variants: number;
  /** For a target that reads text, the pieces to put into it. */
  readonly words?: readonly string[];
  /** Sound inputs to start from. */
  seeds(): Input[] | Promise<Input[]>;
  /** Throws if the library breaks a promise on this input. */
  check(input: Input): void | Promise<void>;
}
