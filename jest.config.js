/** @type {import('jest').Config} */
module.exports = {
  roots: [
    '<rootDir>/test',
    '<rootDir>/core',
    '<rootDir>/decorators',
    '<rootDir>/formatters',
    '<rootDir>/resolvers',
    '<rootDir>/src',
  ],
  testMatch: ['**/*.test.ts'],
  modulePathIgnorePatterns: ['<rootDir>/test/compat/'],
  transform: { '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }] },
  moduleNameMapper: {
    '^classpack$': '<rootDir>/src/index.ts',
    '^classpack/(.*)$': '<rootDir>/src/$1/index.ts',
  },
  testTimeout: 120_000,
  collectCoverageFrom: ['{core,decorators,formatters,resolvers,src}/**/*.ts', '!**/*.d.ts'],
};
