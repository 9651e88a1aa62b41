import { getHeapStatistics } from 'node:v8';
import type { Settings } from '../../../../shared/settings';
import { createNodeHost } from '../../node/node-host';
import { Workspace } from '../../workspace/workspace';
import { offerDataParsers } from '../data-parsers';
import { printable } from '../terminal';
import { type Finding, findingsOf } from './finding';
import { unresolvedImportsOf } from './unresolved-imports';

/** All that a thread needs to see the project as every other does. */
export interface CheckerSetup {
  readonly folder: string;
  /** The command line's paths, absolute. */
  readonly paths: readonly string[];
  readonly overrides: Partial<Settings>;
  /** Whether files are checked again after they change. */
  readonly isWatching: boolean;
}

export interface FileResult {
  readonly path: string;
  readonly findings: readonly Finding[];
  readonly unresolvedImports: readonly string[];
  /** The stack trace behind an `internal-error`, for a bug report. */
  readonly crash: string | undefined;
  readonly ranOutOfStack: boolean;
}

/** A survey reads all that a file imports, which a check of a few files would not repay. */
const FILES_BEFORE_SURVEY = 10;

/** A check keeps more text loaded than the editor does, as far as the heap allows, so that few files are parsed twice. */
const MAX_RESIDENT_TEXT = 24_000_000;
const HEAP_BYTES_PER_CHARACTER = 128;

/** One thread's workspace. */
export class FileChecker {
  readonly host = createNodeHost();
  readonly workspace: Workspace;
  private readonly errors: unknown[] = [];
  /** The workspace keeps a failed check's report, but throws its error only once. */
  private readonly overflowed = new Set<string>();
  private checkedCount = 0;

  constructor(readonly setup: CheckerSetup) {
    const { folder, paths, overrides } = setup;
    offerDataParsers();
    const onInternalError = (error: unknown): void => void this.errors.push(error);
    const residentTextBudget = Math.min(
      getHeapStatistics().heap_size_limit / HEAP_BYTES_PER_CHARACTER,
      MAX_RESIDENT_TEXT,
    );
    this.workspace = new Workspace(this.host, {
      folders: [folder],
      alsoSearched: paths,
      overrides,
      onInternalError,
      residentTextBudget,
    });
  }

  check(path: string): FileResult {
    if (!this.setup.isWatching && ++this.checkedCount > FILES_BEFORE_SURVEY) this.workspace.survey(path);
    const findings = findingsOf(this.workspace, path);
    const errors = this.errors.splice(0);
    const crash = errors[0] instanceof Error ? errors[0].stack?.split('\n').map(printable).join('\n') : undefined;
    if (errors.some(isStackOverflow)) this.overflowed.add(path);
    else if (!findings.some(({ code }) => code === 'internal-error')) this.overflowed.delete(path);
    const unresolvedImports = unresolvedImportsOf(this.workspace, path);
    return { path, findings, unresolvedImports, crash, ranOutOfStack: this.overflowed.has(path) };
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}
