import type { SourceFile } from '../../binder/source-file';
import type { Workspace } from '../../workspace/workspace';
import type { Work } from '../results';
import { type Piece, piecesOf, textIn } from './pieces';

/** Something to look for: every match of the regular expression `pattern` holds the plain text `needle`. */
export interface Term {
  readonly needle: string;
  readonly pattern: string;
}

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Finds the pieces of code that mention some terms. Looking at a piece may add more terms. Nothing is indexed. */
export class TextSearch {
  /** The files that have held a term. */
  readonly matchedFiles = new Set<SourceFile>();
  private readonly words = new Set<string>();
  private terms: Term[] = [];
  private isStopped = false;
  private queued: Piece[] = [];
  private allFiles: readonly SourceFile[] | undefined;

  /** `only` keeps the search to one file. */
  constructor(
    readonly workspace: Workspace,
    only?: SourceFile,
  ) {
    this.allFiles = only && [only];
  }

  add(term: Term): void {
    this.terms.push(term);
  }

  addWord(word: string): void {
    if (word === '' || this.words.has(word)) return;
    this.words.add(word);
    this.add({ needle: word, pattern: /^\w+$/.test(word) ? `\\b${word}\\b` : escapePattern(word) });
  }

  /** Has a piece visited whatever its text. */
  addPiece(piece: Piece | undefined): void {
    if (piece) this.queued.push(piece);
  }

  /** No further piece is visited. */
  stop(): void {
    this.isStopped = true;
  }

  /** A piece is visited again in each round in which it mentions a new term. `mentions` tests for those. */
  *run(visit: (piece: Piece, mentions: (text: string) => boolean) => void): Work<void> {
    while (this.terms.length > 0 || this.queued.length > 0) {
      for (let piece = this.queued.pop(); piece; piece = this.queued.pop()) {
        if (this.hasStopped()) return;
        visit(piece, () => false);
        yield { done: 0, total: this.queued.length + 1 };
      }
      const terms = this.terms.splice(0);
      if (terms.length === 0 || this.hasStopped()) return;
      const pattern = new RegExp(terms.map((term) => term.pattern).join('|'));
      const mentions = (text: string): boolean => pattern.test(text);
      const files = yield* this.filesFor(terms, mentions);
      for (const [done, file] of files.entries()) {
        yield { done, total: files.length };
        for (const piece of piecesOf(file)) {
          if (!mentions(textIn(file, piece))) continue;
          visit(piece, mentions);
          if (this.hasStopped()) return;
          if (piece.node.kind === 'FunctionDef') yield { done, total: files.length };
        }
      }
    }
  }

  /** A method, because the compiler would keep a narrowing of the field across a visit. */
  private hasStopped(): boolean {
    return this.isStopped;
  }

  /** One term is looked for on disk. For more, it is cheaper to read every file once. */
  private *filesFor([first, second]: readonly Term[], mentions: (text: string) => boolean): Work<SourceFile[]> {
    const needle = second || !first ? '' : first.needle;
    const read: SourceFile[] = [];
    const matching: SourceFile[] = [];
    for (const file of this.allFiles ?? this.workspace.filesContaining(needle)) {
      read.push(file);
      if (mentions(file.text)) {
        matching.push(file);
        this.matchedFiles.add(file);
      }
      yield { done: 0, total: matching.length + 1 };
    }
    if (needle === '') this.allFiles = read;
    return matching;
  }
}
