import { getHeapStatistics } from 'node:v8';
import type { Settings } from '../../../../shared/settings';
import { createNodeHost } from '../../node/node-host';
import { Workspace } from '../../workspace/workspace';
import { type Finding, findingsOf } from './finding';
import { printable } from '../terminal';

/** All that a thread needs to see the project as every other does. */
export interface CheckerSetup {
  readonly folder: string;
  readonly overrides: Partial<Settings>;
}

export interface FileResult {
  readonly findings: readonly Finding[];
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
  private checkedCount = 0;

  constructor(readonly setup: CheckerSetup) {
    const { folder, overrides } = setup;
    const onInternalError = (error: unknown): void => void this.errors.push(error);
    const residentTextBudget = Math.min(
      getHeapStatistics().heap_size_limit / HEAP_BYTES_PER_CHARACTER,
      MAX_RESIDENT_TEXT,
    );
    this.workspace = new Workspace(this.host, { folders: [folder], overrides, onInternalError, residentTextBudget });
  }

  check(path: string): FileResult {
    if (++this.checkedCount > FILES_BEFORE_SURVEY) this.workspace.survey(path);
    const findings = findingsOf(this.workspace, path);
    const errors = this.errors.splice(0);
    const crash = errors[0] instanceof Error ? errors[0].stack?.split('\n').map(printable).join('\n') : undefined;
    return { findings, crash, ranOutOfStack: errors.some(isStackOverflow) };
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}
