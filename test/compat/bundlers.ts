// Each function bundles an entry of a compiled app, leaves out the packages named, and gives the command that runs it.
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, run } from '../support/programs';
import { esbuild, otherNode, tool } from './project';

export type Command = [program: string, ...args: string[]];
export type Bundler = (app: string, entry: string, external: string[]) => Promise<Command>;

const PACKAGES = ['classpack', 'class-transformer', 'class-validator', '@nestjs/mapped-types'];

export function withEsbuild(format: 'esm' | 'cjs', ...flags: string[]): Bundler {
  return async (app, entry, external) => {
    const outfile = `out/esbuild.${format === 'esm' ? 'mjs' : 'cjs'}`;
    const externals = external.map((name) => `--external:${name}`);
    await esbuild(
      app,
      `${entry}.js`,
      '--platform=node',
      `--format=${format}`,
      `--outfile=${outfile}`,
      ...flags,
      ...externals,
    );
    return [process.execPath, outfile];
  };
}

export const withWebpack: Bundler = async (app, entry, external) => {
  const config = {
    mode: 'production',
    target: 'node',
    entry: `./${entry}.js`,
    output: { path: join(app, 'out'), filename: 'webpack.cjs' },
    externals: external,
    externalsType: 'commonjs',
    optimization: { minimize: false },
  };
  const script = `require(${JSON.stringify(tool('webpack'))})(${JSON.stringify(config)}, (error, stats) => {
    if (error || stats.hasErrors()) throw error ?? new Error(stats.toString('errors-only'));
  })`;
  await node(['--input-type=commonjs', '--eval', script], { cwd: app });
  return [process.execPath, 'out/webpack.cjs'];
};

function configureVite(app: string, external: string[]) {
  const ssr = { external, noExternal: PACKAGES.filter((name) => !external.includes(name)) };
  writeFileSync(join(app, 'vite.config.mjs'), `export default ${JSON.stringify({ ssr })};`);
}

export const withVite: Bundler = async (app, entry, external) => {
  configureVite(app, external);
  await node([tool('vite/bin/vite.js'), 'build', '--ssr', `${entry}.js`, '--outDir', 'out/vite'], { cwd: app });
  return [process.execPath, `out/vite/${entry}.js`];
};

/** Vite's development server does not bundle, but it too evaluates its own copy of what is not external. */
export const withViteServer: Bundler = async (app, entry, external) => {
  // class-validator's ES modules import CommonJS files in a way that this server cannot evaluate.
  configureVite(app, [...external, 'class-validator']);
  const script = `const { createServer } = await import(${JSON.stringify(tool('vite/dist/node/index.js'))});
    const server = await createServer({ logLevel: 'error', server: { middlewareMode: true, ws: false, watch: null } });
    await server.ssrLoadModule('/${entry}.js').finally(() => server.close());`;
  return [process.execPath, '--input-type=module', '--eval', script];
};

export function withBun(kind: '--target=bun' | '--compile'): Bundler {
  return async (app, entry, external) => {
    const bun = tool('.bin/bun');
    const outfile = join(app, kind === '--compile' ? 'out/bun' : 'out/bun.js');
    // Without this flag, an executable cannot find the main file of an external package.
    const flags = kind === '--compile' ? ['--compile-autoload-package-json'] : [];
    const externals = external.map((name) => `--external=${name}`);
    await run(bun, ['build', `${entry}.js`, kind, ...flags, `--outfile=${outfile}`, ...externals], { cwd: app });
    return kind === '--compile' ? [outfile] : [bun, '--no-install', outfile];
  };
}

/** A production build from the TypeScript sources. They need no DOM, so Node can run the result. */
export const withAngular: Bundler = async (app, entry, external) => {
  if (!existsSync(join(app, 'node_modules/@angular'))) {
    mkdirSync(join(app, 'node_modules'), { recursive: true });
    for (const name of ['@angular', 'tslib']) symlinkSync(tool(name), join(app, 'node_modules', name), 'junction');
  }
  const compilerOptions = { module: 'preserve', moduleResolution: 'bundler', skipLibCheck: true };
  const tsconfig = { extends: './tsconfig.json', compilerOptions, files: [`${entry}.ts`] };
  writeFileSync(join(app, 'tsconfig.app.json'), JSON.stringify(tsconfig));
  const options = {
    browser: `${entry}.ts`,
    tsConfig: 'tsconfig.app.json',
    index: false,
    outputPath: 'out/angular',
    externalDependencies: external,
  };
  const build = { builder: '@angular/build:application', options };
  const projects = { app: { projectType: 'application', root: '', architect: { build } } };
  writeFileSync(join(app, 'angular.json'), JSON.stringify({ version: 1, cli: { analytics: false }, projects }));
  await run(otherNode('24'), [tool('@angular/cli/bin/ng.js'), 'build'], { cwd: app });
  return [process.execPath, 'out/angular/browser/main.js'];
};
