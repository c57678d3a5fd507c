// Tests against the deployers' own programs. PROGRAMS is the folder that `node tools/get-programs.mjs` prints.
module.exports = {
  ...require('./jest.config.js'),
  testMatch: ['**/*.deployer.spec.ts'],
  testPathIgnorePatterns: [],
};
