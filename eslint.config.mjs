import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { root, sourceFolders } from './scripts/project.mjs';

/** Each may import only those before it. */
const layers = [
  'core',
  'decorators',
  'formatters',
  'resolvers',
  'src/engine',
  'src/validation',
  'src/streams',
  'src/partial',
  'src/serializer',
  'src/runtime',
  'src/schema',
  'src/json',
  'src/archive',
  'src/interop',
  'src/integrations',
  'src/cli',
];
const needNode = ['src/integrations/node', 'src/integrations/nest', 'src/cli'];

const source = sourceFolders.map((folder) => `${folder}/**/*.ts`);
const users = ['samples', 'test', 'bench'];

const zones = [
  ...layers.map((layer, index) => ({
    target: layer,
    from: [...layers.slice(index + 1), ...users],
    message: `Imports point only upward: ${layers.join(' < ')}.`,
  })),
  { target: 'core/wire', from: 'core/model', message: 'The wire codec knows only bytes.' },
  { target: ['src/index.ts', 'src/integrations/http'], from: needNode, message: 'This file must run without Node.' },
];

export default defineConfig(
  globalIgnores(['**/dist/', '**/.cache/', 'coverage/', '**/bin/', '**/obj/']),
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.mts', '.js', '.mjs'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts', '.mts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'max-lines': ['error', 400],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-duplicates': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: source,
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir: root } },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: root, zones }],
      'import-x/no-extraneous-dependencies': ['error', { devDependencies: false }],
      '@typescript-eslint/consistent-type-imports': ['error', { fixStyle: 'inline-type-imports' }],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: source,
    ignores: needNode.map((folder) => `${folder}/**`),
    rules: {
      'import-x/no-nodejs-modules': 'error',
      'no-restricted-globals': ['error', 'Buffer', 'process', 'global', 'require', 'setImmediate', '__dirname'],
    },
  },
  {
    files: users.map((folder) => `${folder}/**`),
    rules: {
      'import-x/no-restricted-paths': [
        'error',
        {
          basePath: root,
          zones: [{ target: users, from: sourceFolders, message: "Use a public entry point, such as 'classpack'." }],
        },
      ],
    },
  },
  {
    // Tests pass wrong values on purpose, and declare classes only to see them refused.
    files: ['test/**'],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-require-imports': 'off',
      'no-sparse-arrays': 'off',
    },
  },
  // Our own formatters never use `this`, and to wrap their methods would cost a call on the hot path.
  { files: ['formatters/**/*.ts'], rules: { '@typescript-eslint/unbound-method': 'off' } },
  // These models import each other on purpose.
  {
    files: ['test/types/circular/**', 'test/compat/app/**', 'test/interop/hub/**'],
    rules: { 'import-x/no-cycle': 'off' },
  },
  { files: ['**/*.{js,cjs}'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
);
