import { join } from 'node:path';
import { node } from '../support/programs';
import { inChromium } from './chromium';
import { REPORT } from './expected';
import { copyApp, modes, ownTool, projectWithTarball, tool } from './project';

const NO_EVAL = "script-src 'self'";

const project = projectWithTarball();

async function visit(site: string, query: string, policy?: string) {
  const { text, blocked } = await inChromium((open) => open(site, query, policy));
  return { report: JSON.parse(text), blocked };
}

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
