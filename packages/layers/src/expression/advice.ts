// The right spelling for habits from Go templates and from YAML's keys.

const STRINGS = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/gs;
const HELM_OBJECT = /(?<![\w)\]?])\$?\.?(Values|Release|Chart)\b((?:\.[\w-]+)*)/g;
const HYPHENATED = /\b[a-zA-Z_]\w*(?:\.\??[a-zA-Z_]\w*(?:-\w+)*)*/g;

/** `.Values.image.tag` is `values.image.tag`, and `.Release.Name` is `release.name`. */
export function helmSpellingNotes(source: string): string[] {
  return [...source.replace(STRINGS, "''").matchAll(HELM_OBJECT)]
    .slice(0, 1)
    .map(([written, object = '', keys = '']) => {
      const path = object === 'Values' ? keys : keys.replace(/\.[A-Z]/g, (start) => start.toLowerCase());
      return `expressions are CEL, not Go templates: for ${written}, write ${indexed(object.toLowerCase() + path)}`;
    });
}

/** `values.my-key` is read as `values.my` minus `key`. `name` is the part that was not found. */
export function hyphenNotes(source: string, name: string, variables: readonly string[]): string[] {
  const code = source.replace(STRINGS, "''");
  const hasPart = (chain: string): boolean =>
    chain.split(/\.\??/).some((key) => key.includes('-') && key.split('-').includes(name));
  const chain = code.match(HYPHENATED)?.find(hasPart);
  if (chain) return [`'-' subtracts: for a key with a hyphen, write ${indexed(chain)}`];
  const variable = (code.match(/\w+(?:-\w+)+/g) ?? [])
    .filter(hasPart)
    .map((word) => word.replace(/-(.)/g, (_match, letter: string) => letter.toUpperCase()))
    .find((word) => variables.includes(word));
  return variable ? [`'-' subtracts: the variable is named ${variable}`] : [];
}

function indexed(chain: string): string {
  return chain.replace(/\.(\??)(\w+(?:-\w+)+)/g, "[$1'$2']");
}
