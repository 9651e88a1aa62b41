import { FLOW_RULES } from '../analysis/rules/finding';
import type { Report, Workspace } from '../workspace/workspace';

const EMPTY_STRING = /^(?:""|'')$/;

/** All the reports that an editor shows. */
export function* editorReports(workspace: Workspace, path: string): Generator<void, Report[], void> {
  return withoutEmptyKeys(workspace, path, yield* workspace.diagnosticSteps(path));
}

/** The same less the flow warnings, so that the workspace is not searched. */
export function* quickEditorReports(workspace: Workspace, path: string): Generator<void, Report[], void> {
  return withoutEmptyKeys(workspace, path, yield* workspace.quickDiagnosticSteps(path));
}

/** Whether a code is that of a warning on plain dicts, in which any file of the workspace may have a say. */
export function isFlowWarning({ code }: { readonly code?: unknown }): boolean {
  return FLOW_RULES.some((each) => each === code);
}

/** An empty key is about to be completed, so only `check` reports it. */
function withoutEmptyKeys(workspace: Workspace, path: string, reports: readonly Report[]): Report[] {
  const { text } = workspace.file(path);
  const isEmptyKey = ({ code, start, end }: Report): boolean =>
    (code === 'unknown-key' || code === 'absent-key' || code === 'probable-typo' || code === 'stale-key') &&
    EMPTY_STRING.test(text.slice(start, end));
  return reports.filter((report) => !isEmptyKey(report));
}
