/**
 * Gives the plain dicts of many files named TypedDicts. The edits are tried on a second workspace, and a class that
 * brings a new report is given up. Passes are made until one changes nothing, so that a second run changes nothing too.
 */
import { analyse } from '../analysis/checked';
import type { SourceFile } from '../binder/source-file';
import { WORD } from '../syntax/mentions';
import type { Report, Workspace } from '../workspace/workspace';
import { applyEdits, isEditable } from './actions/source/patch';
import { type PlannedClass, planClasses } from './annotating/classes';
import { Families, type Family } from './annotating/families';
import { WorkspaceWriter } from './annotating/writer';

/** A module that looks at its own names would see the new ones. */
const LOOKS_AT_ITSELF = /(?<![\w.])(?:globals|dir)\(\s*\)|^\S.*\b(?:locals|vars)\(\s*\)|\bsys\.modules\[__name__\]/m;
/** Code that reads annotations while it runs may act on a new one, or fail on a name that is there for checkers alone. */
const READS_ANNOTATIONS = /\b(?:__annotations__|get_type_hints|get_annotations)\b/;

export interface Annotation {
  /** The old and the new text of each file that changes. */
  readonly texts: ReadonlyMap<string, { readonly before: string; readonly after: string }>;
  readonly classCount: number;
}

/** The two workspaces show the same files. Both are left with the new texts as open documents. */
export function annotateFiles(workspace: Workspace, trial: Workspace, paths: readonly string[]): Annotation {
  const texts = new Map<string, { before: string; after: string }>();
  let classCount = 0;
  // This ends, since each pass uses up some of the dicts.
  for (;;) {
    const pass = new Pass(workspace, trial, paths).run();
    if (pass.texts.size === 0) return { texts, classCount };
    classCount += pass.classCount;
    for (const [path, { before, after }] of pass.texts) {
      texts.set(path, { before: texts.get(path)?.before ?? before, after });
      workspace.setDocument(path, after);
    }
  }
}

class Pass {
  private readonly reportsBefore = new Map<string, readonly Report[]>();
  private readonly files: readonly SourceFile[];

  constructor(
    private readonly workspace: Workspace,
    private readonly trial: Workspace,
    paths: readonly string[],
  ) {
    this.files = paths.map((path) => workspace.file(path)).filter(mayGetClasses);
  }

  run(): Annotation {
    const paths = new Set(this.files.map(({ path }) => path));
    const families = new Families(this.files, ({ path }) => paths.has(path));
    const rejected = new Set<Family>();
    for (;;) {
      const writer = new WorkspaceWriter(planClasses(families.sound(rejected)));
      const texts = new Map(
        writer.write().map((one) => [one.file.path, { before: one.file.text, after: applyEdits(one) }]),
      );
      const faulty = writer.unwritable.size > 0 ? [...writer.unwritable] : this.faultyClasses(writer, texts);
      if (faulty.length === 0) return { texts, classCount: writer.written.size };
      for (const family of faulty.flatMap((planned) => planned.families)) rejected.add(family);
    }
  }

  /** Tries the texts, and takes them back if any class is at fault. */
  private faultyClasses({ written }: WorkspaceWriter, texts: Annotation['texts']): PlannedClass[] {
    const { trial, reportsBefore, workspace } = this;
    const pathsOf = (planned: PlannedClass): (string | undefined)[] => [
      written.get(planned)?.home.place.patch.file.path,
      ...planned.families.flatMap(({ dicts }) => [...dicts.files].map(({ path }) => path)),
    ];
    const classes = [...written.keys()];
    const touched = new Set([...texts.keys(), ...classes.flatMap(pathsOf).filter((path) => path !== undefined)]);
    for (const path of touched) if (!reportsBefore.has(path)) reportsBefore.set(path, trial.diagnostics(path));
    for (const [path, { after }] of texts) trial.setDocument(path, after);

    const faulty = [...touched].flatMap((path) => {
      const near = classes.filter((planned) => pathsOf(planned).includes(path));
      const suspects = near.length > 0 ? near : classes;
      const before = reportsBefore.get(path) ?? [];
      // In a file that cannot be read whole, neither the flow nor the edits can be trusted.
      if (before.some(({ code }) => /^(?:syntax-error|internal-error|unreadable-file)$/.test(code))) return suspects;
      return addedReports(before, trial.diagnostics(path)).flatMap(({ message }) => {
        const words = new Set(message.match(WORD));
        const named = classes.filter((planned) => words.has(written.get(planned)?.name ?? ''));
        return named.length > 0 ? named : suspects;
      });
    });
    if (faulty.length > 0) for (const path of texts.keys()) trial.setDocument(path, workspace.file(path).text);
    return faulty;
  }
}

function mayGetClasses(file: SourceFile): boolean {
  const { program, text, moduleName } = file;
  if (!isEditable(file) || file.isStub || file.isNotebook) return false;
  if (LOOKS_AT_ITSELF.test(text) || READS_ANNOTATIONS.test(text)) return false;
  analyse(file);
  const hasStub = program.resolveImport(file, 0, moduleName)?.isStub === true;
  return !hasStub && program.resolveImport(file, 0, 'typing')?.origin === 'typeshed';
}

function addedReports(before: readonly Report[], after: readonly Report[]): Report[] {
  const left = before.map(({ code, message }) => `${code} ${message}`);
  return after.filter(({ code, message }) => {
    const index = left.indexOf(`${code} ${message}`);
    if (index >= 0) left.splice(index, 1);
    return index < 0;
  });
}
