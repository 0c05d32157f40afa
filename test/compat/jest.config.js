const { maxWorkers, transform } = require('../../jest.config.js');

/** @type {import('jest').Config} */
module.exports = {
  rootDir: '../..',
  roots: ['test/compat'],
  testMatch: ['**/*.test.ts'],
  transform,
  maxWorkers,
  testTimeout: 600_000,
  verbose: true,
};
