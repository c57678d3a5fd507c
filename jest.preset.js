module.exports = {
  testEnvironment: 'node',
  transform: {
    '\\.[jt]s$': ['@swc/jest', { jsc: { parser: { syntax: 'typescript' }, target: 'es2023' } }],
  },
  // cel-js is published as ES modules only, which Jest cannot require as they are.
  transformIgnorePatterns: ['/node_modules/(?!@marcbachmann/cel-js/)', '<rootDir>/build/'],
  moduleNameMapper: {
    '^@nx-manifests/([a-z-]+)$': '<rootDir>/packages/$1/src/index.ts',
    '^@nx-manifests/([a-z-]+)/testing$': '<rootDir>/packages/$1/src/testing',
  },
};
