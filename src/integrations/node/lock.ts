// Node has no flock, so a lock is a folder beside the file: `name.lock`, with a note that names its owner.
// The folder is renamed into place with the note already in it, which fails while another note is there. A dead
// owner's files are removed by names that no other owner has. So writers that race never remove a live lock.
import { randomUUID } from 'node:crypto';
import { readdir, readFile, rename, rmdir, stat, unlink, utimes } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ArchiveError } from '../../../core/errors';
import { attempt, quote } from '../../../core/values';
import { hasCode, ifExists, mayBeBusy, patiently, PAUSES } from './file-system';
import { lockFolderOf, makeLockFolder } from './lock-folder';
import { isRunning, type Owner, thisWriter } from './lock-owner';

const RENEW_MS = 5_000;
/** An owner that cannot be seen from here, as on another machine, counts as dead after this long without renewing. */
const LEASE_MS = 120_000;
const STRANGER = 'another program';
const OWN_FILE = /^[\da-f-]{36}\.(owner|new)$/;

export interface Lock {
  /** A path on the same file system as the file. What a killed writer leaves there goes with its lock. */
  readonly scratchPath: string;
  /** @throws ArchiveError if another writer has taken the lock over. */
  confirm(): Promise<void>;
}

/**
 * Runs `work` as the only writer of `path`, whose symbolic links have been resolved.
 * @throws ArchiveError if there is another.
 */
export async function withLock<T>(path: string, work: (lock: Lock) => Promise<T>): Promise<T> {
  const folder = await lockFolderOf(path);
  const token = randomUUID();
  const [note, scratch] = [`${token}.owner`, `${token}.new`];
  await acquire(path, folder, note);
  let renewed = Date.now();
  const renew = async (): Promise<void> => {
    const now = new Date();
    await utimes(join(folder, note), now, now).catch((cause: unknown) => {
      throw hasCode(cause, 'ENOENT') ? new ArchiveError(`this writer has lost its lock on ${path}`, { cause }) : cause;
    });
    renewed = now.getTime();
  };
  const timer = setInterval(() => void renew().catch(() => {}), RENEW_MS).unref();
  try {
    return await work({
      scratchPath: join(folder, scratch),
      confirm: async () => (Date.now() - renewed < RENEW_MS ? undefined : renew()),
    });
  } finally {
    clearInterval(timer);
    await release(folder, [scratch, note]);
  }
}

async function acquire(path: string, folder: string, note: string): Promise<void> {
  const self = await thisWriter();
  const draft = join(dirname(folder), `.${note}`);
  try {
    await makeLockFolder(draft, note, JSON.stringify(self));
    for (let tries = 0; ; tries++) {
      try {
        return await rename(draft, folder);
      } catch (error) {
        // Windows says EPERM both for a busy folder and where others say that the folder is not empty.
        if (!mayBeBusy(error) && !hasCode(error, 'ENOTEMPTY', 'EEXIST', 'ENOTDIR')) throw error;
        const holder = hasCode(error, 'ENOTDIR') ? STRANGER : await clearIfDead(path, folder, self);
        if (holder !== undefined) throw inUse(path, folder, holder);
        if (tries === PAUSES.length) throw mayBeBusy(error) ? error : inUse(path, folder, 'another writer');
        // The first try after clearing a dead writer's lock is likely to succeed.
        if (tries > 0) await sleep(PAUSES[tries]);
      }
    }
  } catch (error) {
    await release(draft, [note]);
    throw error;
  }
}

function inUse(path: string, folder: string, holder: string): ArchiveError {
  return new ArchiveError(`${path} is in use by ${holder}, which holds the lock ${folder}`);
}

/**
 * Removes the lock of an owner that has died, or else describes the owner.
 * @throws ArchiveError if this user may not look into the lock, or may not remove it.
 */
async function clearIfDead(path: string, folder: string, self: Owner): Promise<string | undefined> {
  let isDead = false;
  try {
    const names = (await ifExists(readdir(folder))) ?? [];
    const holder = await holderOf(folder, names, self);
    if (holder !== undefined) return holder;
    isDead = true;
    for (const name of names) await ifExists(unlink(join(folder, name)));
    await rmdir(folder);
    return undefined;
  } catch (cause) {
    // The folder may be gone by now, or be the next owner's. The next try finds out.
    if (hasCode(cause, 'ENOENT', 'ENOTEMPTY', 'EEXIST', 'EBUSY')) return undefined;
    if (hasCode(cause, 'ENOTDIR')) return STRANGER;
    if (!hasCode(cause, 'EACCES', 'EPERM')) throw cause;
    const fault = isDead
      ? 'from a writer that has died, and this user has no permission to clear it. Remove'
      : 'that this user has no permission to read. If no writer is running, remove';
    throw new ArchiveError(`${path} has a lock ${fault} the folder ${folder} as its owner or as root`, { cause });
  }
}

/** Describes the owner of a lock with these files, unless it has died. */
async function holderOf(folder: string, names: readonly string[], self: Owner): Promise<string | undefined> {
  if (!names.every((name) => OWN_FILE.test(name))) return STRANGER;
  for (const name of names.filter((name) => name.endsWith('.owner'))) {
    const note = join(folder, name);
    const owner = parseOwner(await ifExists(readFile(note, 'utf8')));
    const renewed = (await ifExists(stat(note)))?.mtimeMs ?? 0;
    // A note is whole before it is put in place, so only a power cut leaves one that cannot be read.
    if (owner && ((await isRunning(owner, self)) ?? Date.now() - renewed < LEASE_MS)) {
      return `another writer (process ${owner.pid} on ${quote(owner.host)})`;
    }
  }
  return undefined;
}

function parseOwner(text = ''): Owner | undefined {
  const owner = attempt(() => JSON.parse(text) as Owner | null);
  return owner && Number.isInteger(owner.pid) && typeof owner.host === 'string' ? owner : undefined;
}

/** Never fails: the folder may be the next owner's by now, and the outcome of the work matters more. */
async function release(folder: string, names: readonly string[]): Promise<void> {
  for (const name of names) await patiently(() => unlink(join(folder, name))).catch(() => {});
  await rmdir(folder).catch(() => {});
}
