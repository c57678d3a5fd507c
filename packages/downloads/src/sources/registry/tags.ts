import { displayUrl, fault } from '../../fault';
import { webUrl, type Answer } from '../../http/client';
import { listMember, parseJson } from '../json';
import type { RegistrySession } from './session';

const MAX_PAGES = 1000;

/**
 * Reads every page of tags, or fails. With only part of the list, an older version could end up in the lock.
 */
export async function listTags(
  session: RegistrySession,
  repository: string,
  address: string,
): Promise<string[]> {
  const pages: unknown[][] = [];
  for (let page: URL | 'tags/list' | undefined = 'tags/list'; page;) {
    if (pages.length === MAX_PAGES) throw fault('download-failed', `${address} lists tags without end`);
    const answer = await session.get(repository, String(page), { isText: true });
    if (!answer && page === 'tags/list') break;
    if (!answer) {
      const message = `the list of tags in ${address} breaks off: ${displayUrl(page as URL)} answered with status 404`;
      throw fault('download-failed', message);
    }
    pages.push(listMember(parseJson(answer.body, `the list of tags in ${address}`), 'tags'));
    page = nextPage(answer);
  }
  return pages.flat().map(String);
}

/** Like Helm, also follows a `Link` header that has no `rel`. */
function nextPage({ headers, url }: Answer): URL | undefined {
  const links = [...String(headers.link ?? '').matchAll(/<([^>]*)>([^<]*)/g)];
  const next =
    links.find(([, , parameters = '']) => /\brel\s*=\s*(?:"[^"]*\b|'?)next\b/i.test(parameters)) ??
    links.find(([, , parameters = '']) => !/\brel\s*=/i.test(parameters));
  return next?.[1] ? webUrl(next[1], url) : undefined;
}
