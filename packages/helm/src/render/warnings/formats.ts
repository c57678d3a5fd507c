import { remembered, type Diagnostic } from '@nx-manifests/core';
import { toText, type ByteString } from '@nx-manifests/gotemplate';
import type { Place } from '../templates/run';
import { locationOf } from '../templates/errors';
import type { TemplateFile } from '../templates/files';
import { siteOf, textOf, type Replay } from './replay';

const NIL = '<nil>';
/**
 * Matches the start of one of Go's format errors: the verb, and a word or a type. The value after that is
 * left out, because it may be a secret.
 */
const COMPLAINT = /%!([^(]{0,4}|\()\((<nil>|[A-Z]+\b(?!=)|[^=]{1,60}(?==))?/;
const SET_IT = "set the value, or give it a fallback with 'default'";

interface Fault {
  /** What was written, without any value. */
  readonly verb: string;
  readonly cause: string;
  /** The start of the faulty text. The output is searched for it. */
  readonly mark: ByteString;
  readonly place: Place;
  readonly templates: Set<TemplateFile>;
}

/**
 * Warns of `<nil>` and Go's format errors, such as `%!s(<nil>)`, in the output. Finding such text proves
 * nothing: charts also produce it only to compare it, and users may write it themselves. So if the output has
 * some, the chart is rendered again for each place that produced it, with that place writing something else.
 * If the output changes, that place is the cause.
 */
export class FormatWatch {
  private readonly faults = new Map<string, Fault>();

  notice(text: ByteString, place: Place): ByteString {
    const found = read(text);
    const create = (): Fault => ({ ...found, place, templates: new Set() });
    remembered(this.faults, `${siteOf(place)} ${found.mark}`, create).templates.add(place.template);
    return text;
  }

  warnings(replay: Replay): Diagnostic[] {
    if (this.faults.size === 0) return [];
    const output = readable(replay.textOf());
    const suspects = [...this.faults.values()].filter(({ mark }) => countOf(mark, output) > 0);
    const isLikely = ({ mark, templates }: Fault): boolean =>
      [...templates].some((template) => countOf(mark, readable(replay.textOf(template))) > 0);
    const likely = new Set(suspects.filter(isLikely));
    const explained = new Map<ByteString, number>();
    return [...new Set([...likely, ...suspects])].flatMap((fault) => {
      const [total, known] = [countOf(fault.mark, output), explained.get(fault.mark) ?? 0];
      const reached = known < total ? trace(fault, total, replay) : undefined;
      if (!reached) return [];
      explained.set(fault.mark, known + reached.count);
      return describe(fault, reached.path);
    });
  }
}

function read(text: ByteString): Pick<Fault, 'verb' | 'cause' | 'mark'> {
  const [complaint, verb = '', cause = ''] = COMPLAINT.exec(text) ?? [];
  return complaint ? { verb, cause, mark: `%!${verb}(` } : { verb, cause: NIL, mark: NIL };
}

/** How many of the output's `total` marks come from this fault, and the template of the first. */
function trace(
  { mark, place }: Fault,
  total: number,
  replay: Replay,
): { count: number; path: string } | undefined {
  // The decoy has the same length as the mark, so that `trunc` cuts it in the same place.
  const decoy = `${mark.slice(0, -2)}~${mark.slice(-1)}`;
  const kept = replay.keptWith({
    formatFault: (text, at) =>
      siteOf(at) === siteOf(place) && read(text).mark === mark ? text.replaceAll(mark, decoy) : text,
  });
  const reached = kept?.find(({ text }) => countOf(decoy, readable(text)) > 0);
  const count = total - countOf(mark, readable(textOf(kept ?? [])));
  return reached && count > 0 ? { count, path: reached.path } : undefined;
}

/**
 * Prepares a text for searching: it is put in lower case, its Base64 parts are decoded and appended, and JSON
 * and URL escapes are undone.
 */
function readable(text: ByteString): ByteString {
  const decoded = text
    .match(/[A-Za-z\d+/]{7,}/g)
    ?.map((run) => Buffer.from(run, 'base64').toString('latin1'));
  return [text, ...(decoded ?? [])]
    .join('\n')
    .replace(/(?:\\+u00|%)(2[158]|3[ce])/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .toLowerCase();
}

function countOf(mark: ByteString, text: ByteString): number {
  return text.split(mark.toLowerCase()).length - 1;
}

function describe({ verb, cause, mark, place }: Fault, path: string): Diagnostic {
  const location = locationOf(place.position);
  // A format can come from a value, and then its verb may be a piece of a secret.
  const isWritten = /^[a-z]$/i.test(verb) && new RegExp(`%[^a-z%]*${verb}`).test(location.lineText ?? '');
  const [detail, reason, advice] = explain(toText(cause));
  const shown = mark === NIL ? NIL : `%!${isWritten || !verb ? verb : '…'}(${detail})`;
  return {
    code: 'format-error',
    message: `the output holds '${shown}', because ${reason}`,
    location,
    trail: path === location.file ? [] : [{ relation: 'written to', location: { file: path } }],
    notes: [advice],
  };
}

function explain(cause: string): [detail: string, reason: string, advice: string] {
  const checkFormat = "check the format; write a percent sign as '%%'";
  if (cause === NIL) return [NIL, 'a value that is printed here is null or missing', SET_IT];
  if (cause === 'MISSING') return [cause, 'printf has fewer arguments than verbs', checkFormat];
  if (cause === 'EXTRA') return ['EXTRA …', 'printf has more arguments than verbs', checkFormat];
  if (/^[A-Z]+$/.test(cause)) return [cause, 'the format of printf is malformed', checkFormat];
  const advice =
    cause === 'float64'
      ? "a number from a values file is a float64: pass it through 'int', or write %v"
      : 'write %v, or convert the value';
  return [`${cause}=…`, "a verb of printf does not fit its argument's type", advice];
}
