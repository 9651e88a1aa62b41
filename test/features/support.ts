// Python with marks: `‸` is the cursor and `⟦…⟧` an expected span.
import type { Edit, Location } from '../../server/src/analysis/locations';
import { complete } from '../../server/src/features/completion';
import { hover } from '../../server/src/features/hover';
import { rename } from '../../server/src/features/rename';
import type { Completion } from '../../server/src/features/results';
import * as readers from '../../server/src/schema';
import { setReaders } from '../../server/src/sources/readers';
import { finish } from '../../server/src/workspace/steps';
import type { Settings } from '../../shared/settings';
import { pathOf, workspaceOf } from '../support/memory-host';

setReaders(() => readers);

export const SHOP = `\
from typing import Literal, NotRequired, TypedDict
from typing_extensions import ReadOnly

class Address(TypedDict):
    street: str
    city: str

class Order(TypedDict):
    """One purchase."""
    id: ReadOnly[int]
    note: NotRequired[str]
    total: float
    """Amount due, in euros."""
    status: Literal["open", "paid"]
    ship_to: Address

class Text(TypedDict):
    type: Literal["text"]
    body: str

class Image(TypedDict):
    type: Literal["image"]
    url: str
    formats: NotRequired[list[Literal["png", "svg"]]]

def place(order: Order) -> None: ...
def load() -> Order: ...
def send(parts: list[Text | Image]) -> None: ...
order: Order = load()
part: Text | Image
`;

export type Marked = string | Record<string, string>;

export function applyEdits(text: string, edits: readonly Edit[]): string {
  const lastFirst = edits.toSorted((a, b) => b.start - a.start);
  return lastFirst.reduce(
    (result, { start, end, newText }) => result.slice(0, start) + newText + result.slice(end),
    text,
  );
}

function mapTexts(files: Record<string, string>, map: (text: string, name: string) => string) {
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, map(text, name)]));
}

/** A lone text is `main.py`, with all of `shop.py` imported. */
export class Project {
  readonly marked: Record<string, string>;
  readonly texts: Record<string, string>;
  readonly workspace;
  readonly file;
  readonly offset: number;

  constructor(marked: Marked, settings: Partial<Settings> = {}) {
    this.marked = typeof marked === 'string' ? { 'shop.py': SHOP, 'main.py': `from shop import *\n${marked}` } : marked;
    this.texts = mapTexts(this.marked, (text) => text.replace(/[‸⟦⟧]/g, ''));
    this.workspace = workspaceOf(this.texts, { pythonVersion: [3, 11], ...settings });
    const [name, text] = Object.entries(this.marked).find(([, each]) => each.includes('‸')) ?? ['main.py', ''];
    this.file = this.workspace.file(pathOf(name));
    this.offset = text.replace(/[⟦⟧]/g, '').indexOf('‸');
  }

  get at() {
    return [this.workspace, this.file, this.offset] as const;
  }

  /** The files with their expected spans, and no cursor. */
  get expected() {
    return mapTexts(this.marked, (text) => text.replace('‸', ''));
  }

  expectedWith(newText: string) {
    return mapTexts(this.expected, (text) => text.replace(/⟦.*?⟧/gs, () => newText));
  }

  /** The files with these spans marked, to compare with `expected`. */
  marking(locations: readonly Location[]) {
    return mapTexts(this.texts, (text, name) => {
      const here = locations.filter(({ file }) => file.path === pathOf(name));
      return applyEdits(
        text,
        here.map(({ start, end }) => ({ start, end, newText: `⟦${text.slice(start, end)}⟧` })),
      );
    });
  }

  hover() {
    return hover(...this.at)
      ?.blocks.map(({ text }) => text)
      .join('\n\n');
  }

  labels() {
    return complete(...this.at).flatMap(({ kind, label }) => (kind === 'fill' ? [] : [label]));
  }

  /** The code after the first line, once the item is accepted. */
  accept(wanted: string, cursor = '') {
    const item = complete(...this.at).find(({ label }) => label === wanted);
    const text = item && applyEdits(this.file.text, [{ ...item.span, newText: inserted(item) + cursor }]);
    return text?.replace('from shop import *\n', '');
  }

  /** The files after the rename, or the reason for refusing it. */
  rename(newName: string) {
    const result = finish(rename(...this.at, newName));
    if (!result || 'refused' in result) return result?.refused;
    return mapTexts(this.texts, (text, name) =>
      applyEdits(text, result.certain.find(({ file }) => file.path === pathOf(name))?.edits ?? []),
    );
  }

  /** Why a rename needs confirmation, or is refused. */
  doubts(newName: string) {
    const result = finish(rename(...this.at, newName));
    if (!result || 'refused' in result) return result?.refused;
    return [...result.doubtful.map(({ reason }) => reason), ...result.notes].join('\n');
  }

  codes() {
    const names = Object.keys(this.texts).filter((name) => /\.pyi?$/.test(name));
    return names.flatMap((name) => this.workspace.diagnostics(pathOf(name)).map(({ code }) => `${name} ${code}`));
  }
}

function inserted({ insert }: Completion): string {
  return insert.map((part) => (typeof part === 'string' ? part : `«${part.placeholder}»`)).join('');
}
