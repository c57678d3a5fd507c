const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[eE]([+-]?\d+)|([KMGTPE])i|([numkMGTPE]))?$/;
const EXPONENTS: Record<string, number> = { n: -9, u: -6, m: -3, k: 3, M: 6, G: 9, T: 12, P: 15, E: 18 };

/** The amount that a quantity such as `512Mi` stands for, or `undefined` if the text is none. */
export function parseQuantity(text: string): number | undefined {
  const [, digits, exponent, binary, decimal] = QUANTITY.exec(text) ?? [];
  if (digits === undefined) return undefined;
  if (binary) return Number(digits) * 1024 ** ('KMGTPE'.indexOf(binary) + 1);
  return Number(`${digits}e${exponent ?? (decimal ? EXPONENTS[decimal] : 0)}`);
}
