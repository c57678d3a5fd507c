/** A float as go-yaml writes it: the shortest digits, with an exponent below 1e-4 and from 1e6 on. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return '.nan';
  if (!Number.isFinite(value)) return value > 0 ? '.inf' : '-.inf';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e6) return String(value);
  return value.toExponential().replace(/(?<=e[-+])\d$/, '0$&');
}

/** The same with only the digits that a float32 holds, as Helm turns a float into a key. */
export function formatFloat32(value: number): string {
  const single = Math.fround(value);
  if (single === 0 || !Number.isFinite(single)) return formatFloat(single);
  for (let digits = 1; ; digits++) {
    const shortened = Number(single.toPrecision(digits));
    if (Math.fround(shortened) === single) return formatFloat(shortened);
  }
}
