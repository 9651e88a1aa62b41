// The patterns of `.gitignore` files and of the `exclude` setting.
import ignore, { type Ignore } from 'ignore';
import { isWithin, pathBelow } from './paths';

/** Patterns in the syntax of `.gitignore`, and the folder that they start at. */
export interface Patterns {
  readonly base: string;
  readonly matcher: Ignore;
  readonly ignoresCase: boolean;
}

export function patternsOf(base: string | undefined, text: string | undefined, ignoresCase = false): Patterns[] {
  return base === undefined || !text ? [] : [{ base, ignoresCase, matcher: newMatcher(ignoresCase).add(text) }];
}

/** A matcher ignores all that lies in a folder that it ignores, so it must be told when a nested `!lib/` overrules it. */
export function withFolderIncluded(patterns: Patterns, folder: string): Patterns {
  if (!isIgnored([patterns], folder, true)) return patterns;
  const literal = pathBelow(folder, patterns.base).replace(/[\\*[ ]/g, '\\$&');
  return { ...patterns, matcher: newMatcher(patterns.ignoresCase).add(patterns.matcher).add(`!/${literal}/`) };
}

function newMatcher(ignorecase: boolean): Ignore {
  return ignore({ ignorecase, allowRelativePaths: true });
}

/** The first of `layers` that speaks of the path decides. */
export function isIgnored(layers: readonly Patterns[], path: string, isFolder: boolean): boolean {
  for (const { base, matcher } of layers) {
    if (path === base || !isWithin(path, base)) continue;
    const { ignored, unignored } = matcher.test(pathBelow(path, base) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
