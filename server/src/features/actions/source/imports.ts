/** Gathers the imports that an action needs, and writes them where isort would. */
import type { Edit } from '../../../analysis/locations';
import type { SourceFile } from '../../../binder/source-file';
import { staticTruth } from '../../../binder/static-conditions';
import type { Expression, Import, ImportFrom, ImportedName, Statement } from '../../../syntax/nodes';
import { groupBy } from '../../group-by';
import {
  type Style,
  endsLine,
  isDocstring,
  lineEndAt,
  lineStartAt,
  marginAt,
  startWithComments,
  startsLine,
} from './text';

export interface WantedImport {
  /** It starts with dots if it is relative. */
  readonly module: string;
  /** Absent for `import module`. */
  readonly name?: string | undefined;
  readonly alias?: string | undefined;
  /** It would close a cycle of imports, so it goes under `if TYPE_CHECKING:`. */
  readonly isForTypesOnly?: boolean;
}

export function boundNameOf({ module, name, alias }: WantedImport): string {
  return alias ?? name ?? module.replace(/\..*/, '');
}

export function importWrittenAs(imported: ImportedName): WantedImport {
  const { parent, name, alias } = imported;
  return parent?.kind === 'ImportFrom' ? { module: moduleOf(parent), name, alias } : { module: name, alias };
}

function moduleOf(statement: Import | ImportFrom): string {
  return statement.kind === 'Import'
    ? (statement.names[0]?.name ?? '')
    : '.'.repeat(statement.level) + statement.module;
}

export class Imports {
  private readonly wanted = new Map<string, WantedImport>();
  /** Every import must come before this offset. */
  private firstUse = Infinity;
  /** How the file spells `TYPE_CHECKING`, once a new block needs it. */
  guard = 'TYPE_CHECKING';

  constructor(
    private readonly file: SourceFile,
    private readonly style: Style,
  ) {}

  /** The import that this action adds under a name. */
  binding(name: string): WantedImport | undefined {
    return this.wanted.get(name);
  }

  add(wanted: WantedImport, usedAt: number): string {
    const name = boundNameOf(wanted);
    this.wanted.set(name, wanted);
    this.firstUse = Math.min(this.firstUse, usedAt);
    return name;
  }

  /** The first statement of the file's own `if TYPE_CHECKING:` block. */
  get guardedStatement(): Statement | undefined {
    for (const statement of this.file.tree.body) {
      const branch = statement.kind === 'If' ? statement.branches[0] : undefined;
      const isGuard = branch && isTypeCheckingTest(branch.test, this.file);
      if (isGuard && branch.body[0] && startsLine(this.file, branch.body[0].start)) return branch.body[0];
    }
    return undefined;
  }

  edits(): Edit[] {
    const all = [...this.wanted.values()];
    if (all.length === 0) return [];
    const { file } = this;
    const { lineEnd, indent } = this.style;
    const present = this.leadingImports();
    const edits: Edit[] = [];
    const fresh: WantedImport[][] = [];
    for (const group of this.grouped(all.filter(({ isForTypesOnly }) => !isForTypesOnly))) {
      const extended = present.find((statement) => canExtend(statement, group));
      if (extended) edits.push(...group.map((wanted) => this.extend(extended, wanted)));
      else fresh.push(group);
    }

    let guarded = this.grouped(all.filter(({ isForTypesOnly }) => isForTypesOnly)).map(statementFor);
    const first = this.guardedStatement;
    if (first) {
      const margin = marginAt(file, first.start);
      edits.push(...guarded.map((line) => insertion(lineStartAt(file, first.start), margin + line + lineEnd)));
      guarded = [];
    }
    const block = guarded.length > 0 ? ['', `if ${this.guard}:`, ...guarded.map((line) => indent + line)] : [];
    const last = present.at(-1);
    if (!last) return [...edits, ...this.firstImports(fresh, block)];
    edits.push(...this.amongImports(fresh, present));
    return [...edits, ...block.map((line) => insertion(lineEndAt(file, last.end), lineEnd + line))];
  }

  /** The imports at the top level before the first use, up to the first class or function that follows one. */
  private leadingImports(): (Import | ImportFrom)[] {
    const found: (Import | ImportFrom)[] = [];
    for (const statement of this.file.tree.body) {
      const isDefinition = statement.kind === 'ClassDef' || statement.kind === 'FunctionDef';
      if (statement.end > this.firstUse || (isDefinition && found.length > 0)) break;
      if (statement.kind !== 'Import' && statement.kind !== 'ImportFrom') continue;
      if (lineEndAt(this.file, statement.end) <= this.firstUse) found.push(statement);
    }
    return found;
  }

  /** One group a statement, in order. */
  private grouped(imports: readonly WantedImport[]): WantedImport[][] {
    const groups = groupBy(imports, (wanted) => this.orderOf(wanted.module, wanted.name !== undefined));
    return [...groups]
      .sort(([a], [b]) => compare(a, b))
      .map(([, group]) => group.sort((a, b) => compare(nameOrder(a.name ?? ''), nameOrder(b.name ?? ''))));
  }

  /** Sorts as isort does. Its first character is the section: future, standard library, packages, project, relative. */
  private orderOf(module: string, isFrom: boolean): string {
    const section = (): number => {
      if (module === '__future__') return 0;
      if (module.startsWith('.')) return 4;
      if (module === 'typing_extensions') return 2;
      const origin = this.file.program.resolveImport(this.file, 0, module.replace(/\..*/, ''))?.origin;
      return origin === 'typeshed' ? 1 : origin === 'workspace' ? 3 : 2;
    };
    return `${section()}${Number(isFrom)}${module.toLowerCase()}`;
  }

  private extend({ names }: Import | ImportFrom, wanted: WantedImport): Edit {
    const { file } = this;
    const text = itemFor(wanted);
    const next = names.find(({ name }) => nameOrder(name) > nameOrder(wanted.name ?? ''));
    const beside = next ?? names.at(-1);
    if (!beside) throw new Error('An import without names cannot be extended.');
    const isOnePerLine =
      names.every(({ start }) => startsLine(file, start)) &&
      !file.text.slice(names[0]?.start, beside.end).includes('\\') &&
      file.text.slice(beside.parent?.start, beside.start).includes('(');
    if (!isOnePerLine) return next ? insertion(next.start, `${text}, `) : insertion(beside.end, `, ${text}`);
    const line = marginAt(file, beside.start) + text;
    const { lineEnd } = this.style;
    if (next) return insertion(lineStartAt(file, next.start), `${line},${lineEnd}`);
    const hasComma = file.text.charAt(beside.end) === ',' && endsLine(file, beside.end + 1);
    return hasComma
      ? insertion(lineEndAt(file, beside.end), `${lineEnd}${line},`)
      : insertion(beside.end, `,${lineEnd}${line}`);
  }

  private amongImports(groups: readonly WantedImport[][], present: readonly (Import | ImportFrom)[]): Edit[] {
    const { file } = this;
    const { lineEnd } = this.style;
    if (groups.length === 0) return [];
    const placed = present.map((statement) => ({
      statement,
      order: this.orderOf(moduleOf(statement), statement.kind === 'ImportFrom'),
    }));
    let previous = '';
    return groups.map((group, index) => {
      const order = this.groupOrder(group);
      const isInSection = (other: string | undefined): boolean => other?.charAt(0) === order.charAt(0);
      const after = placed.findLast((one) => one.order <= order);
      const before = placed[after ? placed.indexOf(after) + 1 : 0];
      const joinsPrevious = isInSection(after?.order) || isInSection(previous);
      previous = order;
      if (before && (!after || (!isInSection(after.order) && isInSection(before.order)))) {
        const joinsNext = isInSection(before.order) || isInSection(this.groupOrder(groups[index + 1] ?? []));
        const gap = joinsNext ? lineEnd : lineEnd + lineEnd;
        return insertion(startWithComments(file, before.statement.start), statementFor(group) + gap);
      }
      return insertion(
        lineEndAt(file, after?.statement.end ?? 0),
        (joinsPrevious ? lineEnd : lineEnd + lineEnd) + statementFor(group),
      );
    });
  }

  private firstImports(groups: readonly WantedImport[][], block: readonly string[]): Edit[] {
    const { file } = this;
    const { lineEnd } = this.style;
    const lines = groups.flatMap((group, index) => {
      const previous = groups[index - 1];
      const startsSection = previous && this.groupOrder(previous).charAt(0) !== this.groupOrder(group).charAt(0);
      return startsSection ? ['', statementFor(group)] : [statementFor(group)];
    });
    if (lines.length + block.length === 0) return [];
    const text = [...lines, ...block].join(lineEnd);
    const [first] = file.tree.body;
    if (first && isDocstring(first) && first.end <= this.firstUse) {
      return [insertion(lineEndAt(file, first.end), lineEnd + lineEnd + text)];
    }
    const start = Math.min(
      first ? startWithComments(file, first.start) : file.text.length,
      lineStartAt(file, this.firstUse),
    );
    const precedesDefinition = start === this.firstUse || first?.kind === 'ClassDef' || first?.kind === 'FunctionDef';
    return [insertion(start, text + lineEnd.repeat(precedesDefinition ? 3 : 2))];
  }

  private groupOrder([first]: readonly WantedImport[]): string {
    return first ? this.orderOf(first.module, first.name !== undefined) : '';
  }
}

export function isTypeCheckingTest(test: Expression, { text, program }: SourceFile): boolean {
  return text.slice(test.start, test.end).endsWith('TYPE_CHECKING') && staticTruth(test, program.target) === true;
}

function canExtend(statement: Import | ImportFrom, [first]: readonly WantedImport[]): boolean {
  const isOpen = statement.kind === 'ImportFrom' && statement.names.length > 0 && statement.names[0]?.name !== '*';
  return isOpen && first?.name !== undefined && moduleOf(statement) === first.module;
}

/** Constants, then classes, then the rest. */
function nameOrder(name: string): string {
  return `${/^[A-Z\d_]{2,}$/.test(name) ? 0 : /^[A-Z]/.test(name) ? 1 : 2}${name.toLowerCase()}`;
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

function itemFor({ module, name, alias }: WantedImport): string {
  return (name ?? module) + (alias === undefined ? '' : ` as ${alias}`);
}

function statementFor(group: readonly WantedImport[]): string {
  const from = group[0]?.name === undefined ? '' : `from ${group[0].module} `;
  return `${from}import ${group.map(itemFor).join(', ')}`;
}

function insertion(offset: number, newText: string): Edit {
  return { start: offset, end: offset, newText };
}
