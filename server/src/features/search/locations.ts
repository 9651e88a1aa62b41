import type { Location } from '../../analysis/locations';

/** The first of those that start at one place. */
export function distinct<Each extends Location>(locations: readonly Each[]): Each[] {
  const seen = new Set<string>();
  return locations.filter(({ file, start }) => seen.size < seen.add(`${start}:${file.path}`).size);
}

export function byPlace(a: Location, b: Location): number {
  return Number(a.file.path > b.file.path) - Number(a.file.path < b.file.path) || a.start - b.start;
}
