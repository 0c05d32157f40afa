import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { entryPoints, root } from '../project.mjs';

// `import` would first scan all 9 MB of the compiler for its export names.
const ts = createRequire(import.meta.url)('typescript');

/** Declarations without what is `@internal`. The `.d.mts` files re-export them, so both formats see the same classes. */
export function buildTypes(outDir) {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(
    [
      ...entryPoints.map(({ module }) => join(root, `${module}.ts`)),
      ...fileNames.filter((file) => file.endsWith('.d.ts')),
    ],
    // Checking is the job of `npm run typecheck`.
    { ...options, noEmit: false, noCheck: true, declaration: true, emitDeclarationOnly: true, rootDir: root, outDir },
  );
  const { diagnostics } = program.emit();
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  for (const { module } of entryPoints) writeFileSync(join(outDir, `${module}.d.mts`), "export * from './index.js';\n");
}
