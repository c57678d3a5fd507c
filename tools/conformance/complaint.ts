/** What Helm says when it refuses a template or a chart. */
export interface Complaint {
  /** The template file within the chart. It is left out for a case that has only one. */
  file?: string;
  line?: number;
  /** In bytes, from 0. Helm gives none for a syntax error. */
  column?: number;
  /** The part of the template that Helm was evaluating. */
  node?: string;
  message: string;
}

/** Where our error differs on purpose from what the rules make of Helm's complaint. */
export interface Difference {
  why: string;
  code?: string;
  file?: string;
  line?: number;
  column?: number;
}

const PLACE = /[\w-]+\/(templates\/[\w./-]+):(\d+)(?::(\d+))?\)?:? (?:executing "[^"]*" at <(.*?)>: )?/g;

/** Helm lists every call that led to a failure. This keeps the innermost one. */
export function readComplaint(stderr: string): Complaint {
  const text = stderr
    .slice(stderr.search(/^Error: /m) + 'Error: '.length)
    .replace(/Use --debug flag.*/, '')
    .replace(/\s+/g, ' ')
    .trim();
  const place = [...text.matchAll(PLACE)].at(-1);
  if (!place) return { message: text };
  const [whole, file, line, column, node] = place;
  // Helm marks a syntax error, and the text of `fail` or `required`, only in the words before the place.
  const kind = /^(parse|execution) error/.exec(text)?.[0];
  const message = text.slice(place.index + whole.length);
  return {
    file,
    line: Number(line),
    column: column === undefined ? undefined : Number(column),
    node,
    message: kind ? `${kind}: ${message}` : message,
  };
}

/** The expected error of a case, after its deliberate differences. */
export function withDifference<Expected>(expected: Expected, difference: Difference | undefined): Expected {
  const changes = Object.entries(difference ?? {}).filter(([key]) => key !== 'why');
  return { ...expected, ...Object.fromEntries(changes) };
}
