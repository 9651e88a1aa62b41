import type { FileText } from '../../analysis/locations';
import type { Workspace } from '../../workspace/workspace';

/** A failure on one piece of code is logged, and does not hide what the rest gives. A rename must not use it. */
export function survive(workspace: Workspace, { path }: FileText, act: () => void): void {
  try {
    act();
  } catch (error) {
    workspace.noteInternalError(error, path);
  }
}
