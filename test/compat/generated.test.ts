// The sample of `classpack generate`, bundled for places that forbid eval.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { node, root } from '../support/programs';
import { inChromium } from './chromium';
import { esbuild, ownTool, projectWithTarball } from './project';
import { bundleWorker, inWorkerd } from './workerd';

const CEILING = 35_000;
const OUTPUT = 'order 7 is an Order: true, with tea';
const OPTIONAL = /versioned|migration|typeless|validation\/|check-contract|rehearsal/;

const project = projectWithTarball();
const at = (file: string) => join(project, file);
const generate = (models: string, output: string) =>
  node(['node_modules/classpack/dist/node/cli.js', 'generate', models, '-o', output], { cwd: project });

function modulesIn(metafile: string, bundle: string) {
  const { inputs } = JSON.parse(readFileSync(at(metafile), 'utf8')).outputs[bundle];
  return Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
}

beforeAll(async () => {
  for (const file of ['models.mts', 'main.mts']) cpSync(join(root, 'samples/generated', file), at(file));
  const options = ['--experimentalDecorators', '--target', 'es2022', '--module', 'node16', '--noCheck'];
  await node([ownTool('typescript/bin/tsc'), 'main.mts', ...options], { cwd: project });
  await generate('models.mjs', 'codecs.mjs');
  await esbuild(project, 'main.mjs', '--minify', '--format=esm', '--outfile=page.js', '--metafile=meta.json');
  const main = readFileSync(at('main.mjs'), 'utf8').replace('console.log', 'const text = ');
  writeFileSync(at('worker.mjs'), `${main}\nexport default { fetch: () => new Response(text) };`);
});

test(`the bundle is under ${CEILING} bytes gzipped, and has no code for what its classes lack`, () => {
  const bundle = readFileSync(at('page.js'), 'utf8');
  const { length } = gzipSync(bundle, { level: 9 });
  console.log(`The generated sample bundles to ${length} bytes gzipped.`);
  expect(length).toBeLessThan(CEILING);
  expect(bundle).not.toMatch(/\bFunction\(|\beval\(/);

  const modules = modulesIn('meta.json', 'page.js');
  expect(modules).toContain('node_modules/classpack/dist/bundler/formatters/array.mjs');
  expect(modules.filter((path) => OPTIONAL.test(path) || /union\/|codegen\//.test(path))).toEqual([]);
});

test('string keys, shapes, hooks, formatters and a union of classes bring in no more than their own code', async () => {
  const models = `import { AfterDeserialize, Key, MessagePackObject, t, UnionCase } from 'classpack';
    export class Event { done() {} }
    class Moved extends Event {}
    const text = { serialize: (writer, value) => writer.writeString(value), deserialize: (reader) => reader.readString() };
    Key('to', t.optional(t.object({ city: t.string })))(Event.prototype, 'to');
    Key('by', t.custom('text', text), { maxLength: 9 })(Moved.prototype, 'by');
    AfterDeserialize()(Event.prototype, 'done');
    for (const Class of [Event, Moved]) MessagePackObject()(Class);
    UnionCase(Event, 1)(Moved);`;
  writeFileSync(at('events.mjs'), models);
  await generate('events.mjs', 'event-codecs.mjs');
  await esbuild(project, 'event-codecs.mjs', '--format=esm', '--outfile=events.js', '--metafile=events.json');
  const modules = modulesIn('events.json', 'events.js');
  expect(modules).toContain('node_modules/classpack/dist/bundler/formatters/union/union.mjs');
  expect(modules.filter((path) => OPTIONAL.test(path))).toEqual([]);
});

test('it runs in Chromium under a policy that forbids eval, and never trips it', async () => {
  writeFileSync(
    at('index.html'),
    '<output></output><script src="log.js"></script><script type="module" src="page.js"></script>',
  );
  writeFileSync(at('log.js'), "console.log = (text) => (document.querySelector('output').textContent = text);");
  expect(await inChromium((visit) => visit(project, '', "script-src 'self'"))).toEqual({ text: OUTPUT, blocked: [] });
});

test('it runs in workerd', async () => {
  const bundle = await bundleWorker(at('worker.mjs'));
  expect(await inWorkerd(bundle, async (url) => (await fetch(url)).text())).toBe(OUTPUT);
});
