const QUIET_MS = 500;
const REDRAW_MS = 100;

let isShowing = false;

/** Returns a function to call with the number of bytes done. It draws on a terminal only, and only once work drags on. */
export function progressMeter(totalBytes: number | undefined): (doneBytes: number) => void {
  let due = Date.now() + QUIET_MS;
  return (doneBytes) => {
    if (!process.stderr.isTTY || Date.now() < due) return;
    due = Date.now() + REDRAW_MS;
    const share = totalBytes ? ` of ${showSize(totalBytes)} (${Math.floor((doneBytes / totalBytes) * 100)}%)` : '';
    process.stderr.write(`\r${showSize(doneBytes)}${share}\x1b[K`);
    isShowing = true;
  };
}

/** Wipes the meter off its line, before anything else is printed. */
export function clearProgress(): void {
  if (isShowing) process.stderr.write('\r\x1b[K');
  isShowing = false;
}

function showSize(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}
