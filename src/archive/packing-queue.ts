import type { PackedBlock } from './codecs';

/** As many as Node has threads for. */
const MOST_BLOCKS = 4;
const MOST_BYTES = 8 * 1024 * 1024;

/** Blocks that are being packed, on other threads where the runtime has them, while more records are written. */
export class PackingQueue {
  /** The first block is ready, or so many wait that it must be waited for. */
  isDue = false;

  private readonly jobs: { readonly block: Promise<PackedBlock>; readonly size: number; isDone: boolean }[] = [];
  private given = 0;

  constructor(private readonly pack: (records: Uint8Array, count: number) => Promise<PackedBlock>) {}

  get isEmpty(): boolean {
    return this.jobs.length === 0;
  }

  /** The bytes must not change afterwards. */
  push(records: Uint8Array, count: number): void {
    const job = { block: this.pack(records, count), size: records.length, isDone: false };
    const finish = (): void => {
      job.isDone = true;
      this.update();
    };
    job.block.then(finish, finish);
    this.jobs.push(job);
    this.update();
  }

  shift(): Promise<PackedBlock> {
    const { block } = this.jobs.shift()!;
    this.given++;
    this.update();
    return block;
  }

  /** The lead grows with what has been taken, so that few records are drawn for a reader who soon leaves. */
  private update(): void {
    const { jobs } = this;
    const bytes = jobs.reduce((sum, { size }) => sum + size, 0);
    this.isDue = jobs[0]?.isDone === true || jobs.length > Math.min(this.given, MOST_BLOCKS) || bytes > MOST_BYTES;
  }
}
