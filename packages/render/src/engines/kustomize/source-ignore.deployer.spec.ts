import { Workspace } from '@nx-manifests/workspace';
import { writeLinks, writeWorkspace } from '@nx-manifests/workspace/testing';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { seededRuns } from '../../../../../tools/seeded-runs';
import { SourceIgnore } from './source-ignore';

const FILES = `a.yaml b.md apps/a.yaml apps/.b.yaml apps/apps/a.yaml apps/base/a.yaml apps/base/apps/base/b.md
  base/apps base/x/apps/a.yaml base/x/apps/base/c.yaml`.split(/\s+/);

const step = fc.constantFrom(
  ...'apps apps base base x * ** ** *.yaml a.yaml a** [ab].* [!a]* [^a]* ?.md ['.split(' '),
);
const rule = fc
  .tuple(
    fc.constantFrom('', '', '', '/', '/', '!', '!/', '#', ' '),
    fc.array(step, { minLength: 1, maxLength: 3 }),
    fc.constantFrom('', '', '/', ' '),
  )
  .map(([start, steps, end]) => start + steps.join('/') + end);

it('leaves out the files that `flux build artifact` leaves out', () => {
  const root = writeWorkspace(Object.fromEntries(FILES.map((file) => [file, ''])));
  writeLinks(root, { 'link.yaml': 'a.yaml', 'base/link': '../apps' });
  const paths = [...FILES, 'link.yaml', 'base/link/a.yaml'];
  const workspace = new Workspace(root);
  const home = writeWorkspace({});
  const archive = join(home, 'artifact.tgz');
  const property = fc.property(fc.array(rule, { minLength: 2, maxLength: 4 }), (rules) => {
    const flags = ['--path', root, '--output', archive, `--ignore-paths=${rules.join()}`];
    const options = { env: { HOME: home }, stdio: 'pipe' } as const;
    execFileSync(join(process.env['PROGRAMS']!, 'flux'), ['build', 'artifact', ...flags], options);
    const packed = execFileSync('tar', ['-tzf', archive], { encoding: 'utf8' }).split('\n');
    const ignore = new SourceIgnore(workspace, { directory: '.', rules: rules.join('\n') });
    expect(paths.filter((file) => !ignore.leavesOut(file))).toEqual(
      paths.filter((file) => packed.includes(file)),
    );
  });
  fc.assert(property, { ...seededRuns(50), endOnFailure: true });
});
