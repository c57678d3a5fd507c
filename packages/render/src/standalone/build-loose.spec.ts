import { readTree, refusalOf, writeLinks, writeWorkspace } from '@nx-manifests/workspace/testing';
import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { buildLooseFile } from './build-loose';

const tree = {
  'repo/.git/HEAD': '',
  'repo/lib/base.yaml': 'z: 1\nnested: { a: root }',
  'repo/team/lib/base.edn': '{:nested {:b "team"}}',
  'repo/team/app.yaml': '$from: [base]\na: 2',
  'lib/base.yaml': 'outside: true',
};

describe('building a loose file', () => {
  it("takes parents from each lib/ between the tree's root and the file, and sorts keys", () => {
    const root = writeWorkspace(tree);
    expect(buildLooseFile(join(root, 'repo/team/app.yaml')).path).toBe(
      join(root, 'repo/team/manifests/app.yaml'),
    );
    expect(readTree(join(root, 'repo/team/manifests'))).toEqual({
      'app.yaml': expect.stringMatching(/^(# .*\n){3}---\na: 2\nnested:\n {2}a: root\n {2}b: team\nz: 1\n$/),
    });
  });

  it('leaves an unchanged result alone', () => {
    const file = join(writeWorkspace(tree), 'repo/team/app.yaml');
    const { path } = buildLooseFile(file);
    utimesSync(path, 1e9, 1e9);
    buildLooseFile(file);
    expect(statSync(path).mtimeMs).toBe(1e12);
  });

  it('refuses a missing file', () => {
    const file = join(writeWorkspace({}), 'gone.yaml');
    expect(refusalOf(() => buildLooseFile(file))).toBe(`there is no such file\n  ${file}`);
  });

  it('writes nothing through a link out of the tree', () => {
    const root = writeWorkspace(tree);
    writeLinks(root, { 'repo/team/manifests': '../../lib' });
    expect(refusalOf(() => buildLooseFile(join(root, 'repo/team/app.yaml')))).toContain(
      'a symbolic link leads out',
    );
  });
});
