const transpile = '<rootDir>/test/support/transpile.js';

/** @type {import('jest').Config} */
module.exports = {
  roots: ['test', 'core', 'decorators', 'formatters', 'resolvers', 'src'],
  testMatch: ['**/*.test.ts'],
  // test/compat has its own config, and the C# project's build output is large.
  modulePathIgnorePatterns: ['<rootDir>/test/compat/', '<rootDir>/test/interop/csharp/'],
  transform: {
    'standard-decorators\\.test\\.ts$': [transpile, {}],
    'emitted-metadata\\.test\\.ts$': [transpile, { experimentalDecorators: true, emitDecoratorMetadata: true }],
    '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }],
  },
  moduleNameMapper: {
    '^classpack$': '<rootDir>/src/index.ts',
    '^classpack/(\\w+)$': ['src', 'src/interop', 'src/integrations'].map((folder) => `<rootDir>/${folder}/$1/index.ts`),
  },
  // The default leaves a core idle, which is half of a small machine.
  maxWorkers: '100%',
  // A worker with a large heap can need more than the default half second to exit. One that leaks is still reported.
  workerGracefulExitTimeout: 5000,
  testTimeout: 120_000,
  // The command and the build for bundlers are tested in other processes, where jest cannot count.
  collectCoverageFrom: ['{core,decorators,formatters,resolvers,src}/**/*.ts', '!**/*.{d,bundler}.ts', '!src/cli/**'],
  coverageReporters: ['text', 'lcov'],
  coverageThreshold: { global: { branches: 90 } },
};
