// Chooses which of our reports a document shows, so that none shows twice and none flickers.
//
// After an edit we answer within milliseconds, and another checker some time later. Until then its reports have their
// old positions, so they are moved along with the text here. And a new report of ours waits for that checker, if the
// checker had the last report of the same rule too.
import { findTwins, type Report, type Span } from './same-mistake';

/** How long after an edit a report waits for the other checker. Pyright alone pauses 250 ms before it begins. */
export const WAIT_MS = 2000;

/** A change of the text, in the offsets from before it. */
export interface Edit extends Span {
  readonly newLength: number;
}

/** `Item` is the editor's diagnostic. A server that reports again gives new ones. */
export interface FilteredDocument<Item> {
  text(): string;
  /** With its place in the present text. */
  reportOf(item: Item): Report;
  show(items: Item[]): void;
}

type Tracked<Item> = Report & { readonly item: Item };

export class ReportFilter<Item> {
  /** Nothing from an edit until the server has answered it. */
  private ours: Tracked<Item>[] | undefined;
  private theirs: Tracked<Item>[] = [];
  private shown: Tracked<Item>[] = [];
  private twins = new Map<Tracked<Item>, Tracked<Item>>();
  private waiting: ReturnType<typeof setTimeout> | undefined;

  /** `doubledRules` are the rules whose last report another checker had too. All documents share the set. */
  constructor(
    private readonly document: FilteredDocument<Item>,
    private readonly doubledRules: Set<string>,
  ) {
    this.wait();
  }

  setOurs(items: readonly Item[]): void {
    this.ours = items.map((item) => this.track(item));
    // An edit of another file can bring a new report too.
    if (!this.waiting) this.wait();
    this.update();
  }

  setTheirs(items: readonly Item[]): void {
    const known = new Map(this.theirs.map((report) => [report.item, report]));
    if (items.length === known.size && items.every((item) => known.has(item))) return;
    this.theirs = items.map((item) => known.get(item) ?? this.track(item));
    // Some checkers clear their reports before they set them again.
    if (!this.waiting) this.wait();
    this.update();
  }

  /** Each edit counts in the text that the one before it left. */
  edited(edits: readonly Edit[]): void {
    for (const edit of edits) {
      this.theirs = this.theirs.map((report) => moved(report, edit));
      this.shown = this.shown.map((report) => moved(report, edit));
    }
    this.ours = undefined;
    this.twins.clear();
    this.wait();
  }

  /** Our hidden reports for which another's squiggle touches this span. */
  hiddenAt(span: Span): Item[] {
    return [...this.twins].filter(([, twin]) => touches(twin, span)).map(([{ item }]) => item);
  }

  dispose(): void {
    clearTimeout(this.waiting);
  }

  private track(item: Item): Tracked<Item> {
    return { ...this.document.reportOf(item), item };
  }

  private wait(): void {
    clearTimeout(this.waiting);
    this.waiting = setTimeout(() => {
      this.waiting = undefined;
      // A checker need not report again if a text was replaced by its like, as a formatter may do.
      this.theirs = this.theirs.map((old) => (old.start < old.end ? old : this.track(old.item)));
      this.update();
    }, WAIT_MS);
  }

  private update(): void {
    const { ours, doubledRules } = this;
    if (!ours) return;
    this.twins = findTwins(ours, this.theirs, this.document.text());
    for (const { code } of this.twins.keys()) doubledRules.add(code);
    const isAwaited = (report: Report): boolean =>
      doubledRules.has(report.code) && !this.shown.some((old) => old.code === report.code && touches(old, report));
    const single = ours.filter((report) => !this.twins.has(report));
    const awaited = new Set(single.filter(isAwaited));
    if (!this.waiting) for (const { code } of awaited) doubledRules.delete(code);
    this.shown = this.waiting ? single.filter((report) => !awaited.has(report)) : single;
    this.document.show(this.shown.map(({ item }) => item));
  }
}

/** A span whose text is all replaced becomes empty. */
function moved<Moved extends Span>(span: Moved, edit: Edit): Moved {
  const growth = edit.newLength - (edit.end - edit.start);
  const start = span.start >= edit.end ? span.start + growth : span.start < edit.start ? span.start : edit.start;
  const end = span.end <= edit.start ? span.end : span.end > edit.end ? span.end + growth : edit.start;
  return { ...span, start, end: Math.max(start, end) };
}

function touches(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}
