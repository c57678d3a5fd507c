// Bundles the packages into build/. What package.json lists under "dependencies" stays outside and loads
// on demand. The libraries that every run needs are bundled, since finding their many files costs more
// than a short render does.
import esbuild from 'esbuild';
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import typescript from 'typescript';
import { kubernetesSchemas, SCHEMA_SOURCES } from './kubernetes-schemas.mjs';

const root = join(import.meta.dirname, '..');
const build = join(root, 'build');
const api = 'packages/api/src/index.ts';
const generators = 'packages/nx-plugin/src/generators';
const read = (...path) => readFileSync(join(root, ...path), 'utf8');
const manifest = JSON.parse(read('package.json'));
const bundledLibraries = new Set(SCHEMA_SOURCES);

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

/** Keeps the generators out of the plugin's bundle, which loads them from their own. */
const separateGenerators = {
  name: 'separate-generators',
  setup({ onResolve }) {
    onResolve({ filter: /^\.\/generators$/ }, ({ importer }) =>
      importer.includes('nx-plugin') ? { path: './generators.js', external: true } : undefined,
    );
  },
};

/**
 * Users have `nx` but often no `@nx/devkit`, and a dependency on it would install Nx for users of the command.
 * So the helpers that the generators use are bundled. The rest of devkit is left out, because it loads Nx's
 * internals, which change between versions. Importing a helper that is not listed here fails the build.
 */
const devkitHelpers = {
  name: 'devkit-helpers',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^nx(\/|$)/ }, () => ({ external: true }));
    onResolve({ filter: /^@nx\/devkit$/ }, ({ path }) => ({ path, namespace: 'devkit' }));
    onLoad({ filter: /./, namespace: 'devkit' }, () => ({
      resolveDir: join(root, 'node_modules/@nx/devkit/dist/src'),
      contents: `
        export { getProjects, joinPathFragments, logger, normalizePath, readCachedProjectGraph, readJson } from 'nx/src/devkit-exports';
        export { generateFiles } from './generators/generate-files';
        export { offsetFromRoot } from './utils/offset-from-root';`,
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
    plugins: [deferChildProcess, separateGenerators],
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

/** Loading is a third of a short run. All bundles but `template` keep their names for stack traces. */
const MINIFYING = {
  template: { minify: true },
  render: { minifyWhitespace: true, minifySyntax: true, lineLimit: 200 },
};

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
    files[name] = toAscii(await bundle(entry, { ...asFunction, ...MINIFYING[role] }));
    bundles[role] = { name, hash: createHash('sha256').update(files[name]).digest('hex').slice(0, 16) };
  }
  const options = {
    define: { BUNDLES: JSON.stringify(bundles), OWNS_PROCESS: String(launcher === 'cli') },
    banner: { js: '#!/usr/bin/env node' },
  };
  return { ...files, [`${launcher}.js`]: await bundle('tools/launcher.ts', options) };
}

/** The generators' template folders, by their paths in build/. */
function generatorTemplates() {
  const source = join(root, generators, 'shared');
  const paths = readdirSync(join(source, 'files'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(source, join(entry.parentPath, entry.name)));
  // Git may check the templates out with Windows line endings.
  return Object.fromEntries(
    paths.map((path) => [path, read(generators, 'shared', path).replaceAll('\r\n', '\n')]),
  );
}

function licenceOf(library) {
  // `@nx/devkit` keeps its licence in dist/.
  const file = readdirSync(join(root, library)).find((name) => /^licen[cs]e/i.test(name)) ?? 'dist/LICENSE';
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
    render: 'packages/cli/src/render-main.ts',
    template: 'packages/cli/src/template-main.ts',
  })),
  ...(await launched('thread', { main: 'packages/render/src/threads/thread.ts' })),
  'writer.js': await bundle('packages/render/src/threads/writer.ts'),
  ...(await launched('plugin', { main: 'packages/nx-plugin/src/index.ts' })),
  'generators.js': await bundle(`${generators}/index.ts`, { plugins: [devkitHelpers] }),
  ...generatorTemplates(),
  ...kubernetesSchemas(),
  'index.js': await bundle(api, { footer: { js: pluginHooks } }),
  'index.d.ts': typescript.transpileDeclaration(read(api), {}).outputText,
  'bundled-licences.txt': [...bundledLibraries].sort().map(licenceOf).join('\n\n'),
};

mkdirSync(build, { recursive: true });
for (const name of readdirSync(build)) if (!(name in outputs)) rmSync(join(build, name), { recursive: true });
for (const [name, text] of Object.entries(outputs)) {
  mkdirSync(dirname(join(build, name)), { recursive: true });
  // Each file is replaced in one step, since Nx's daemon or a watch may be loading it.
  writeFileSync(join(build, `${name}.new`), text, { mode: name === 'cli.js' ? 0o755 : 0o644 });
  renameSync(join(build, `${name}.new`), join(build, name));
}
