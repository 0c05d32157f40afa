// The name and the permissions of the folder that is a file's lock.
import { createHash } from 'node:crypto';
import { constants } from 'node:fs';
import { lstat, mkdir, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { copyOwner, hasCode, withFile } from './file-system';

const LONGEST_NAME = 255;
const [GROUP_WRITE, OTHERS_WRITE, OWNER_ALL, ALL_READ_AND_ENTER] = [0o020, 0o002, 0o700, 0o055];

/** `name.lock`, or a hash of the name where the file system has no room for that. */
export async function lockFolderOf(path: string): Promise<string> {
  const name = basename(path);
  const usual = `${path}.lock`;
  // Windows counts characters and does not say that a name is too long. The others count bytes, each to its own limit.
  const isTooLong =
    basename(usual).length > LONGEST_NAME ||
    (await lstat(usual).then(
      () => false,
      (error: unknown) => hasCode(error, 'ENAMETOOLONG'),
    ));
  if (!isTooLong) return usual;
  return join(dirname(path), `.${createHash('sha256').update(name).digest('hex').slice(0, 32)}.lock`);
}

/**
 * Makes a folder with a note in it. Whoever may remove files beside the folder may remove those in it, so that another
 * user can clear it after a crash. That grants nothing new: such a user could already swap the whole folder.
 */
export async function makeLockFolder(folder: string, note: string, text: string): Promise<void> {
  await mkdir(folder);
  await withFile(join(folder, note), 'wx', async (file) => {
    await file.writeFile(text);
    await file.chmod(0o644).catch(() => {});
  });
  const parent = await stat(dirname(folder));
  // Windows cannot open a folder, and there it inherits its permissions anyway.
  await withFile(folder, constants.O_RDONLY | constants.O_DIRECTORY | constants.O_NOFOLLOW, async (handle) => {
    await copyOwner(parent, handle);
    // Under another group, the folder's group gets only what everyone gets.
    const isGroupMeant = (await handle.stat()).gid === parent.gid || (parent.mode & OTHERS_WRITE) !== 0;
    const withheld = isGroupMeant ? 0 : GROUP_WRITE;
    await handle.chmod((parent.mode & 0o7777 & ~withheld) | OWNER_ALL | ALL_READ_AND_ENTER);
  }).catch(() => {});
}
