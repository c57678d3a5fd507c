// Helm's version rules, which npm's `semver` does not follow: here a comma means "and", `!=` exists,
// `1.2` is a version, and one pre-release bound opens a range to the pre-releases of every version.
export { parseConstraint, satisfies } from './constraint';
export { compareVersions, formatVersion, parseVersion, type Version } from './version';
