// Needs Chromium: on the PATH as `chromium`, or named by the CHROMIUM variable.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';
import { node } from '../support/programs';
import { REPORT } from './expected';
import { copyApp, modes, ownTool, projectWithTarball, tool } from './project';

const NO_EVAL = "script-src 'self'";

const project = projectWithTarball();
let browser: Browser;

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));
  if (!found) throw new Error('Chromium was not found. Install it (apt-get install chromium), or set CHROMIUM');
  return found;
}

/** Serves a folder on loopback and opens its page. Returns the report, and each thing that the policy blocked. */
async function visit(site: string, query: string, policy?: string) {
  const server = createServer((request, response) => {
    const isScript = request.url!.endsWith('.js');
    response.setHeader('Content-Type', isScript ? 'text/javascript' : 'text/html');
    if (policy) response.setHeader('Content-Security-Policy', policy);
    response.end(readFileSync(join(site, isScript ? request.url! : 'index.html')));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const page = await browser.newPage();
  try {
    const errors: Error[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.addInitScript(
      "blocked = []; addEventListener('securitypolicyviolation', (event) => blocked.push(event.blockedURI))",
    );
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/${query}`);
    expect(errors).toEqual([]);
    const report = JSON.parse((await page.textContent('output'))!);
    return { report, blocked: await page.evaluate('new Promise((done) => setTimeout(() => done(blocked), 100))') };
  } finally {
    await page.close();
    server.close();
  }
}

beforeAll(async () => {
  browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
});

afterAll(() => browser?.close());

describe.each(modes)('a Vite build with %s', (mode) => {
  let site: string;
  beforeAll(async () => {
    const app = copyApp(project, mode);
    // Vite leaves standard decorators as they are, so tsc goes first. The page then imports its output.
    if (mode === 'standard decorators') await node([ownTool('typescript/bin/tsc'), '--noCheck'], { cwd: app });
    await node([tool('vite/bin/vite.js'), 'build'], { cwd: app });
    site = join(app, 'dist');
  });

  test('gives the same bytes in Chromium', async () => {
    expect(await visit(site, '')).toEqual({ report: REPORT, blocked: [] });
  });

  test('falls back to plain formatters under a policy that forbids eval', async () => {
    expect(await visit(site, '', NO_EVAL)).toEqual({ report: REPORT, blocked: expect.arrayContaining(['eval']) });
  });

  test('never trips that policy when codegen is off', async () => {
    expect(await visit(site, '?no-codegen', NO_EVAL)).toEqual({ report: REPORT, blocked: [] });
  });
});
