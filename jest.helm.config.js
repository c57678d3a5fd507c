// Tests that need real Helm (the HELM variable) and Debian's docker-registry.
module.exports = {
  ...require('./jest.config.js'),
  testMatch: ['**/*.helm.spec.ts'],
  testPathIgnorePatterns: [],
};
