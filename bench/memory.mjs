// Needs `node --expose-gc`.
import { GCProfiler, getHeapStatistics } from 'node:v8';

/** The bytes in use, on the heap and in buffers, once garbage is gone. */
export function liveMemory() {
  // Buffers are freed in the background, and the second collection waits for that.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return { heap: heapUsed, buffers: arrayBuffers };
}

/** Bytes per operation: all that it allocates on the heap, and the buffers that its result holds. */
export function allocationOf(operation, count) {
  const results = Array(count).fill(null);
  const { buffers } = liveMemory();
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  for (let i = 0; i < count; i++) results[i] = operation();
  const growth = getHeapStatistics().used_heap_size - before;
  const collected = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    )
    .reduce((sum, bytes) => sum + bytes, 0);
  return (growth + collected + Math.max(0, liveMemory().buffers - buffers)) / results.length;
}
