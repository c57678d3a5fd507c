module.exports = {
  preset: './jest.preset.js',
  roots: ['<rootDir>/packages', '<rootDir>/libs', '<rootDir>/tools', '<rootDir>/e2e'],
  testMatch: ['**/*.spec.ts'],
  testPathIgnorePatterns: ['\\.helm\\.spec\\.ts$'],
  testTimeout: 120_000,
};
