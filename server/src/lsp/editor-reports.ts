import { editorReports, isFlowWarning, quickEditorReports } from '../features/diagnostics';
import { compareReports, type Report, type Workspace } from '../workspace/workspace';
import { spanAfterEdits } from './carry';
import type { Changes } from './changes';
import type { Documents } from './documents';
import type { Steps } from './long-work';

/**
 * A workspace of about 700 lines is searched in a few milliseconds, so its first answer is whole. The limit is a size
 * and not a time, so that a slow machine gives the same answers as a fast one.
 */
export const SMALL_WORKSPACE_SIZE = 30_000;

/** A file's flow warnings, with the text that their offsets count in. */
interface FlowWarnings {
  readonly text: string;
  readonly reports: readonly Report[];
}

/** Gives a file's reports, and keeps the flow warnings of each open one to show while they are being found anew. */
export class EditorReports {
  private readonly kept = new Map<string, FlowWarnings>();

  constructor(
    private readonly workspace: Workspace,
    private readonly documents: Documents,
    changes: Changes,
  ) {
    changes.listen(() => {
      for (const path of this.kept.keys()) if (!this.isOpen(path)) this.kept.delete(path);
    });
  }

  /** All the reports, however long the search of the workspace takes. */
  *whole(path: string): Steps<void, Report[]> {
    const reports = yield* editorReports(this.workspace, path);
    const { text } = this.workspace.file(path);
    if (this.isOpen(path)) this.kept.set(path, { text, reports: reports.filter(isFlowWarning) });
    return reports;
  }

  /** The reports that can be had at once. For an open file in a large workspace, the flow warnings are the last found. */
  *prompt(path: string): Steps<void, Report[]> {
    if (!this.isOpen(path) || this.workspace.isSmallerThan(SMALL_WORKSPACE_SIZE)) return yield* this.whole(path);
    const quick = yield* quickEditorReports(this.workspace, path);
    return [...quick, ...this.carried(path)].sort(compareReports);
  }

  private carried(path: string): readonly Report[] {
    const before = this.kept.get(path);
    if (!before) return [];
    const { text } = this.workspace.file(path);
    const reports = before.reports.flatMap((report): Report | [] => {
      const span = spanAfterEdits(before.text, text, report);
      const related = report.related?.flatMap((place) => {
        const file = { path: place.file.path, text: this.workspace.file(place.file.path).text };
        const moved = spanAfterEdits(place.file.text, file.text, place);
        return moved ? { ...place, ...moved, file } : [];
      });
      return span ? { ...report, ...span, related } : [];
    });
    this.kept.set(path, { text, reports });
    return reports;
  }

  private isOpen(path: string): boolean {
    return this.documents.at(path).length > 0;
  }
}
