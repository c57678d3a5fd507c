// Helm's YAML dialect: YAML 1.1 as go-yaml reads and writes it, converted through JSON. The reader
// and writer are our own because the `yaml` package accepts other texts and is several times too slow.
export { YamlError } from './syntax/error';
export { decodeFile, linesOf } from './read/encoding';
export { locateKey } from './read/document';
export { strayNoBreakSpaces, type StraySpace } from './read/no-break-space';
export { parseYaml, parseYamlDocuments } from './read/parse';
export type { ParseOptions, Position } from './read/reader';
export { WrittenScalar, type WrittenEntry } from './read/written';
export { stringifyYaml } from './write/compact';
export { stringifyPrettyYaml } from './write/pretty';
