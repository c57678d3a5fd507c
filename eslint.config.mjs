import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Imports point one way: each package may import only the packages listed for it. */
const allowedImports = {
  core: [],
  gotemplate: ['core'],
  helm: ['core', 'gotemplate'],
  layers: ['core'],
  downloads: ['core', 'helm'],
  workspace: ['core', 'helm', 'layers', 'downloads'],
  'nx-plugin': ['core', 'downloads', 'workspace'],
  cli: ['core', 'workspace'],
};
const packageNames = Object.keys(allowedImports);
const printingPackages = ['cli', 'nx-plugin'];

function boundaryOf(name) {
  const others = packageNames.filter((other) => other !== name);
  const forbidden = others.filter((other) => !allowedImports[name].includes(other));
  const patterns = [
    { group: forbidden.map((other) => `@nx-manifests/${other}`), message: 'Imports point one way.' },
    { regex: `^(\\.\\./)+(${others.join('|')})/src`, message: 'Import another package by its name.' },
    { group: ['nx/src/*'], message: 'Use @nx/devkit.' },
  ];
  const silence = {
    'no-console': 'error',
    'no-restricted-properties': [
      'error',
      ...['stdout', 'stderr'].map((property) => ({
        object: 'process',
        property,
        message: 'Only cli and nx-plugin print.',
      })),
    ],
  };
  return {
    files: [`packages/${name}/src/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      ...(printingPackages.includes(name) ? {} : silence),
    },
  };
}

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
  packageNames.map(boundaryOf),
);
