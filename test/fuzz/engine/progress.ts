// What passes between the runner and its worker.
import type { Input } from '../targets/target';

export interface Job {
  name: string;
  seconds: number;
  seed: number;
  memory: SharedArrayBuffer;
}

export interface Finding {
  kind: string;
  report: string;
  input: Input;
}

export interface Message {
  finding?: Finding;
  summary?: { branches: number; corpus: number };
}

/** The input being run, in shared memory, where it outlives a worker that hangs or runs out of heap. */
export class Progress {
  private readonly fields: Uint32Array;
  private readonly data: Uint8Array;

  constructor(readonly memory = new SharedArrayBuffer(1 << 16)) {
    this.fields = new Uint32Array(memory, 0, 3);
    this.data = new Uint8Array(memory, this.fields.byteLength);
  }

  get executions() {
    return this.fields[0]!;
  }

  get input(): Input {
    return { variant: this.fields[1]!, data: this.data.slice(0, this.fields[2]) };
  }

  begin({ variant, data }: Input) {
    this.fields.set([this.executions + 1, variant, data.length]);
    this.data.set(data);
  }
}
