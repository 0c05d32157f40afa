// Parsing the whole library takes a new process longer than its first hundred round trips. So the build for Node has
// a core behind its main entry point, with what a plain round trip needs, and parts that each load on first use.
import { relative } from 'node:path';
import { root } from '../project.mjs';

/**
 * The core may use these modules inside functions only, or they would load at once. A part also takes in what it imports,
 * unless the core or an earlier part has that, so no part needs a later one.
 */
const PARTS = {
  codegen: /^formatters.codegen./,
  validation: /^src.validation.(?!validator)/,
  unions: /^formatters.union.(?!unknown-union-case)/,
  contractless: /^(formatters.(contractless.|one-or-many\.|object.same-data\.)|core.model.class-source\.)/,
  options: new RegExp(
    [
      /^formatters.(transform|typeless|references)./,
      /^formatters.(length-limit|interned-strings|standard-schema|strict)\./,
      /^formatters.object.(migration-results|omit-defaults|trial-write)\./,
      /^core.wire.lz4-/,
      /^src.engine.(sort-keys|freeze)\./,
    ]
      .map(({ source }) => source)
      .join('|'),
  ),
  streams: /^src.(streams|partial)./,
  json: /^src.(json|schema)./,
};

const CORE = 'classpack';
const NAMES = Object.keys(PARTS);
const partOf = (id) => NAMES.find((name) => PARTS[name].test(relative(root, id)));
const requireOf = (chunk) => new RegExp(`^(?:const require_${chunk} = )?require\\("(.*/)${chunk}\\.js"\\);\\n`, 'm');
const usesOf = (chunk) => new RegExp(`\\brequire_${chunk}\\.([\\w$]+)`, 'g');

/** Gives rolldown's `codeSplitting` and a plugin, for the main entry point at `main`. */
export function deferring(main) {
  const chunks = new Map();
  const plugin = {
    name: 'deferring',
    buildEnd() {
      const reached = (starts, isEntered = () => true) => {
        const ids = new Set(starts);
        for (const id of ids) this.getModuleInfo(id)?.importedIds.filter(isEntered).forEach(ids.add, ids);
        return [...ids];
      };
      const isFree = (id) => !chunks.has(id);
      for (const id of reached([main], (each) => !partOf(each))) chunks.set(id, CORE);
      for (const name of NAMES) {
        const own = reached([main]).filter((id) => partOf(id) === name && isFree(id));
        for (const id of reached(own, isFree)) chunks.set(id, name);
      }
      chunks.delete(main);
    },
    renderChunk(code, { name }) {
      if (name === CORE) return rewriteCore(withPlainExports(code));
      if (name in PARTS) return rewritePart(withPlainExports(code));
      return NAMES.reduce(name === 'index' ? rewriteIndex : rewriteOther, code);
    },
  };
  const groups = [{ debugName: 'main', name: (id) => chunks.get(id) }];
  return { plugin, codeSplitting: { includeDependenciesRecursively: false, groups } };
}

/** Hundreds of getters take long to compile. They are needless, since the source exports no variable. */
function withPlainExports(code) {
  const getter = /^Object\.defineProperty\(exports, ['"]([\w$]+)['"], \{\n.*\n.*\n\s*return ([\w$]+);\n.*\n\}\);$/gm;
  return code.replace(getter, 'exports.$1 = $2;');
}

function rewriteCore(code) {
  // A part is handed this very copy, which a test runner's reset of its modules would not give it again.
  const loaders = NAMES.map(
    (name) => `let part_${name};
function load_${name}() { return (part_${name} ??= require("./${name}.js")(exports)); }
exports.load_${name} = load_${name};`,
  );
  const withLazyUses = (text, name) =>
    text.replace(requireOf(name), '').replace(usesOf(name), `(part_${name} ?? load_${name}()).$1`);
  return NAMES.reduce(withLazyUses, code).replace(/^"use strict";\n/, (first) => `${first}${loaders.join('\n')}\n`);
}

/** It takes what it imports into constants, so that no hot call has to look a function up. */
function rewritePart(code) {
  const withConstants = (text, chunk) => {
    const names = new Set(Array.from(text.matchAll(usesOf(chunk)), ([, name]) => `${name}: ${name}_${chunk}`));
    const holder = chunk === CORE ? 'core' : `core.load_${chunk}()`;
    return text
      .replace(requireOf(chunk), () => (names.size > 0 ? `const { ${[...names].join(', ')} } = ${holder};\n` : ''))
      .replace(usesOf(chunk), `$1_${chunk}`);
  };
  const body = [CORE, ...NAMES].reduce(withConstants, code);
  return `module.exports = (function (core, exports = {}) {\nreturn (function () {\n${body}\nreturn exports;\n})();\n});\n`;
}

/** All that the main entry point exports of the parts are functions. */
function rewriteIndex(code, part) {
  return code
    .replace(requireOf(part), '')
    .replace(usesOf(part), `function $1(...values) { return require_${CORE}.load_${part}().$1(...values); }`);
}

function rewriteOther(code, part) {
  return code.replace(requireOf(part), (_, folder) =>
    usesOf(part).test(code) ? `const require_${part} = require("${folder}${CORE}.js").load_${part}();\n` : '',
  );
}
