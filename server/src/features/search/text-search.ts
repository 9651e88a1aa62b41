import { type Piece, piecesOf, textIn } from '../../analysis/pieces';
import type { SourceFile } from '../../binder/source-file';
import type { Workspace } from '../../workspace/workspace';
import type { Work } from '../results';

/** Something to look for: every match of the regular expression `pattern` holds the plain text `needle`. */
export interface Term {
  readonly needle: string;
  readonly pattern: string;
}

function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Finds the pieces of code that mention some terms. Looking at a piece may add more terms. */
export class TextSearch {
  /** The files that have held a term. */
  readonly matchedFiles = new Set<SourceFile>();
  private readonly words = new Set<string>();
  private terms: Term[] = [];

  private queued: Piece[] = [];

  /** `only` keeps the search to one file. */
  constructor(
    readonly workspace: Workspace,
    readonly only?: SourceFile,
  ) {}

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

  /** A piece is visited again in each round in which it mentions a new term. `mentions` tests for those. */
  *run(visit: (piece: Piece, mentions: (text: string) => boolean) => void): Work<void> {
    while (this.terms.length > 0 || this.queued.length > 0) {
      for (let piece = this.queued.pop(); piece; piece = this.queued.pop()) {
        visit(piece, () => false);
        yield { done: 0, total: this.queued.length + 1 };
      }
      const terms = this.terms.splice(0);
      if (terms.length === 0) return;
      const pattern = new RegExp(terms.map((term) => term.pattern).join('|'));
      const mentions = (text: string): boolean => pattern.test(text);
      const files = yield* this.filesFor(terms, mentions);
      for (const [done, file] of files.entries()) {
        yield { done, total: files.length };
        for (const piece of piecesOf(file)) {
          if (!mentions(textIn(file, piece))) continue;
          visit(piece, mentions);
          if (piece.node.kind === 'FunctionDef') yield { done, total: files.length };
        }
      }
    }
  }

  private *filesFor(terms: readonly Term[], mentions: (text: string) => boolean): Work<SourceFile[]> {
    const seen = new Set<SourceFile>();
    const matching: SourceFile[] = [];
    for (const { needle } of terms) {
      for (const file of this.only ? [this.only] : this.workspace.filesContaining(needle)) {
        if (seen.size < seen.add(file).size && mentions(file.text)) {
          matching.push(file);
          this.matchedFiles.add(file);
        }
        yield { done: 0, total: matching.length + 1 };
      }
    }
    return matching;
  }
}
