// Cloudflare's runtime, on loopback and with no way out.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { esbuild, tool } from './project';

/** Bundles a worker with the conditions that Wrangler uses, and gives the bundle's path. */
export async function bundleWorker(entry: string) {
  const outfile = `${entry}.worker.mjs`;
  await esbuild(dirname(entry), entry, '--format=esm', '--conditions=workerd,worker,browser', `--outfile=${outfile}`);
  return outfile;
}

/** Serves a bundle whose default export has `fetch`, for as long as `use` takes. */
export async function inWorkerd<T>(bundle: string, use: (url: string) => Promise<T>, flags: string[] = []) {
  const config = `${bundle}.capnp`;
  writeFileSync(
    config,
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [
        (name = "main", worker = (
          modules = [(name = "main", esModule = embed "${basename(bundle)}")],
          compatibilityDate = "2025-09-01",
          compatibilityFlags = ${JSON.stringify(flags)},
        )),
        (name = "internet", network = (allow = [])),
      ],
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
    );`,
  );
  const program: string = require(tool('workerd')).default;
  const server = spawn(program, ['serve', config, '--control-fd=3'], {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
  });
  const closed = once(server, 'close');
  try {
    for await (const line of createInterface(server.stdio[3] as Readable)) {
      const { event, port } = JSON.parse(line);
      if (event === 'listen') return await use(`http://127.0.0.1:${port}/`);
    }
    throw new Error('workerd ended before it listened');
  } finally {
    server.kill('SIGKILL');
    await closed;
  }
}
