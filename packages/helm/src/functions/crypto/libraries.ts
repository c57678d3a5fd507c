// Most charts use none of these, so each is loaded on first use.

export function nodeCrypto(): typeof import('node:crypto') {
  return require('node:crypto') as typeof import('node:crypto');
}

export function bcryptjs(): typeof import('bcryptjs') {
  return require('bcryptjs') as typeof import('bcryptjs');
}

export function forgeAsn1(): typeof import('node-forge').asn1 {
  return require('node-forge/lib/asn1') as typeof import('node-forge').asn1;
}
