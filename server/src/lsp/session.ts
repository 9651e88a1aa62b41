import type { Workspace } from '../workspace/workspace';
import type { ClientSupport } from './capabilities';
import type { Changes } from './changes';
import type { Connection } from './connection';
import type { Documents } from './documents';

/** What exists once the editor has introduced itself. */
export interface Session {
  readonly connection: Connection;
  readonly client: ClientSupport;
  readonly workspace: Workspace;
  readonly documents: Documents;
  readonly changes: Changes;
}
