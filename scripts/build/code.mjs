import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { build } from 'rolldown';
import { entryPoints, root } from '../project.mjs';
import { deferring } from './deferred.mjs';

const shared = {
  cwd: root,
  external: (id) => !id.startsWith('.') && !isAbsolute(id),
  transform: { target: 'es2022' },
  onLog(level, log, print) {
    print(level === 'warn' && log.code !== 'EVAL' ? 'error' : level, log);
  },
};

const sourceOf = (module) => join(root, `${module}.ts`);

/** One other character makes V8 hold a whole file as UTF-16, which is slower to load. */
const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_, bundle) {
    const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const chunk of Object.values(bundle)) chunk.code = chunk.code.replace(/[^\0-\x7f]/g, escape);
  },
};

/** CommonJS, with a thin ES module over each entry point, so that `import` and `require` share one instance. */
export async function buildForNode(dir) {
  const input = Object.fromEntries(entryPoints.map(({ name, module }) => [name, sourceOf(module)]));
  const hasCli = existsSync(sourceOf('src/cli/main'));
  const { plugin, codeSplitting } = deferring(input.index);
  const { output } = await build({
    ...shared,
    plugins: [plugin, asciiOnly],
    preserveEntrySignatures: 'allow-extension',
    platform: 'node',
    input: hasCli ? { ...input, cli: sourceOf('src/cli/main') } : input,
    output: {
      dir,
      format: 'cjs',
      strict: true,
      chunkFileNames: 'shared/[name].js',
      comments: false,
      codeSplitting,
    },
  });
  for (const { name } of entryPoints) {
    const { exports } = output.find(({ fileName }) => fileName === `${name}.js`);
    const wrapper = `import entry from './${name}.js';\n\nexport const { ${exports.join(', ')} } = entry;\n`;
    writeFileSync(join(dir, `${name}.mjs`), wrapper);
  }
  if (hasCli) chmodSync(join(dir, 'cli.js'), 0o755);
}

/** An ES module for each source file, so that a bundler can drop those that are not used. */
export async function buildForBundlers(dir) {
  // A file such as peers.bundler.ts takes the place of peers.ts.
  const variants = {
    name: 'variants',
    load(id) {
      const variant = id.replace(/\.ts$/, '.bundler.ts');
      return variant !== id && existsSync(variant) ? `export * from './${basename(variant, '.ts')}';` : null;
    },
  };
  await build({
    ...shared,
    platform: 'neutral',
    input: entryPoints.map(({ module }) => sourceOf(module)),
    plugins: [variants],
    // Inlining a constant leaves a bare import of its module, which users' bundlers warn of.
    optimization: { inlineConst: false },
    output: { dir, format: 'esm', preserveModules: true, preserveModulesRoot: root, entryFileNames: '[name].mjs' },
  });
}
