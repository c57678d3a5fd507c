// Bundles the packages into build/. Libraries stay outside, as ordinary dependencies.
import { buildSync } from 'esbuild';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import typescript from 'typescript';

const root = join(import.meta.dirname, '..');

function bundle(entry, outfile, options = {}) {
  buildSync({
    absWorkingDir: root,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    tsconfig: 'tsconfig.base.json',
    logLevel: 'warning',
    ...options,
  });
}

bundle('packages/cli/src/main.ts', 'build/cli.js', { banner: { js: '#!/usr/bin/env node' } });
bundle('packages/nx-plugin/src/index.ts', 'build/plugin.js');

const api = 'packages/workspace/src/api.ts';
bundle(api, 'build/index.js');
const declarations = typescript.transpileDeclaration(readFileSync(join(root, api), 'utf8'), {});
writeFileSync(join(root, 'build/index.d.ts'), declarations.outputText);
