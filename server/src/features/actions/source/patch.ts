import type { Edit } from '../../../analysis/locations';
import type { SourceFile } from '../../../binder/source-file';
import type { Span } from '../../../syntax/nodes';
import type { FileEdits } from '../../results';
import { Imports } from './imports';
import { StarImporters } from './star-imports';
import { type Style, styleOf } from './text';

/** The edits of one action in one file, with the imports that they need. */
export class Patch {
  readonly style: Style;
  readonly imports: Imports;
  readonly importers: StarImporters;
  /** The names of the definitions that it adds. */
  readonly newNames = new Set<string>();
  private readonly edits: Edit[] = [];

  /** Nobody reads an `isUnattended` patch first, so Python must not evaluate what it names of other modules. */
  constructor(
    readonly file: SourceFile,
    readonly isUnattended = false,
  ) {
    this.style = styleOf(file);
    this.imports = new Imports(file, this.style);
    this.importers = new StarImporters(file);
  }

  replace({ start, end }: Span, newText: string): this {
    this.edits.push({ start, end, newText });
    return this;
  }

  insert(offset: number, newText: string): this {
    return this.replace({ start: offset, end: offset }, newText);
  }

  wrap({ start, end }: Span, before: string, after: string): this {
    return this.insert(start, before).insert(end, after);
  }

  /** Edits that touch are made one, as editors disagree on their order. */
  finish(): FileEdits {
    const edits: Edit[] = [];
    for (const edit of [...this.imports.edits(), ...this.edits].sort((a, b) => a.start - b.start || a.end - b.end)) {
      const last = edits.at(-1);
      if (!last || last.end < edit.start) edits.push(edit);
      else
        edits.splice(-1, 1, {
          start: last.start,
          end: Math.max(last.end, edit.end),
          newText: last.newText + edit.newText,
        });
    }
    return { file: this.file, edits };
  }
}

/** Installed packages and typeshed are never edited. */
export function isEditable(file: SourceFile): boolean {
  return file.origin === 'workspace';
}

export function applyEdits({ file: { text }, edits }: FileEdits): string {
  let result = '';
  let from = 0;
  for (const { start, end, newText } of edits) {
    result += text.slice(from, start) + newText;
    from = end;
  }
  return result + text.slice(from);
}
