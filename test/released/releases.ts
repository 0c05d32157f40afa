// The released commits, and how each is built from git history.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/programs';

/** Add a line for each release. Every check runs against each of them. */
export const RELEASES = [{ version: '1.0.0', commit: '83b823ecf021bfaab6fa33d74fdd6418139b08a0' }];

export type Release = (typeof RELEASES)[number];

/** Gives the folder of the built release. It lies inside this package, and so finds the same dependencies. */
export function buildRelease(release: Release) {
  const folder = join(root, '.cache', 'released', release.commit);
  if (!existsSync(folder)) unpack(release, folder);
  // The release's own script does nothing if its dist/ is current.
  execFileSync(process.execPath, ['scripts/build.mjs'], { cwd: folder, stdio: 'inherit' });
  return folder;
}

function unpack({ version, commit }: Release, folder: string) {
  if (spawnSync('git', ['cat-file', '-e', `${commit}^{commit}`], { cwd: root }).status !== 0) {
    throw new Error(
      `Release ${version} is built from commit ${commit}, which this checkout does not have. ` +
        'In a shallow clone, run `git fetch --unshallow`. In CI, check out the whole history.',
    );
  }
  mkdirSync(join(folder, '..'), { recursive: true });
  // It is unpacked aside, so that an interrupted run leaves no half of a release in the cache.
  const aside = mkdtempSync(`${folder}-`);
  execFileSync('git', ['archive', '--output', join(aside, 'release.tar'), commit], { cwd: root });
  execFileSync('tar', ['-xf', 'release.tar'], { cwd: aside });
  rmSync(join(aside, 'release.tar'));
  renameSync(aside, folder);
}
