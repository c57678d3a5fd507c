import { unlessFaulty, type Data } from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { toDataMap } from '@nx-manifests/workspace';

// Flux parses a secret before a chart gets it, so what must be masked is not always the text that is stored.

/** The values in a secret values file, or the text itself if it is no such file. */
export function partsOfFile(secret: string): string[] {
  return valuesIn(secret) ?? [secret];
}

/** A variable is filled into YAML, where it may be a list, lose its quotes, or end in a comment. */
export function partsOfVariable(secret: string): string[] {
  return [secret, ...(valuesIn(`value: ${secret}`) ?? [])];
}

/** `--set` drops quotes and backslashes, and reads what follows a comma as an item or as another key. */
export function partsOfAssignment(secret: string): string[] {
  const bare = secret.replace(/^["']+|["']+$/g, '');
  const pieces = /^\{|,/.test(bare) ? [...bare.split(/[,{}]/), ...bare.split(/[,{}=.[\]]/)] : [];
  return [secret, ...[bare, ...pieces].flatMap((piece) => [piece, piece.replace(/\\(.?)/gs, '$1')])].filter(
    Boolean,
  );
}

function valuesIn(text: string): string[] | undefined {
  const textsIn = (data: Data): string[] => {
    if (data === null || typeof data === 'boolean') return [];
    return typeof data === 'object' ? [...data.values()].flatMap(textsIn) : [String(data)];
  };
  return unlessFaulty(() => textsIn(toDataMap(parseValues(Buffer.from(text), ''))));
}
