// Bundles the packages into build/. What package.json lists under "dependencies" stays outside and loads
// on demand. The libraries that every run needs are bundled, since finding their many files costs more
// than a short render does.
import esbuild from 'esbuild';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import typescript from 'typescript';

const root = join(import.meta.dirname, '..');
const build = join(root, 'build');
const api = 'packages/api/src/index.ts';
const read = (...path) => readFileSync(join(root, ...path), 'utf8');
const manifest = JSON.parse(read('package.json'));
const bundledLibraries = new Set();

/** Commander loads `child_process`, and with it half of Node's networking, for a feature that we do not use. */
const deferChildProcess = {
  name: 'defer-child-process',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /node_modules.commander./.test(importer) ? { path, namespace: 'deferred' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'deferred' }, () => ({
      contents: `exports.spawn = (...args) => require('node:child_process').spawn(...args);`,
    }));
  },
};

async function bundle(entry, options = {}) {
  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: root,
    entryPoints: [entry],
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    external: [manifest.name, ...Object.keys(manifest.dependencies)],
    tsconfig: 'tsconfig.base.json',
    preserveSymlinks: true,
    plugins: [deferChildProcess],
    logLevel: 'warning',
    metafile: true,
    write: false,
    ...options,
  });
  for (const file of Object.keys(metafile.inputs)) {
    const library = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0];
    if (library) bundledLibraries.add(library);
  }
  return outputFiles[0].text;
}

/** esbuild leaves regular expressions as they are. As ASCII, a bundle loads without being decoded. */
function toAscii(text) {
  return text.replace(
    /[^\x00-\x7f]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Bundles that are each one function, and the small file that calls one of them from cached bytecode. */
async function launched(launcher, entries) {
  const asFunction = {
    banner: { js: '(function (module, require, __filename, __dirname) {' },
    footer: { js: '})' },
  };
  const files = {};
  const bundles = {};
  for (const [role, entry] of Object.entries(entries)) {
    const name = `${launcher}.${role}.js`;
    // Loading is a third of a `template` run. The other bundles keep their names for stack traces.
    files[name] = toAscii(await bundle(entry, { ...asFunction, minify: role === 'template' }));
    bundles[role] = { name, hash: createHash('sha256').update(files[name]).digest('hex').slice(0, 16) };
  }
  const options = { define: { BUNDLES: JSON.stringify(bundles) }, banner: { js: '#!/usr/bin/env node' } };
  return { ...files, [`${launcher}.js`]: await bundle('tools/launcher.ts', options) };
}

function licenceOf(library) {
  const file = readdirSync(join(root, library)).find((name) => /^licen[cs]e/i.test(name));
  const { name, version } = JSON.parse(read(library, 'package.json'));
  return `${name} ${version}\n\n${read(library, file).trim()}\n`;
}

/** Lets `"plugins": ["nx-manifests"]` work too, without loading the plugin for users of the API. */
const pluginHooks = `for (const hook of ['createNodes', 'createDependencies', 'preTasksExecution', 'postTasksExecution']) {
  Object.defineProperty(module.exports, hook, { enumerable: true, get: () => require('./plugin.js')[hook] });
}`;

const outputs = {
  ...(await launched('cli', {
    main: 'packages/cli/src/main.ts',
    template: 'packages/cli/src/template-main.ts',
  })),
  ...(await launched('thread', { main: 'packages/render/src/threads/thread.ts' })),
  ...(await launched('plugin', { main: 'packages/nx-plugin/src/index.ts' })),
  'index.js': await bundle(api, { footer: { js: pluginHooks } }),
  'index.d.ts': typescript.transpileDeclaration(read(api), {}).outputText,
  'bundled-licences.txt': [...bundledLibraries].sort().map(licenceOf).join('\n\n'),
};

mkdirSync(build, { recursive: true });
for (const name of readdirSync(build)) if (!(name in outputs)) rmSync(join(build, name), { recursive: true });
for (const [name, text] of Object.entries(outputs)) {
  // Each file is replaced in one step, since Nx's daemon or a watch may be loading it.
  writeFileSync(join(build, `${name}.new`), text, { mode: name === 'cli.js' ? 0o755 : 0o644 });
  renameSync(join(build, `${name}.new`), join(build, name));
}
