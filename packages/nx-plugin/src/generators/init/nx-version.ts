import { readJson, type Tree } from '@nx/devkit';
import { peerDependencies } from '../../../../../package.json';

const OLDEST = peerDependencies.nx.replace('>=', '');
const INSTALLATIONS = ['node_modules/nx/package.json', '.nx/installation/node_modules/nx/package.json'];

interface Manifest {
  readonly version?: string;
  readonly dependencies?: { readonly nx?: string };
  readonly devDependencies?: { readonly nx?: string };
}

/** An older Nx refuses the targets that the plugin infers, and with them every command. */
export function refuseOldNx(tree: Tree): void {
  const read = (file: string): Manifest => (tree.isFile(file) ? readJson<Manifest>(tree, file) : {});
  const found =
    INSTALLATIONS.map((file) => read(file).version).find(Boolean) ?? declaredRange(read('package.json'));
  if (found === undefined || !isOlder(found)) return;
  throw new Error(
    `nx-manifests needs Nx ${OLDEST} or later, and this workspace has ${found.replace(/^[~^]/, '')}\n` +
      '  upgrade with `nx migrate latest`, or use the nx-manifests command, which needs no Nx',
  );
}

function declaredRange({ dependencies, devDependencies }: Manifest): string | undefined {
  return devDependencies?.nx ?? dependencies?.nx;
}

/** Whether a version is older than `OLDEST`. For a range, its newest version is compared. */
function isOlder(version: string): boolean {
  const [, caret, major, minor] = /^(?:(\^)|~)?(\d+)\.(\d+)/.exec(version) ?? [];
  const [oldestMajor = 0, oldestMinor = 0] = OLDEST.split('.').map(Number);
  return (
    Number(major) < oldestMajor || (Number(major) === oldestMajor && !caret && Number(minor) < oldestMinor)
  );
}
