// What is known of the keys at a place: from the checker where a TypedDict is declared, and else from the flow.

import { fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { enter } from '../checker/session';
import { FileFacts } from '../facts/units';
import type { Expression, Node, Span } from '../syntax/nodes';
import type { Shape, Type } from '../types/model';
import { isDeclared } from '../types/shapes';
import { isInAnnotation } from './annotations';
import { checkedTypeOf } from './checked';
import { type GuessEvidence, type GuessedWriters, guessKeys, guessWriters, typeWrittenAt } from './guesses';
import { type Effort, Inquiry } from './inquiry';
import { type Location, locationOfText } from './locations';
import { hasKeys, isLoose, withKeysSeen } from './loose-types';
import { withoutMistypedKeys, withoutTypos } from './rules/plain-dicts';
import { siteAt, siteBeingTyped } from './sites/at-cursor';
import type { KeySite } from './sites/key-site';
import { sitesOf } from './sites/resolve';
import { withFlow } from './sites/with-flow';
import { isColumnSite } from './tables/column-sites';

/** The checker's type of an expression, with the keys that the flow gives its plain dicts. */
export function typeOf(expression: Expression, effort: Effort = 'full'): Type {
  const checked = checkedTypeOf(expression);
  if (!isLoose(checked) || isInAnnotation(expression)) return checked;
  const inquiry = new Inquiry(fileOf(expression).program, effort);
  const seen = inquiry.typeOf(inquiry.valuesOf([expression]));
  return hasKeys(seen) ? withKeysSeen(checked, seen) : checked;
}

function completed(site: KeySite | undefined, effort: Effort, typing?: Node): KeySite | undefined {
  const found = site && withFlow(site, new Inquiry(fileOf(site.node).program, effort, typing));
  return found?.shapes.length ? found : undefined;
}

/** The key that is written at an offset, if any shape is known there. */
export function keySiteAt(file: SourceFile, offset: number, effort: Effort = 'full'): KeySite | undefined {
  enter(file);
  return completed(siteAt(file, offset), effort);
}

export function keySiteBeingTyped(file: SourceFile, offset: number): KeySite | undefined {
  enter(file);
  const site = siteBeingTyped(file, offset);
  return completed(site, 'full', site?.node);
}

/** The sites that a node is itself, not those inside it. */
export function keySitesOf(node: Node): KeySite[] {
  return writtenSitesOf(node).flatMap((site) => completed(site, 'full') ?? []);
}

/** The same with only the TypedDicts that the checker knows there, which may be none. */
export function writtenSitesOf(node: Node): KeySite[] {
  enter(fileOf(node));
  return sitesOf(node);
}

/** Reads many sites of one file at a glance. The keys of one display, or of one variable, share their answer. */
export class SiteReader {
  private readonly known = new Map<unknown, readonly Shape[]>();

  of(node: Node): KeySite[] {
    return writtenSitesOf(node).flatMap((site) => {
      const { subject } = site;
      if (site.shapes.length > 0) return site;
      const only =
        subject?.kind === 'built'
          ? subject.node
          : subject?.kind === 'value' && subject.nodes.length === 1 && !subject.path
            ? subject.nodes[0]
            : undefined;
      const found = only && FileFacts.of(fileOf(only)).slotOf(only);
      const identity = found ? `${found.unit.start} ${found.slot}` : site;
      const shapes = this.known.get(identity) ?? completed(site, 'glance')?.shapes ?? [];
      this.known.set(identity, shapes);
      return shapes.length > 0 ? { ...site, shapes } : [];
    });
  }
}

export interface GuessedKey extends Location {
  readonly name: string;
  readonly evidence: GuessEvidence;
}

/** The site that is being typed, which may have no shape, and the further keys that it probably takes. */
export function completionSiteAt(
  file: SourceFile,
  offset: number,
): {
  readonly site: KeySite | undefined;
  readonly guesses: () => GuessedKey[];
  /** Whether the types alone, without the flow, say that a TypedDict is meant. */
  readonly isTyped: boolean;
} {
  enter(file);
  const written = siteBeingTyped(file, offset);
  const inquiry = new Inquiry(file.program, 'full', written?.node);
  const site = written && withFlow(written, inquiry);
  const guesses = (): GuessedKey[] =>
    (site && !(isColumnSite(site) && site.shapes.some(({ definition }) => definition.keys.size > 0))
      ? withoutTypos(guessKeys(site, inquiry), site)
      : []
    ).map(({ name, evidence, place: { unit, slot } }) => ({
      name,
      evidence,
      file: unit.file,
      ...unit.spanOf(slot),
    }));
  return { site: site && withoutMistypedKeys(site), guesses, isTyped: written?.shapes.some(isDeclared) ?? false };
}

export interface KeyGuessAt {
  readonly name: string;
  readonly span: Span;
  readonly evidence: GuessedWriters['evidence'];
  readonly writers: readonly Location[];
  readonly type: () => Type;
}

/** Where the key at an offset is probably written, for a key that no known shape has. */
export function guessedKeyAt(file: SourceFile, offset: number): KeyGuessAt | undefined {
  enter(file);
  const written = siteAt(file, offset);
  if (!written?.name) return undefined;
  const inquiry = new Inquiry(file.program, 'brief');
  const guess = guessWriters(withFlow(written, inquiry), inquiry);
  const [first] = guess?.writers ?? [];
  if (!guess || !first) return undefined;
  const { name, start, end } = written;
  return {
    name,
    span: { start, end },
    evidence: guess.evidence,
    writers: guess.writers.map(locationOfText),
    type: () => typeWrittenAt(first, inquiry),
  };
}
