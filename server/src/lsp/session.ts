import type { Connection } from 'vscode-languageserver';
import type { Baselines } from '../workspace/baseline/baselines';
import type { Workspace } from '../workspace/workspace';
import type { ClientSupport } from './capabilities';
import type { Changes } from './changes';
import type { Documents } from './documents';
import type { EditorReports } from './editor-reports';
import type { LifeCycle } from './life-cycle';

/** What exists once the editor has introduced itself. */
export interface Session {
  readonly connection: Connection;
  readonly lifeCycle: LifeCycle;
  readonly client: ClientSupport;
  readonly workspace: Workspace;
  readonly baselines: Baselines;
  readonly documents: Documents;
  readonly changes: Changes;
  readonly reports: EditorReports;
}
