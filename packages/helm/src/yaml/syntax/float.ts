/** A float as go-yaml writes it: the shortest digits, with an exponent below 1e-4 and from 1e6 on. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return '.nan';
  if (!Number.isFinite(value)) return value > 0 ? '.inf' : '-.inf';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e6) return String(value);
  return value.toExponential().replace(/(?<=e[-+])\d$/, '0$&');
}

/** The shortest decimal that is the same `float32`. Helm keeps no more where it turns a float into text. */
export function toSinglePrecision(value: number): number {
  const single = Math.fround(value);
  if (single === 0 || !Number.isFinite(single)) return single;
  for (let digits = 1; ; digits++) {
    const shortened = Number(single.toPrecision(digits));
    if (Math.fround(shortened) === single) return shortened;
  }
}
