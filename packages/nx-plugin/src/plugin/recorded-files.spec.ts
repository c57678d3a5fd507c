import {
  mkdirSync,
  mkdtempSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { areUnchanged, RecordedFiles } from './recorded-files';

const SURROUNDINGS = { output: 'dist/manifests', programs: [], variables: [] };
const VALUES = 'apps/web/values.yaml';

let root;
const at = (path) => join(root, path);
const write = (path, text) => writeFileSync(at(path), text);

beforeEach(async () => {
  root = mkdtempSync(join(tmpdir(), 'recorded-'));
  for (const folder of ['apps/web', 'apps/api', 'spare/web', 'targets'])
    mkdirSync(at(folder), { recursive: true });
  write(VALUES, 'tag: 1');
  write('spare/web/values.yaml', 'tag: 2');
  write('targets/a.yaml', 'tag: a');
  symlinkSync('../../targets/a.yaml', at('apps/api/values.yaml'));
  // Only files that are older than a tick of the clock get a stamp.
  await delay(150);
});

afterEach(() => rmSync(root, { recursive: true }));

function record(meanwhile = () => {}) {
  const files = new RecordedFiles(root);
  for (const file of [VALUES, 'apps/api/values.yaml']) files.read(file);
  meanwhile();
  return files.readings(SURROUNDINGS);
}

it('does not read a file again whose stamp is the same', () => {
  const readings = record();
  mkdirSync(at('dist/manifests'), { recursive: true });
  const later = new RecordedFiles(root);
  expect(areUnchanged(later, readings)).toBe(true);
  expect(later.readings(SURROUNDINGS).files).toEqual(['apps/api/values.yaml']);
});

it('takes a file that was saved again with its old content for unchanged', () => {
  const readings = record();
  write(VALUES, 'tag: 1');
  expect(areUnchanged(new RecordedFiles(root), readings)).toBe(true);
});

const CHANGES = Object.entries({
  'an edit that keeps the size and the modification time': () => {
    const { atime, mtime } = statSync(at(VALUES));
    write(VALUES, 'tag: 3');
    utimesSync(at(VALUES), atime, mtime);
  },
  'a new file': () => write('apps/web/values-prod.yaml', ''),
  'a removed file': () => rmSync(at(VALUES)),
  "an edit to a link's target": () => write('targets/a.yaml', 'tag: b'),
  'a folder of old files that is moved in': () => {
    renameSync(at('apps/web'), at('spare/former'));
    renameSync(at('spare/web'), at('apps/web'));
  },
});

it.each(CHANGES)('sees %s', (_, change) => {
  const readings = record();
  change();
  expect(areUnchanged(new RecordedFiles(root), readings)).toBe(false);
});

it.each(CHANGES)('sees %s between the reading and its record', (_, change) => {
  const readings = record(change);
  expect(areUnchanged(new RecordedFiles(root), readings)).toBe(false);
});
