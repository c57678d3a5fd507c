import type { asn1 } from 'node-forge';
import type { ByteString } from '@nx-manifests/gotemplate';
import { bufferOf } from './buffers';
import { forgeAsn1 } from './libraries';

/** An ASN.1 value. Like Go strings here, node-forge's bytes are one character each. */
export type Node = asn1.Asn1;

export const Tag = {
  boolean: 1,
  integer: 2,
  bitString: 3,
  octetString: 4,
  null: 5,
  objectId: 6,
  utf8String: 12,
  sequence: 16,
  set: 17,
  printableString: 19,
  utcTime: 23,
  generalizedTime: 24,
} as const;

export function node(tag: number, content: ByteString | Node[]): Node {
  return forgeAsn1().create(forgeAsn1().Class.UNIVERSAL, tag, Array.isArray(content), content);
}

/** A value whose tag, such as `[3]`, has a meaning only in its place. */
export function tagged(tag: number, content: ByteString | Node[]): Node {
  return forgeAsn1().create(forgeAsn1().Class.CONTEXT_SPECIFIC, tag, Array.isArray(content), content);
}

/** Leaves out the optional members that are absent. */
export function sequence(...members: (Node | false | undefined)[]): Node {
  return node(
    Tag.sequence,
    members.filter((member) => !!member),
  );
}

export function objectId(dotted: string): Node {
  return node(Tag.objectId, forgeAsn1().oidToDer(dotted).getBytes());
}

export function encode(value: Node): ByteString {
  return forgeAsn1().toDer(value).getBytes();
}

export function decode(der: Buffer | ByteString): Node {
  // The type definitions lack the options. Without this option, node-forge would also decode keys whose bytes
  // happen to look like ASN.1.
  const fromDer = forgeAsn1().fromDer as unknown as (bytes: ByteString, options: object) => Node;
  return fromDer(typeof der === 'string' ? der : der.toString('latin1'), { decodeBitStrings: false });
}

export function membersOf(value: Node | undefined): Node[] {
  return Array.isArray(value?.value) ? value.value : [];
}

export function bytesOf(value: Node | undefined): ByteString {
  return typeof value?.value === 'string' ? value.value : '';
}

export function encodePem(label: string, value: Node): ByteString {
  const lines = bufferOf(encode(value))
    .toString('base64')
    .replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN ${label}-----\n${lines}-----END ${label}-----\n`;
}

/** The first block, whatever text surrounds it. */
export function decodePem(text: ByteString): { label: string; der: Buffer } | undefined {
  const block = /^-----BEGIN ([^\n-]*)-----[ \t\r]*\n([A-Za-z0-9+/=\s]*)^-----END \1-----[ \t]*$/m;
  const [, label, body = ''] = block.exec(text) ?? [];
  return label === undefined ? undefined : { label, der: Buffer.from(body, 'base64') };
}
