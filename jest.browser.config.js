// Tests that need Chromium: on PATH, or in the CHROMIUM variable.
module.exports = {
  ...require('./jest.config.js'),
  testMatch: ['**/*.browser.spec.ts'],
  testPathIgnorePatterns: [],
};
