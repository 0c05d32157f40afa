import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, relative, resolve } from 'node:path';
import { version } from '../../../package.json';
import { isInEsPackage, isTypeScript } from '../typescript';
import { printCode, quoted } from './print-code';
import type { Survey, UsedParts } from './survey';

export const HEADER = '// Written by classpack generate. Do not edit it: run that command again.\n';

const NAMES = ['serialize', 'deserialize', 'deserializeAsync'];
const TYPES = NAMES.map((name) => `${name}: typeof import('classpack').${name}`);

/** The text of each file by its path. A JavaScript module has its types beside it. */
export function printFiles(
  modelsPath: string,
  output: string,
  found: Survey,
  hasSerializer: boolean,
): Map<string, string> {
  const { options, subjects, parts } = found;
  const isTyped = isTypeScript(output);
  const imports = { runtime: 'classpack/runtime', models: specifierOf(modelsPath, output, isTyped) };
  const settings = parts
    ? printParts(parts)
    : ['wholeLibrary: runtime.wholeLibrary,', hasSerializer ? 'hasSerializer: true,' : ''];
  const codecs = indented([
    'const codecs = runtime.createCodecs({',
    `version: ${quoted(version)},`,
    `file: ${quoted(basename(output))},`,
    'models,',
    ...settings,
    'code: [',
    ...subjects.map((subject) => printCode(subject, options)),
    '],',
    '});',
  ]);

  const isCommonJs = needsCommonJs(modelsPath, output);
  const loads = Object.entries(imports).map(([name, from]) =>
    isCommonJs ? `const ${name} = require(${quoted(from)});` : `import * as ${name} from ${quoted(from)};`,
  );
  const shares = NAMES.map((name, index) =>
    isCommonJs
      ? `exports.${name} = codecs.${name};`
      : `export const ${isTyped ? TYPES[index] : name} = codecs.${name};`,
  );
  const pragmas = `/* eslint-disable */\n// @ts-nocheck\n${isCommonJs ? "'use strict';\n" : ''}`;
  const files = new Map([[output, `${HEADER}${pragmas}${loads.join('\n')}\n\n${codecs}\n\n${shares.join('\n')}\n`]]);
  const declarations = TYPES.map((type) => `export declare const ${type};\n`).join('');
  return isTyped ? files : files.set(output.replace(/\.([cm]?)js$/, '.d.$1ts'), HEADER + declarations);
}

function printParts({ kinds, resolvers, signatures, features, stages }: UsedParts): string[] {
  const entry = (name: string): string => `${name}: runtime.${name}`;
  const more = features.length > 0 ? `, { ${features.map((name) => `...runtime.${name}`).join(', ')} }` : '';
  const simple = `([${signatures.map((signature) => `'${signature}'`).join(', ')}]${more})`;
  return [
    `kinds: { ${kinds.map(entry).join(', ')} },`,
    `resolvers: [${resolvers.map((name) => `runtime.${name}${name === 'simpleClasses' ? simple : ''}`).join(', ')}],`,
    ...stages.map((name) => `${entry(name)},`),
  ];
}

/** A project that is bundled may hold ES modules without saying so. So a `.js` file also goes by the loaded models. */
function needsCommonJs(modelsPath: string, output: string): boolean {
  if (!output.endsWith('.js')) return output.endsWith('.cjs');
  const file = realpathSync(modelsPath);
  return !isInEsPackage(resolve(output)) && !isTypeScript(file) && file in createRequire(file).cache;
}

/** TypeScript imports another of its files by the name that it will have once compiled. */
function specifierOf(modelsPath: string, output: string, isTyped: boolean): string {
  const path = relative(dirname(resolve(output)), resolve(modelsPath)).replaceAll('\\', '/');
  return (path.startsWith('../') ? '' : './') + (isTyped ? path.replace(/ts$/, 'js') : path);
}

/** Indents each line by the brackets that are open at its start. */
function indented(pieces: readonly string[]): string {
  const lines = pieces.flatMap((piece) => piece.split('\n')).map((line) => line.trim());
  let depth = 0;
  const indent = (line: string): string => {
    const bare = line.replace(/"(\\.|[^"\\])*"/g, '');
    const own = /^[}\]]/.test(bare) ? depth - 1 : depth;
    depth += bare.replace(/[^{[]/g, '').length - bare.replace(/[^}\]]/g, '').length;
    return '  '.repeat(own) + line;
  };
  return lines.filter(Boolean).map(indent).join('\n');
}
