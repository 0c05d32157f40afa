// The cores of a shared machine can differ twofold, and a process stays on its core. So all timing happens on one.
import { execFileSync, spawnSync } from 'node:child_process';

/** The cores that this process may use, such as `0-3,6`. Undefined where there is no `taskset`. */
export const ALL_CORES = /([\d,-]+)\s*$/.exec(
  spawnSync('taskset', ['-pc', `${process.pid}`], { encoding: 'utf8' }).stdout ?? '',
)?.[1];

/** The last of them, on which all timing happens. */
export const CORE = ALL_CORES?.split(/[,-]/).at(-1);

/** Moves a running process, with all its threads. */
export function pin(pid, cores) {
  if (cores === undefined) return;
  const move = () => execFileSync('taskset', ['-apc', cores, `${pid}`], { stdio: 'pipe' });
  try {
    move();
  } catch {
    // It fails if a thread ends meanwhile.
    move();
  }
}

/** The command line that runs a command on that core from its start. */
export function pinned(...command) {
  return CORE === undefined ? command : ['taskset', '-c', CORE, ...command];
}
