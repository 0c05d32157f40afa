import { open } from 'node:fs/promises';

const CHANGES = ['write', 'truncate', 'sync', 'datasync'] as const;

export interface Change {
  name: (typeof CHANGES)[number];
  args: any[];
  /** Makes the change, with other arguments if any are given. */
  proceed(...args: any[]): Promise<any>;
}

/** Runs `work` with every change that it makes through a file handle passed to `intercept`. */
export async function intercepting<T>(intercept: (change: Change) => Promise<any>, work: () => Promise<T>) {
  const handle = await open(__filename);
  const prototype = Object.getPrototypeOf(handle);
  await handle.close();
  const spies = CHANGES.map((name) => {
    const original = prototype[name];
    return jest.spyOn(prototype, name).mockImplementation(function (this: unknown, ...args) {
      return intercept({ name, args, proceed: (...others) => original.apply(this, others.length > 0 ? others : args) });
    });
  });
  try {
    return await work();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export const diskFull = () => Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });

/** Records that stop after the given ones, until `resume` is called. */
export function paused<T>(records: T[]) {
  let [reach, resume] = [() => {}, () => {}];
  const reached = new Promise<void>((resolve) => (reach = resolve));
  const resumed = new Promise<void>((resolve) => (resume = resolve));
  async function* source() {
    yield* records;
    reach();
    await resumed;
  }
  return { source: source(), reached, resume };
}
