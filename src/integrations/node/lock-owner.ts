// Who holds a lock, and whether that process still runs.
import { readFile, readlink } from 'node:fs/promises';
import { hostname } from 'node:os';

export interface Owner {
  readonly pid: number;
  readonly host: string;
  /** On Linux, the boot and the container within which `pid` means something. */
  readonly scope: string;
  /** On Linux, tells the process from a later one with the same pid. */
  readonly started: string | undefined;
}

export async function thisProcess(): Promise<Owner> {
  const scope = await Promise.all([
    readFile('/proc/sys/kernel/random/boot_id', 'utf8').catch(() => ''),
    readlink('/proc/self/ns/pid').catch(() => ''),
  ]);
  const { pid } = process;
  return { pid, host: hostname(), scope: scope.join('').replace('\n', ' '), started: (await statusOf(pid))?.started };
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
  return status && status.started === owner.started && !status.isZombie;
}

async function statusOf(pid: number): Promise<{ started: string | undefined; isZombie: boolean } | undefined> {
  const text = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => undefined);
  // The fields are listed in proc(5). The second is the program's name, which may hold anything.
  const fields = text?.slice(text.lastIndexOf(')') + 2).split(' ');
  return fields && { started: fields[19], isZombie: fields[0] === 'Z' };
}
