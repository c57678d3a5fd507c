import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';
import folderCycles from './tools/lint/folder-cycles.js';
import packageOrder from './tools/lint/package-order.js';
import { PRINTING_PACKAGES } from './tools/lint/packages.js';

export default typescript.config(
  { ignores: ['build/', 'dist/', 'coverage/', '.nx/'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      // Byte strings are matched by byte ranges, control characters included.
      'no-control-regex': 'off',
      // Heavy libraries are required where they are first needed, to keep start-up short.
      '@typescript-eslint/no-require-imports': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['packages/*/src/**/*.ts', 'tools/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['packages/**/*.ts'],
    plugins: { local: { rules: { 'package-order': packageOrder, 'folder-cycles': folderCycles } } },
    rules: {
      'local/package-order': 'error',
      'local/folder-cycles': 'error',
      'no-restricted-imports': ['error', { patterns: [{ group: ['nx/src/*'], message: 'Use @nx/devkit.' }] }],
    },
  },
  {
    files: ['packages/**/*.ts'],
    ignores: PRINTING_PACKAGES.map((name) => `packages/${name}/**`),
    rules: {
      'no-console': 'error',
      'no-restricted-properties': [
        'error',
        ...['stdout', 'stderr'].map((property) => ({
          object: 'process',
          property,
          message: `Only ${PRINTING_PACKAGES.join(' and ')} print.`,
        })),
      ],
    },
  },
);
