// Who holds a lock, and whether that writer still runs.
import { readlinkSync } from 'node:fs';
import { readFile, readlink } from 'node:fs/promises';
import { hostname } from 'node:os';
import { isMainThread } from 'node:worker_threads';
import { attempt } from '../../../core/values';
import { hasCode } from './file-system';

export interface Owner {
  readonly pid: number;
  readonly host: string;
  /** On Linux, the boot and the container within which `pid` means something. */
  readonly scope: string;
  /** On Linux, tells the process from a later one with the same pid. */
  readonly started: string | undefined;
  /** A worker can be ended while its process lives on. On Linux, the fields say which thread it is. */
  readonly worker?: { readonly thread?: number; readonly started?: string | undefined } | undefined;
}

export async function thisWriter(): Promise<Owner> {
  const scope = await Promise.all([
    readFile('/proc/sys/kernel/random/boot_id', 'utf8').catch(() => ''),
    readlink('/proc/self/ns/pid').catch(() => ''),
  ]);
  const { pid } = process;
  return {
    pid,
    host: hostname(),
    scope: scope.join('').replace('\n', ' '),
    started: (await statusOf(pid))?.started,
    worker: isMainThread ? undefined : await thisWorker(),
  };
}

async function thisWorker(): Promise<Owner['worker']> {
  // An asynchronous call would name the thread of the pool that made it.
  const thread = Number(attempt(() => readlinkSync('/proc/thread-self').split('/').at(-1)));
  const status = await statusOf(process.pid, thread);
  return status ? { thread, started: status.started } : {};
}

/** Undefined if that cannot be known from here. */
export async function isRunning(owner: Owner, self: Owner): Promise<boolean | undefined> {
  if (owner.host !== self.host || owner.scope !== self.scope || !(owner.pid > 0)) return undefined;
  try {
    process.kill(owner.pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ESRCH') return false;
  }
  const status = await statusOf(owner.pid);
  const isAlive = status && status.started === owner.started && !status.isZombie;
  if (!isAlive || !owner.worker) return isAlive;
  const { thread, started } = owner.worker;
  if (!Number.isInteger(thread)) return undefined;
  const ofThread = await statusOf(owner.pid, thread);
  return ofThread === null ? false : ofThread && ofThread.started === started;
}

interface Status {
  readonly started: string | undefined;
  readonly isZombie: boolean;
}

/** Null for a thread that is gone, and undefined if the status cannot be read for another reason. */
function statusOf(pid: number): Promise<Status | undefined>;
function statusOf(pid: number, thread: number | undefined): Promise<Status | null | undefined>;
async function statusOf(pid: number, thread?: number): Promise<Status | null | undefined> {
  try {
    const text = await readFile(`/proc/${pid}${thread === undefined ? '' : `/task/${thread}`}/stat`, 'utf8');
    // The fields are listed in proc(5). The second is the program's name, which may hold anything.
    const fields = text.slice(text.lastIndexOf(')') + 2).split(' ');
    return { started: fields[19], isZombie: fields[0] === 'Z' };
  } catch (error) {
    return thread !== undefined && hasCode(error, 'ENOENT', 'ESRCH') ? null : undefined;
  }
}
