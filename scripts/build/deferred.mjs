// Parsing the whole library takes a new process longer than its first hundred round trips. So the build for Node has
// two files behind its main entry point: what a plain round trip needs, and the rest, which loads on first use.
import { relative } from 'node:path';
import { root } from '../project.mjs';

/** Other modules may use these inside functions only, or they would load at once. */
const DEFERRED = [
  /^formatters.(codegen|contractless|transform|typeless|references)./,
  /^formatters.union.(?!unknown-union-case)/,
  /^formatters.(length-limit|interned-strings|standard-schema|one-or-many|strict)\./,
  /^formatters.object.(migration-results|omit-defaults|same-data|trial-write)\./,
  /^core.(wire.lz4-|model.class-source)/,
  /^src.(json|streams|partial|schema)./,
  /^src.engine.(sort-keys|freeze)\./,
  /^src.validation.(?!validator)/,
];

const [CORE, REST] = ['classpack', 'deferred'];
const isDeferred = (id) => DEFERRED.some((pattern) => pattern.test(relative(root, id)));
const requireOf = (chunk) => new RegExp(`^const require_${chunk} = require\\("(.*)${chunk}\\.js"\\);\\n`, 'm');
const usesOf = (chunk) => new RegExp(`\\brequire_${chunk}\\.([\\w$]+)`, 'g');

/** Gives rolldown's `codeSplitting` and a plugin, for the main entry point at `main`. */
export function deferring(main) {
  const chunks = new Map();
  const plugin = {
    name: 'deferring',
    buildEnd() {
      const reached = (isEntered) => {
        const ids = new Set([main]);
        for (const id of ids) this.getModuleInfo(id)?.importedIds.filter(isEntered).forEach(ids.add, ids);
        return ids;
      };
      for (const id of reached(() => true)) chunks.set(id, REST);
      for (const id of reached((each) => !isDeferred(each))) chunks.set(id, CORE);
      chunks.delete(main);
    },
    renderChunk(code, { name }) {
      return ({ [CORE]: rewriteCore, [REST]: rewriteRest, index: rewriteIndex }[name] ?? rewriteOther)(code);
    },
  };
  const groups = [{ debugName: 'main', name: (id) => chunks.get(id) }];
  return { plugin, codeSplitting: { includeDependenciesRecursively: false, groups } };
}

function rewriteCore(code) {
  // The rest is handed this very copy, which a test runner's reset of its modules would not give it again.
  const loader = `let deferred;
function loadDeferred() { return (deferred ??= require("./${REST}.js")(exports)); }
exports.loadDeferred = loadDeferred;\n`;
  return code.replace(requireOf(REST), loader).replace(usesOf(REST), '(deferred ?? loadDeferred()).$1');
}

/** It takes the core's exports into constants, so that no hot call crosses a module's getters. */
function rewriteRest(code) {
  const names = new Set(Array.from(code.matchAll(usesOf(CORE)), ([, name]) => `${name}: ${name}_core`));
  const body = code.replace(requireOf(CORE), `const { ${[...names].join(', ')} } = core;\n`);
  return `module.exports = function (core, exports = {}) {\nreturn (function () {\n${body.replace(usesOf(CORE), '$1_core')}\nreturn exports;\n})();\n};\n`;
}

/** All that the main entry point exports of the rest are functions. */
function rewriteIndex(code) {
  return code
    .replace(requireOf(REST), '')
    .replace(usesOf(REST), `function $1(...values) { return require_${CORE}.loadDeferred().$1(...values); }`);
}

function rewriteOther(code) {
  return code
    .replace(requireOf(REST), `const require_${REST} = require("$1${CORE}.js").loadDeferred();\n`)
    .replace(new RegExp(`^require\\(".*${REST}\\.js"\\);\\n`, 'm'), '');
}
