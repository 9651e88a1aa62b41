/** Adds items to a display or a call, in the layout that it has. */
import type { Call, Dict, Node, Span } from '../../../syntax/nodes';
import { enclosing } from '../../../syntax/walk';
import type { Patch } from './patch';
import { LINE_WIDTH, type Style, endsLine, lineEndAt, lineStartAt, marginAt, startsLine } from './text';

/** Source text, or a display that may be broken over lines. */
export type Value = string | { readonly entries: readonly Entry[] };

export interface Entry {
  /** Such as `"key": ` or `key=`. */
  readonly prefix: string;
  readonly value: Value;
}

export function flatValue(value: Value): string {
  return typeof value === 'string' ? value : `{${value.entries.map(flatEntry).join(', ')}}`;
}

function flatEntry({ prefix, value }: Entry): string {
  return prefix + flatValue(value);
}

/** The entry as it stands after `margin`, broken over lines if it is too long for one. */
function entryText(entry: Entry, margin: string, style: Style): string {
  const { prefix, value } = entry;
  const flat = flatEntry(entry);
  if (typeof value === 'string' || value.entries.length === 0 || margin.length + flat.length < LINE_WIDTH) return flat;
  return `${prefix}{${onePerLine(value.entries, margin, style)}}`;
}

/** What goes between the brackets, which open on a line that is indented by `margin`. */
function onePerLine(entries: readonly Entry[], margin: string, style: Style): string {
  const inner = margin + style.indent;
  const lines = entries.map((entry) => `${style.lineEnd}${inner}${entryText(entry, inner, style)},`);
  return lines.join('') + style.lineEnd + margin;
}

/** Replaces a span of one line with a display. */
export function replaceWithDisplay(patch: Patch, span: Span, entries: readonly Entry[]): void {
  const flat = flatValue({ entries });
  const fits = entries.length === 0 || fitsOnLine(patch, span, flat);
  patch.replace(span, fits ? flat : `{${onePerLine(entries, marginAt(patch.file, span.start), patch.style)}}`);
}

function fitsOnLine({ file }: Patch, { start, end }: Span, newText: string): boolean {
  return start - lineStartAt(file, start) + newText.length + lineEndAt(file, end) - end <= LINE_WIDTH;
}

/** Where an item ends with the parentheses around it, and where its comma stands. */
function tailOf(text: string, item: Node, close: number): { end: number; comma: number | undefined } {
  let { end } = item;
  for (const { 0: token, index } of text.slice(item.end, close).matchAll(/#.*|[,)]/g)) {
    if (token === ',') return { end, comma: item.end + index };
    if (token === ')') end = item.end + index + 1;
  }
  return { end, comma: undefined };
}

/** False while the closing bracket is still to be typed. */
export function appendEntries(patch: Patch, container: Dict | Call, entries: readonly Entry[]): boolean {
  const { file, style } = patch;
  const { text } = file;
  const isCall = container.kind === 'Call';
  const items: readonly Node[] = isCall ? container.args : container.items;
  const inside = { start: (isCall ? container.open : container.start) + 1, end: container.end - 1 };
  const last = items.at(-1);
  if (text.charAt(inside.end) !== (isCall ? ')' : '}') || (last?.end ?? inside.start) > inside.end) return false;
  const { end, comma } = last ? tailOf(text, last, inside.end) : { end: inside.start, comma: undefined };
  const flat = entries.map(flatEntry).join(', ');
  const margin = marginAt(file, inside.start);

  if (lineEndAt(file, inside.start) >= inside.end) {
    const [span, added] = last ? [{ start: end, end }, `, ${flat}`] : [inside, flat];
    if (fitsOnLine(patch, span, added) || enclosing(container, 'FString')) patch.replace(span, added);
    else patch.replace(inside, onePerLine([...writtenEntries(text, items, inside), ...entries], margin, style));
    return true;
  }
  const after = comma === undefined ? end : comma + 1;
  const inner = last && startsLine(file, last.start) ? marginAt(file, last.start) : undefined;
  if (last && inner === undefined) {
    patch.insert(end, `, ${flat}`);
    return true;
  }
  const itemMargin = inner ?? margin + style.indent;
  const lines = entries.map((entry) => style.lineEnd + itemMargin + entryText(entry, itemMargin, style)).join(',');
  const lacksComma = last !== undefined && comma === undefined;
  if (lacksComma) patch.insert(end, ',');
  patch.insert(endsLine(file, after) ? lineEndAt(file, after) : after, lacksComma ? lines : `${lines},`);
  return true;
}

function writtenEntries(text: string, items: readonly Node[], inside: Span): Entry[] {
  let from = inside.start;
  return items.map((item) => {
    const { end, comma } = tailOf(text, item, inside.end);
    const value = text.slice(from, end).trim();
    from = (comma ?? end) + 1;
    return { prefix: '', value };
  });
}
