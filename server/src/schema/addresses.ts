// Matches the address of an HTTP call with the paths of an API.

/** Stands in an address for a part that the code computes. */
export const HOLE = '\0';

export interface Address {
  /** Absent where the code does not show it. */
  readonly host: string | undefined;
  readonly segments: readonly string[];
  /** The address starts with something unknown, which may hold a server's own path. */
  readonly isOpen: boolean;
}

const LOCAL_HOST = /^(?:localhost|127\.[\d.]+|0\.0\.0\.0|\[::1\])$/;

/** Also reads the URL of a server, whose variables in braces are holes. */
export function parseAddress(text: string): Address {
  const [, authority, path = ''] = /^(?:(?:[a-z\0]+:)?\/\/([^/?#]*))?([^?#]*)/i.exec(text) ?? [];
  const host = authority
    ?.replace(/^.*@/, '')
    .replace(/:[\d\0]*$/, '')
    .toLowerCase();
  const isOpen = authority === undefined || authority.endsWith(HOLE);
  const segments = (authority === undefined ? path.replace(/^\0+/, '') : path).split('/').filter(Boolean);
  return { host: host?.includes(HOLE) ? undefined : host, segments, isOpen };
}

export function withHoles(template: string): string {
  return template.replace(/\{[^{}]*\}/g, HOLE);
}

/** What is left of an address after a server's part of it, for each way in which it can be that server's. */
export function pathsBelow(address: Address, server: Address): (readonly string[])[] {
  const { host, segments, isOpen } = address;
  if (host !== undefined && server.host !== undefined && host !== server.host && !LOCAL_HOST.test(host)) return [];
  const base = server.segments;
  const shown = isOpen ? [...base.keys(), base.length].map((hidden) => base.slice(hidden)) : [base];
  return shown
    .filter((part) => part.every((template, index) => fits(segments[index], template)))
    .map(({ length }) => segments.slice(length));
}

/** How many fixed segments of a path the address spells, or 0 if it is not that path. */
export function fixedSegments(segments: readonly string[], path: string): number {
  const templates = withHoles(path).split('/').filter(Boolean);
  if (templates.length !== segments.length || !templates.every((one, index) => fits(segments[index], one))) return 0;
  return templates.filter((one) => one !== HOLE).length;
}

/** A computed segment fits only a parameter. */
function fits(segment: string | undefined, template: string): boolean {
  if (segment === undefined || !template.includes(HOLE)) return segment === template;
  const [before, after] = [template.slice(0, template.indexOf(HOLE)), template.slice(template.lastIndexOf(HOLE) + 1)];
  return segment.length > before.length + after.length && segment.startsWith(before) && segment.endsWith(after);
}
