/**
 * Walks a file's tree and records, for each scope, which names it binds and in which order its code can run. It needs
 * no types and no other file. The body of a function is bound only when something asks for its scope.
 */

import type {
  ClassDef,
  For,
  FunctionDef,
  If,
  Match,
  Name,
  Node,
  Pattern,
  Statement,
  Try,
  TypeAlias,
  While,
} from '../syntax/nodes';
import { bodyOf } from '../syntax/parser';
import { forEachChild } from '../syntax/walk';
import { ExpressionBinder, boundName } from './expression-binder';
import { type Flow, type LoopFlow, UNREACHABLE, join } from './flow';
import { referenceKey, rootName } from './references';
import { Scope, Unit, flowOf, scopeOf } from './scope';

export function bindModule(scope: Scope, body: readonly Statement[]): void {
  scope.node.scope = scope;
  const binder = new Binder(scope, { kind: 'start', scope, outer: undefined });
  binder.bindBody(body);
  // What a function assigns through `global` is part of the module, so it cannot wait until it is asked for.
  for (const definition of binder.withGlobals) innerScope(definition);
}

/** The scope of a body, which is parsed and bound on first use. */
export function innerScope(definition: FunctionDef | ClassDef): Scope {
  if (definition.inner instanceof Scope) return definition.inner;
  const around = scopeOf(definition.typeParameters[0] ?? definition);
  const { file } = around;
  if (definition.kind === 'ClassDef') {
    const scope = (definition.inner = new Scope('class', definition, around, file, around.unit));
    new Binder(scope, { kind: 'start', scope, outer: undefined }).bindBody(bodyOf(definition));
    return scope;
  }
  const isOutermost = around.unit === file.outline;
  const scope = (definition.inner = new Scope(
    'function',
    definition,
    around,
    file,
    isOutermost ? new Unit() : around.unit,
  ));
  if (isOutermost) file.noteParsedBody(definition);
  new Binder(scope, { kind: 'start', scope, outer: isOutermost ? undefined : flowOf(definition.name) }).bindFunction(
    definition,
  );
  return scope;
}

export function mayAssignGlobals(definition: FunctionDef): boolean {
  const body = scopeOf(definition).file.text.slice(definition.bodyStart, definition.end);
  return body.includes('global ') && /(?:^|[:;])\s*global /m.test(body);
}

class Binder extends ExpressionBinder {
  readonly withGlobals: FunctionDef[] = [];
  private readonly nested: FunctionDef[] = [];
  private loop: { readonly head: LoopFlow; readonly breaks: Flow[] } | undefined;

  bindBody(body: readonly Statement[]): void {
    this.visitBlock(body, this.scope.node);
    this.scope.endFlow = this.flow;
  }

  bindFunction(definition: FunctionDef): void {
    this.declareParameters(definition.parameters);
    this.bindBody(bodyOf(definition));
    // Only now does `nonlocal` find every name of this function.
    for (const inner of this.nested) innerScope(inner);
  }

  private visitBlock(statements: readonly Statement[], parent: Node): void {
    let isMarked = false;
    for (const statement of statements) {
      if (this.flow === UNREACHABLE && !isMarked) isMarked = Boolean(this.scope.unit.deadStatements.add(statement));
      this.adopt(statement, parent);
      this.visitStatement(statement);
    }
    const last = statements.at(-1);
    if (last?.kind !== 'ExpressionStatement' || this.flow === UNREACHABLE) return;
    const call = last.value.kind === 'Await' ? last.value.value : last.value;
    if (call.kind === 'Call') this.flow = { kind: 'call', call, key: undefined, previous: this.flow };
  }

  private visitStatement(node: Statement): void {
    switch (node.kind) {
      case 'ExpressionStatement':
        this.visit(node.value, node);
        if (node.value.kind === 'Call') this.noteExports(node, rootName(node.value.callee));
        break;
      case 'Assign':
        this.visit(node.value, node);
        for (const target of node.targets) this.assign(target, node);
        this.noteExports(node, node.targets[0]);
        break;
      case 'AnnotatedAssign':
        this.visit(node.annotation, node);
        this.visit(node.value, node);
        this.visit(node.target, node);
        this.declareTarget(node.target);
        if (node.value) this.noteAssignment(node.target);
        this.noteExports(node, node.target);
        break;
      case 'AugmentedAssign':
        this.visit(node.value, node);
        this.assign(node.target, node);
        this.noteExports(node, node.target);
        break;
      case 'Delete':
        for (const target of node.targets) this.assign(target, node);
        break;
      case 'Return':
      case 'Raise':
        this.visitChildren(node);
        if (node.kind === 'Return' && this.flow !== UNREACHABLE) (this.scope.returns ??= []).push(node);
        this.flow = UNREACHABLE;
        break;
      case 'Break':
      case 'Continue':
        if (this.flow !== UNREACHABLE)
          (node.kind === 'Break' ? this.loop?.breaks : this.loop?.head.repeats)?.push(this.flow);
        this.flow = UNREACHABLE;
        break;
      case 'Assert': {
        const [whenTrue, whenFalse] = this.branch(node.test, node);
        this.flow = whenFalse;
        this.visit(node.message, node);
        this.flow = whenTrue;
        break;
      }
      case 'ScopeDirective':
        this.visitChildren(node);
        if (this.scope.kind === 'module') break;
        for (const { id } of node.names) (this.scope.directives ??= new Map()).set(id, node.keyword);
        break;
      case 'Import':
      case 'ImportFrom':
        for (const imported of node.names) {
          this.adopt(imported, node);
          if (imported.name !== '*') {
            const name = boundName(imported);
            this.declare(name, imported);
            this.noteAssignment(imported, name);
          } else if (node.kind === 'ImportFrom' && this.flow !== UNREACHABLE)
            (this.scope.starImports ??= []).push(node);
        }
        break;
      case 'FunctionDef':
      case 'ClassDef':
      case 'TypeAlias':
        this.visitDefinition(node);
        break;
      case 'If':
        this.visitIf(node);
        break;
      case 'While':
      case 'For':
        this.visitLoop(node);
        break;
      case 'With': {
        for (const item of node.items) {
          this.adopt(item, node);
          this.visit(item.manager, item);
          if (item.target) this.assign(item.target, item);
        }
        const raisePoints = this.collectRaisePoints(() => {
          this.visitBlock(node.body, node);
        });
        const previous = this.flow === UNREACHABLE ? join(raisePoints) : UNREACHABLE;
        if (previous !== UNREACHABLE) this.flow = { kind: 'swallow', statement: node, previous };
        break;
      }
      case 'Try':
        this.visitTry(node);
        break;
      case 'Match':
        this.visitMatch(node);
        break;
      case 'Pass':
    }
  }

  private noteExports(statement: Statement, target: Node | undefined): void {
    if (this.scope.kind !== 'module' || target?.kind !== 'Name' || target.id !== '__all__') return;
    if (this.flow !== UNREACHABLE) (this.scope.exportStatements ??= []).push(statement);
  }

  private visitDefinition(node: FunctionDef | ClassDef | TypeAlias): void {
    const { scope } = this;
    if (node.kind !== 'TypeAlias') for (const decorator of node.decorators) this.visit(decorator, node);
    if (node.typeParameters.length > 0) this.scope = this.newScope('type-parameters', node);
    for (const parameter of node.typeParameters) {
      this.visit(parameter, node);
      this.declare(parameter.name.id, parameter.name);
    }
    if (node.kind === 'TypeAlias') this.visit(node.value, node);
    else if (node.kind === 'ClassDef') this.visitClass(node);
    else {
      this.visitParameters(node.parameters, node);
      this.visit(node.returns, node);
      if (scope.unit !== scope.file.outline) this.nested.push(node);
      else if (scope.file.mentionsGlobal && mayAssignGlobals(node)) this.withGlobals.push(node);
    }
    this.scope = scope;
    this.assign(node.name, node);
  }

  private visitClass(node: ClassDef): void {
    for (const argument of node.args) this.visit(argument, node);
    if (!node.body) return;
    const saved = [this.flow, this.raisePoints, this.assigned, this.loop] as const;
    this.raisePoints = this.assigned = this.loop = undefined;
    this.scope = node.inner = this.newScope('class', node);
    this.bindBody(node.body);
    [this.flow, this.raisePoints, this.assigned, this.loop] = saved;
  }

  private visitIf(node: If): void {
    const ends: Flow[] = [];
    for (const branch of node.branches) {
      this.adopt(branch, node);
      const [whenTrue, whenFalse] = this.branch(branch.test, branch);
      this.flow = whenTrue;
      this.visitBlock(branch.body, branch);
      ends.push(this.flow);
      this.flow = whenFalse;
    }
    if (node.orElse.length === 0 && node.branches.length > 1 && this.flow.kind === 'condition')
      this.flow.isFallThrough = true;
    this.visitBlock(node.orElse, node);
    this.flow = join([...ends, this.flow]);
  }

  private visitLoop(node: While | For): void {
    if (node.kind === 'For') this.visit(node.iterable, node);
    const { loop } = this;
    const head: LoopFlow = { kind: 'loop', entry: this.flow, repeats: [], assigned: new Set() };
    const breaks: Flow[] = [];
    if (this.flow !== UNREACHABLE) this.flow = head;
    let exit: Flow = this.flow;
    this.collectAssigned(head.assigned, () => {
      if (node.kind === 'For') this.assign(node.target, node);
      else [this.flow, exit] = this.branch(node.test, node);
      this.loop = { head, breaks };
      this.visitBlock(node.body, node);
      if (this.flow !== UNREACHABLE) head.repeats.push(this.flow);
    });
    this.loop = loop;
    this.flow = exit;
    this.visitBlock(node.orElse, node);
    this.flow = join([this.flow, ...breaks]);
  }

  private collectAssigned(into: Set<string>, bind: () => void): void {
    const outer = this.assigned;
    this.assigned = into;
    bind();
    this.assigned = outer;
    if (outer) for (const key of into) outer.add(key);
  }

  private collectRaisePoints(bind: () => void): Flow[] {
    const outer = this.raisePoints;
    const points = (this.raisePoints = [this.flow]);
    bind();
    this.raisePoints = outer;
    if (outer) for (const point of points) outer.push(point);
    return points;
  }

  private visitTry(node: Try): void {
    const allPoints = this.collectRaisePoints(() => {
      const raised = join(
        this.collectRaisePoints(() => {
          this.visitBlock(node.body, node);
        }),
      );
      this.visitBlock(node.orElse, node);
      const ends = [this.flow];
      for (const handler of node.handlers) {
        this.flow = raised;
        this.adopt(handler, node);
        this.visit(handler.exception, handler);
        if (handler.name) this.assign(handler.name, handler);
        this.visitBlock(handler.body, handler);
        ends.push(this.flow);
      }
      this.flow = join(ends);
    });
    if (node.finalBody.length === 0) return;
    const normal = this.flow;
    const assigned = new Set<string>();
    this.flow = join([...allPoints, normal]);
    this.collectAssigned(assigned, () => {
      this.visitBlock(node.finalBody, node);
    });
    const previous = this.flow;
    this.flow =
      normal === UNREACHABLE || previous === UNREACHABLE
        ? UNREACHABLE
        : { kind: 'finally', normal, previous, assigned };
  }

  private visitMatch(node: Match): void {
    const { subject } = node;
    this.visit(subject, node);
    const subjectKey = referenceKey(subject);
    const ends: Flow[] = [];
    for (const clause of node.cases) {
      const tested = this.testedReferences().add(subject);
      if (subjectKey !== undefined) tested.addItemsOf(subjectKey, clause.pattern);
      const keys = this.noteTested(tested);
      const previous = this.flow;
      const outcome = (holds: boolean): Flow =>
        previous === UNREACHABLE
          ? previous
          : { kind: 'pattern', subject, clause, keys, holds, isFallThrough: false, previous };
      this.flow = outcome(true);
      this.adopt(clause, node);
      this.visit(clause.pattern, clause);
      for (const name of capturesOf(clause.pattern)) {
        this.declare(name.id, name);
        this.noteAssignment(name);
      }
      const misses = isIrrefutable(clause.pattern) ? [] : [outcome(false)];
      if (clause.guard) [this.flow, misses[misses.length]] = this.branch(clause.guard, clause);
      this.visitBlock(clause.body, clause);
      ends.push(this.flow);
      this.flow = join(misses);
    }
    if (this.flow.kind === 'pattern') this.flow.isFallThrough = true;
    this.flow = join([...ends, this.flow]);
  }
}

function capturesOf(node: Node, into: Name[] = []): Name[] {
  if (node.kind === 'ValuePattern') return into;
  forEachChild(node, (child) => {
    if (child.kind !== 'Name') capturesOf(child, into);
    else if (node.kind === 'CapturePattern' || node.kind === 'StarPattern' || node.kind === 'MappingPattern')
      into.push(child);
  });
  return into;
}

export function isIrrefutable(pattern: Pattern): boolean {
  if (pattern.kind === 'OrPattern') return pattern.patterns.some(isIrrefutable);
  return pattern.kind === 'CapturePattern' && (!pattern.pattern || isIrrefutable(pattern.pattern));
}
