// Tests that install the packed package, and so need the npm registry.
module.exports = {
  ...require('./jest.config.js'),
  testMatch: ['**/*.install.spec.ts'],
  testPathIgnorePatterns: [],
  testTimeout: 600_000,
};
