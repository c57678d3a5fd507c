// Runs a TypeScript tool: node tools/run.mjs tools/<name>.ts [arguments]
import { buildSync } from 'esbuild';
import { rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

const [entry] = process.argv.splice(2, 1);
const root = join(import.meta.dirname, '..');
const outfile = join(root, 'node_modules/.cache/tools', `${process.pid}.cjs`);

buildSync({
  entryPoints: [entry],
  outfile,
  bundle: true,
  platform: 'node',
  packages: 'external',
  sourcemap: 'inline',
  tsconfig: join(root, 'tsconfig.base.json'),
});
process.on('exit', () => rmSync(outfile, { force: true }));
process.setSourceMapsEnabled(true);
createRequire(import.meta.url)(outfile);
