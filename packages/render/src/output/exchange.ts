// Node has no call that exchanges two paths. The addon's version is pinned: 1.6.0 crashes Node 20 as it loads.

interface Addon {
  swapSync(one: string, other: string): void;
}

let addon: Addon | null | undefined;

/** Exchanges two paths in one step. False, with nothing changed, where that cannot be done. */
export function exchange(one: string, other: string): boolean {
  if (addon === undefined) addon = loadAddon();
  if (!addon) return false;
  try {
    addon.swapSync(one, other);
    return true;
  } catch {
    // A path is missing, or the file system lacks the call, as NFS does. Renames meet any other cause again.
    return false;
  }
}

function loadAddon(): Addon | null {
  // On Windows the addon renames three times, through a temporary name. If the render were killed in between, the
  // output would stay under that name, which `recoverFolder` does not know.
  if (process.platform === 'win32') return null;
  try {
    return require('fs-native-extensions') as Addon;
  } catch {
    // It is not built for every system, such as Alpine.
    return null;
  }
}
