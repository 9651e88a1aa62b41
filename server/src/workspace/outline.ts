// A file as a list of top-level statements, with what each can mean to the code around it.
import { boundName } from '../binder/expression-binder';
import { soleTestOf } from '../checker/flow/presence';
import { changesWhatRulesRead } from '../checker/text-reads';
import { endOfLine } from '../syntax/characters';
import { WORD, normalName } from '../syntax/mentions';
import type { FunctionDef, ImportedName, Module, Node, Span, Statement } from '../syntax/nodes';
import { bodyOf } from '../syntax/parser';
import { forEachChild } from '../syntax/walk';

/** Stands among the bound names for a statement that can change the meaning of any name. */
export const EVERY_NAME = '*';

const GLOBAL_STATEMENT = /(?:^|[;:])[ \t\f]*global\b((?:\\\r?\n|[^\r\n#;])*)/gm;

/** One top-level statement. It runs to the end of its last line, so as to hold a type comment. */
export class Part implements Span {
  readonly start: number;
  readonly end: number;
  private known: Contents | undefined;

  constructor(
    readonly fileText: string,
    private readonly statement: Statement,
  ) {
    this.start = statement.start;
    this.end = endOfLine(fileText, statement.end);
  }

  get text(): string {
    return this.fileText.slice(this.start, this.end);
  }

  get contents(): Contents {
    return (this.known ??= contentsOf(this.statement, this.text));
  }

  bodySpan(fn: FunctionDef): Span {
    return { start: fn.bodyStart, end: endOfLine(this.fileText, fn.end) };
  }

  bodyText(fn: FunctionDef): string {
    return this.fileText.slice(fn.bodyStart, this.bodySpan(fn).end);
  }

  /** Whether the two differ at most in bodies that nothing outside them can see into. */
  hasSameInterface(other: Part): boolean {
    const mine = this.contents.functions;
    const theirs = other.contents.functions;
    if (mine.length !== theirs.length || this.withoutBodies() !== other.withoutBodies()) return false;
    if (changesWhatRulesRead('statement', this.text, other.text)) return false;
    return mine.every((fn, index) => {
      const counterpart = theirs[index];
      if (!counterpart) return false;
      if (this.bodyText(fn) === other.bodyText(counterpart)) return true;
      const seen = seenFromOutside(fn);
      return seen !== 'everything' && seen === seenFromOutside(counterpart);
    });
  }

  private withoutBodies(): string {
    let text = '';
    let from = this.start;
    for (const fn of this.contents.functions) {
      text += `${this.fileText.slice(from, fn.bodyStart)}\0`;
      from = this.bodySpan(fn).end;
    }
    return text + this.fileText.slice(from, this.end);
  }
}

export interface Contents {
  /** Its outermost functions and methods, in order. */
  readonly functions: FunctionDef[];
  /** Its imports in the module's own scope. */
  readonly imports: (Span & { readonly names: readonly ImportedName[] })[];
  /** The top-level names whose type it can decide or narrow. */
  readonly binds: Set<string>;
  /** Whether it may keep the statements after it from running, as `raise` or `sys.exit()` does. */
  mayStop: boolean;
}

/** While one file is typed in, the same users are asked about again and again. */
const knownParts = new WeakMap<Module, readonly Part[]>();

export function partsOf(tree: Module, text: string): readonly Part[] {
  let parts = knownParts.get(tree);
  if (!parts) knownParts.set(tree, (parts = tree.body.map((statement) => new Part(text, statement))));
  return parts;
}

/**
 * What the rest of the program can learn from a body. With a declared return type, that is only whether it yields,
 * unless it assigns a global or an attribute of `self`.
 */
export function seenFromOutside(fn: FunctionDef): 'everything' | 'that-it-yields' | 'nothing' {
  if (!fn.returns || soleTestOf(fn)) return 'everything';
  const self = fn.parameters[0]?.name.id;
  const found = { assigns: false, yields: false };
  const visit = (node: Node, isNested: boolean): void => {
    if (node.kind === 'ScopeDirective' && node.keyword === 'global') found.assigns = true;
    if ((node.kind === 'Yield' || node.kind === 'YieldFrom') && !isNested) found.yields = true;
    for (const target of targetsOf(node)) {
      if (target.kind === 'Attribute' && target.value.kind === 'Name' && target.value.id === self) found.assigns = true;
    }
    forEachChild(node, (child) => visit(child, isNested || node.kind === 'FunctionDef' || node.kind === 'Lambda'));
  };
  for (const statement of bodyOf(fn)) visit(statement, false);
  return found.assigns ? 'everything' : found.yields ? 'that-it-yields' : 'nothing';
}

function contentsOf(statement: Statement, text: string): Contents {
  const contents: Contents = { functions: [], imports: [], binds: new Set(), mayStop: false };
  const { binds } = contents;
  const tests: Node[] = [];
  const bindEveryNameIn = (node: Node): void => {
    if (node.kind === 'Name') binds.add(node.id);
    // Of `a.b[c]`, only `a` can be narrowed or changed.
    else if (node.kind === 'Attribute' || node.kind === 'Subscript') bindEveryNameIn(node.value);
    else if (node.kind === 'Call') for (const argument of node.args) bindEveryNameIn(argument);
    else forEachChild(node, bindEveryNameIn);
  };
  const visit = (node: Node, inClass: boolean): void => {
    if (node.kind === 'FunctionDef' || node.kind === 'ClassDef') {
      if (!inClass) binds.add(node.name.id);
      if (node.kind === 'FunctionDef') contents.functions.push(node);
      // A stub's skipped class counts as one piece, whether or not it has been parsed since.
      else if (!node.skipped) forEachChild(node, (child) => visit(child, true));
      return;
    }
    if (node.kind === 'Raise' || node.kind === 'Assert' || node.kind === 'While') contents.mayStop = true;
    if (node.kind === 'ExpressionStatement' && node.value.kind === 'Call') contents.mayStop = true;
    if (!inClass) {
      for (const target of targetsOf(node)) bindEveryNameIn(target);
      if (node.kind === 'Assert' || node.kind === 'Branch' || node.kind === 'While') tests.push(node.test);
      if (node.kind === 'Match') tests.push(node.subject);
      if (node.kind === 'Import' || node.kind === 'ImportFrom') {
        contents.imports.push(node);
        for (const name of node.names) binds.add(boundName(name));
        if (node.kind === 'ImportFrom' && node.module === '__future__') binds.add(EVERY_NAME);
      }
    }
    forEachChild(node, (child) => visit(child, inClass));
  };
  visit(statement, false);
  // A test narrows for good if one of its outcomes stops the module.
  if (contents.mayStop) tests.forEach(bindEveryNameIn);
  // `__all__.append(…)` and its like bind nothing in so many words.
  if (statement.kind !== 'FunctionDef' && statement.kind !== 'ClassDef' && /\b__all__\b/.test(text))
    binds.add('__all__');
  for (const [, names = ''] of text.includes('global') ? text.matchAll(GLOBAL_STATEMENT) : []) {
    for (const [name] of names.matchAll(WORD)) binds.add(normalName(name));
  }
  return contents;
}

/** What a node itself assigns to or deletes, with tuples taken apart. */
function targetsOf(node: Node): Node[] {
  switch (node.kind) {
    case 'Assign':
    case 'Delete':
      return node.targets.flatMap(unpack);
    case 'AnnotatedAssign':
    case 'AugmentedAssign':
    case 'For':
    case 'Walrus':
    case 'WithItem':
      return node.target ? unpack(node.target) : [];
    case 'TypeAlias':
    case 'Handler':
    case 'CapturePattern':
    case 'StarPattern':
      return node.name ? [node.name] : [];
    case 'MappingPattern':
      return node.rest ? [node.rest] : [];
    default:
      return [];
  }
}

function unpack(target: Node): Node[] {
  if (target.kind === 'Tuple' || target.kind === 'List') return target.elements.flatMap(unpack);
  return target.kind === 'Starred' ? unpack(target.value) : [target];
}
