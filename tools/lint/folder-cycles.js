const { readdirSync, readFileSync, statSync } = require('node:fs');
const { posix } = require('node:path');
const { importsOf } = require('./imports.js');
const { isTest, locate } = require('./packages.js');

/** What each file on disk imports. An editor keeps ESLint running, so an entry lasts until its file changes. */
const parsedFiles = new Map();

/**
 * The folders of a package must not import each other, directly or through other folders. This holds at
 * every depth, and the files that lie directly in a folder count as one more folder beside its subfolders.
 * Rules such as `import/no-cycle` compare files only, so they accept `a/x -> b/y` together with `b/z -> a/w`.
 */
module.exports = {
  meta: {
    type: 'problem',
    messages: {
      cycle: 'This import closes a cycle between folders: {{folders}}. It leads back because {{imports}}.',
    },
  },
  create: (context) => ({
    Program() {
      const importer = locate(context.filename);
      if (!importer || isExempt(importer.path)) return;
      const { sourceCode } = context;
      const files = sourceFilesOf(importer.folder);
      const own = edgesOf(importer.path, importsOf(sourceCode.text), files);
      if (own.length === 0) return;
      const others = [...files]
        .filter((file) => file !== importer.path)
        .flatMap((file) => edgesOf(file, importsOnDisk(`${importer.folder}/${file}`), files));
      for (const edge of own) {
        const back = shortestPath(edge.to, edge.from, others);
        if (!back) continue;
        const folders = [edge.from, edge.to, ...back.map(({ to }) => to)].join(' -> ');
        const imports = back.map(({ file, target }) => `${file} imports ${target}`).join(', and ');
        const loc = sourceCode.getLocFromIndex(edge.offset);
        context.report({ loc, messageId: 'cycle', data: { folders, imports } });
      }
    },
  }),
};

function isExempt(path) {
  return path === 'src/index.ts' || isTest(path);
}

function sourceFilesOf(folder) {
  const paths = readdirSync(`${folder}/src`, { recursive: true }).map(
    (path) => `src/${path.replaceAll('\\', '/')}`,
  );
  return new Set(paths.filter((path) => path.endsWith('.ts') && !isExempt(path)));
}

function importsOnDisk(file) {
  const { mtimeMs } = statSync(file);
  if (parsedFiles.get(file)?.mtimeMs !== mtimeMs) {
    parsedFiles.set(file, { mtimeMs, imports: importsOf(readFileSync(file, 'utf8')) });
  }
  return parsedFiles.get(file).imports;
}

/** The imports of `file` that leave its folder. */
function edgesOf(file, imports, files) {
  return imports.flatMap(({ name, offset }) => {
    if (!name.startsWith('.')) return [];
    const base = posix.join(file, '..', name).replace(/\.[jt]s$/, '');
    const target = [`${base}.ts`, posix.join(base, 'index.ts')].find((path) => files.has(path));
    if (!target || posix.dirname(target) === posix.dirname(file)) return [];
    return [{ file, target, offset, from: branchOf(file, target), to: branchOf(target, file) }];
  });
}

/**
 * The folder that holds `file` at the depth where its path parts from `other`. Against `src/b/y.ts`,
 * that is `src/a` for `src/a/deep/x.ts`, and `src/*.ts` for `src/x.ts`.
 */
function branchOf(file, other) {
  const folders = file.split('/').slice(0, -1);
  const otherFolders = other.split('/').slice(0, -1);
  const depth = folders.findIndex((folder, index) => folder !== otherFolders[index]);
  return (depth < 0 ? [...folders, '*.ts'] : folders.slice(0, depth + 1)).join('/');
}

function shortestPath(start, goal, edges) {
  const paths = new Map([[start, []]]);
  // A Map's iterator also visits what is added on the way, so this is a breadth-first search.
  for (const [folder, path] of paths) {
    for (const edge of edges) {
      if (edge.from === folder && !paths.has(edge.to)) paths.set(edge.to, [...path, edge]);
    }
  }
  return paths.get(goal);
}
