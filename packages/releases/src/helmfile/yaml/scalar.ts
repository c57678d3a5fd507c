import { GoObject } from '@nx-manifests/gotemplate';
import { isTimestamp, resolvePlain, type ByteString, type Value } from '@nx-manifests/helm';

/** What a scalar without quotes means to Helmfile. Unlike Helm, it takes `yes` and `off` for text, and knows dates. */
export function resolveScalar(text: ByteString): Value {
  const value = resolvePlain(text);
  if (typeof value === 'boolean') return /^(true|false)$/i.test(text) ? value : text;
  return isTimestamp(text) ? new Timestamp(text) : value;
}

/** A key that means a number or a boolean loses its spelling: `1.10` becomes `1.1`. */
export function resolveKey(text: ByteString): ByteString {
  const value = resolveScalar(text);
  return typeof value === 'object' ? text : String(value);
}

class Timestamp extends GoObject {
  readonly typeName = 'time.Time';
  readonly kind = 'struct';
  private readonly date: string;
  private readonly time: string;
  private readonly zone: string;

  constructor(text: string) {
    super();
    const [, date = '', time = '0:0:0', fraction = '', zone = 'Z'] =
      /^([\d-]+)(?:[Tt ]+([\d:]+)(?:[.,](\d+))?(.+)?)?$/.exec(text)!;
    const padded = (numbers: string): string => numbers.replace(/\b\d\b/g, '0$&');
    this.date = padded(date);
    this.time = padded(time) + `.${fraction.slice(0, 9)}`.replace(/\.?0*$/, '');
    this.zone = zone.endsWith('00:00') ? 'Z' : zone;
  }

  override stringify(): ByteString {
    const offset = this.zone.replace(':', '');
    return `${this.date} ${this.time} ${offset === 'Z' ? '+0000 UTC' : `${offset} ${offset}`}`;
  }

  override marshal(): Value {
    return `${this.date}T${this.time}${this.zone}`;
  }
}
