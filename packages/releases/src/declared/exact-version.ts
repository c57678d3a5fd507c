/** One version of a chart, as opposed to a range, a branch or another kind of tag. */
export const EXACT_VERSION = /^v?\d+\.\d+\.\d+([-+][\w.+-]+)?$/;
