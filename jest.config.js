module.exports = {
  preset: './jest.preset.js',
  roots: ['<rootDir>/packages', '<rootDir>/libs', '<rootDir>/tools', '<rootDir>/e2e'],
  testMatch: ['**/*.spec.ts'],
  testPathIgnorePatterns: ['\\.(browser|deployer|helm|install)\\.spec\\.ts$'],
  testTimeout: 300_000,
};
