import { URI } from 'vscode-uri';
import { isAbsolute, normalizePath } from '../workspace/paths';

/** A file has no query or fragment, so these belong to its name even where an editor has not escaped them. */
function escapeDelimiters(text: string): string {
  return text.replace(/[#?]/g, encodeURIComponent);
}

/** The core's path for a URI. A document that is not a file goes by its URI. */
export function pathOfUri(uri: string): string {
  if (!/^file:/i.test(uri)) return uri;
  const { authority, path } = URI.parse(escapeDelimiters(uri));
  if (/^[a-z]:$/i.test(authority)) return normalizePath(authority + path);
  if (authority !== '' && authority !== 'localhost') return normalizePath(`//${authority}${path}`);
  return normalizePath(path.replace(/^\/(?=[a-z]:(?:\/|$))/i, ''));
}

export function uriOfPath(path: string): string {
  if (!isAbsolute(path)) return path;
  const start = path.startsWith('//') ? 'file:' : path.startsWith('/') ? 'file://' : 'file:///';
  return start + escapeDelimiters(encodeURI(path));
}
