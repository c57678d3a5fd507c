/** The packages, lowest row first. A package may import those of any earlier row, and none of its own row. */
const ROWS = [
  ['core'],
  ['gotemplate', 'kubernetes'],
  ['helm', 'layers'],
  ['downloads'],
  ['workspace'],
  ['render'],
  ['releases'],
  ['inspect', 'watch'],
  ['cli', 'nx-plugin', 'api'],
];

/** The other packages return what they have to say, and these print it. */
const PRINTING_PACKAGES = ['cli', 'nx-plugin'];

/** -1 for a name that is not in the table. */
function rowOf(name) {
  return ROWS.findIndex((row) => row.includes(name));
}

/** Splits `/repo/packages/helm/src/a.ts` into the package's folder, its name and `src/a.ts`. */
function locate(file) {
  const match = /^(.*\/packages\/([^/]+))\/((?:src|tests)(?:\/.*)?)$/.exec(file.replaceAll('\\', '/'));
  return match ? { folder: match[1], name: match[2], path: match[3] } : undefined;
}

/** Whether a path inside a package is a spec, or a helper for specs. */
function isTest(path) {
  return /\.spec\.ts$|(^|\/)(tests|testing(-[\w-]+)?)(\/|\.ts$|$)/.test(path);
}

module.exports = { PRINTING_PACKAGES, isTest, locate, rowOf };
