import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { report } from './report.js';

if (isMainThread) new Worker(new URL(import.meta.url)).on('message', (result) => console.log(JSON.stringify(result)));
else parentPort.postMessage(report());
