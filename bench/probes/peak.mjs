import { existsSync, readFileSync } from 'node:fs';

/** The most memory that this process has had, in bytes. */
export function peakMemory() {
  // On Linux, `maxRSS` starts from the size of the parent process.
  const status = '/proc/self/status';
  if (!existsSync(status)) return process.resourceUsage().maxRSS * 1024;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1]) * 1024;
}
