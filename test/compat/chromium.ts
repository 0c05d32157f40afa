// Needs Chromium: on the PATH as `chromium`, or named by the CHROMIUM variable.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

export function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? onPath.find((file) => existsSync(file));
  if (!found) throw new Error('Chromium was not found. Install it (apt-get install chromium), or set CHROMIUM');
  return found;
}

/** Serves a folder on loopback and opens its page. Returns the text of its output, and each thing that the policy blocked. */
async function visit(browser: Browser, site: string, query: string, policy?: string) {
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
    const text = (await page.textContent('output'))!;
    return { text, blocked: await page.evaluate('new Promise((done) => setTimeout(() => done(blocked), 100))') };
  } finally {
    await page.close();
    server.close();
  }
}

type Visit = (site: string, query: string, policy?: string) => ReturnType<typeof visit>;

/** Keeps a browser open for as long as `use` takes. */
export async function inChromium<T>(use: (visit: Visit) => Promise<T>) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
  try {
    return await use((...page) => visit(browser, ...page));
  } finally {
    await browser.close();
  }
}
