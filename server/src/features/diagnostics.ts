import type { Report, Workspace } from '../workspace/workspace';

const EMPTY_STRING = /^(?:""|'')$/;

/** The reports that an editor shows. An empty key is about to be completed, so only `check` reports it. */
export function* editorReports(workspace: Workspace, path: string): Generator<void, Report[], void> {
  const reports = yield* workspace.diagnosticSteps(path);
  const { text } = workspace.file(path);
  const isEmptyKey = ({ code, start, end }: Report): boolean =>
    (code === 'unknown-key' || code === 'absent-key' || code === 'probable-typo') &&
    EMPTY_STRING.test(text.slice(start, end));
  return reports.filter((report) => !isEmptyKey(report));
}
