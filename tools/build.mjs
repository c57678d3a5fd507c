// Bundles the packages into build/. Libraries stay outside, as ordinary dependencies.
import { buildSync } from 'esbuild';
import { join } from 'node:path';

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
