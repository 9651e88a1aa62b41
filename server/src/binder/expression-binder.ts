import type { Comprehension, Expression, ImportedName, Lambda, Name, Node, Parameter, Walrus } from '../syntax/nodes';
import { forEachChild, lastNameOf } from '../syntax/walk';
import { type Flow, UNREACHABLE, join } from './flow';
import { TestedReferences, lastPart, referenceKey } from './references';
import { type Binding, type Declaration, Scope, lookUp } from './scope';
import { staticTruth } from './static-conditions';

const KEY_CHANGING_METHODS = new Set(['setdefault', 'update', 'pop']);

/** Gives each node its parent and scope, declares names, and builds the flow graph inside expressions. */
export class ExpressionBinder {
  /** Where control may be when the innermost `try` is left by an exception. */
  protected raisePoints: Flow[] | undefined;
  /** What the innermost loop or `finally` assigns. */
  protected assigned: Set<string> | undefined;
  private parent: Node | undefined;
  private walruses: Walrus[] = [];
  private readonly visitChild = (child: Node): void => {
    this.visit(child, this.parent);
  };

  constructor(
    protected scope: Scope,
    protected flow: Flow,
  ) {}

  protected adopt(node: Node, parent: Node | undefined): void {
    node.parent = parent;
    node.scope = this.scope;
  }

  protected visit(node: Node | undefined, parent: Node | undefined): void {
    if (!node) return;
    node.parent = parent;
    node.scope = this.scope;
    switch (node.kind) {
      case 'Name':
        node.flow = this.flow;
        break;
      case 'String':
      case 'Number':
      case 'Constant':
        break;
      case 'Attribute':
      case 'Argument':
        this.visit(node.value, node);
        break;
      case 'Call': {
        const { callee } = node;
        this.visit(callee, node);
        for (const argument of node.args) this.visit(argument, node);
        const key =
          callee.kind === 'Attribute' && KEY_CHANGING_METHODS.has(callee.name) ? referenceKey(callee.value) : undefined;
        if (key === undefined || this.flow === UNREACHABLE) break;
        this.flow = { kind: 'call', call: node, key, previous: this.flow };
        if (lastNameOf(callee) === 'update') this.assigned?.add(key);
        break;
      }
      case 'Subscript':
        this.visit(node.value, node);
        this.visit(node.index, node);
        // `Literal["a"]` and `Optional["Order"]` are types, and far more common than a dict that is named like a class.
        if (node.index.kind === 'String' && this.flow !== UNREACHABLE && !/^[A-Z][a-z]/.test(lastNameOf(node.value)))
          this.flow = { kind: 'read', item: node, previous: this.flow };
        break;
      case 'Logical':
        this.flow = join(this.branch(node, parent));
        break;
      case 'Conditional': {
        const [whenTrue, whenFalse] = this.branch(node.test, node);
        this.flow = whenTrue;
        this.visit(node.whenTrue, node);
        const afterTrue = this.flow;
        this.flow = whenFalse;
        this.visit(node.whenFalse, node);
        this.flow = join([afterTrue, this.flow]);
        break;
      }
      case 'Walrus':
        this.visit(node.value, node);
        this.assign(node.target, node);
        if (this.scope.kind === 'comprehension') this.walruses.push(node);
        break;
      case 'Lambda':
        this.visitLambda(node);
        break;
      case 'Comprehension':
        this.visitComprehension(node);
        break;
      case 'Yield':
      case 'YieldFrom':
        (this.scope.yields ??= []).push(node);
        this.visit(node.value, node);
        break;
      default:
        this.visitChildren(node);
    }
  }

  protected visitChildren(node: Node): void {
    const { parent } = this;
    this.parent = node;
    forEachChild(node, this.visitChild);
    this.parent = parent;
  }

  /** Binds a test, and gives the flows on which it holds and on which it fails. */
  protected branch(test: Expression, parent: Node | undefined): [whenTrue: Flow, whenFalse: Flow] {
    if (test.kind === 'Unary' && test.operator === 'not') {
      this.adopt(test, parent);
      const [whenTrue, whenFalse] = this.branch(test.operand, test);
      return [whenFalse, whenTrue];
    }
    if (test.kind === 'Logical') {
      this.adopt(test, parent);
      const isAnd = test.operator === 'and';
      const exits: Flow[] = [];
      for (const operand of test.operands) {
        const [whenTrue, whenFalse] = this.branch(operand, test);
        exits.push(isAnd ? whenFalse : whenTrue);
        this.flow = isAnd ? whenTrue : whenFalse;
      }
      return isAnd ? [this.flow, join(exits)] : [join(exits), this.flow];
    }
    this.visit(test, parent);
    const previous = this.flow;
    const truth = staticTruth(test, this.scope.file.program.target);
    if (truth !== undefined) return truth ? [previous, UNREACHABLE] : [UNREACHABLE, previous];
    const keys = this.noteTested(this.testedReferences().add(test));
    if (previous === UNREACHABLE || keys.length === 0) return [previous, previous];
    return [
      { kind: 'condition', test, keys, holds: true, isFallThrough: false, previous },
      { kind: 'condition', test, keys, holds: false, isFallThrough: false, previous },
    ];
  }

  protected testedReferences(): TestedReferences {
    return new TestedReferences(this.scope.unit.trackedParts, (name) => aliasedValue(this.scope.bindings.get(name.id)));
  }

  protected noteTested({ keys }: TestedReferences): readonly string[] {
    for (const key of keys) this.scope.unit.tested.add(key);
    return keys;
  }

  /** Binds the target of an assignment, a loop or a `del`. */
  protected assign(target: Expression, parent: Node): void {
    if (target.kind === 'Tuple' || target.kind === 'List' || target.kind === 'Starred') {
      this.adopt(target, parent);
      for (const element of target.kind === 'Starred' ? [target.value] : target.elements) this.assign(element, target);
      return;
    }
    this.visit(target, parent);
    this.declareTarget(target);
    this.noteAssignment(target);
  }

  protected declareTarget(target: Expression): void {
    if (target.kind === 'Name') this.declare(target.id, target);
    if (target.kind !== 'Attribute' || target.value.kind !== 'Name' || this.flow === UNREACHABLE) return;
    const owner = this.scope.kind === 'function' ? lookUp(this.scope, target.value.id)?.scope : undefined;
    if (owner?.node.kind !== 'FunctionDef' || owner.node.parameters[0]?.name.id !== target.value.id) return;
    const attributes = (owner.selfAttributes ??= new Map<string, (typeof target)[]>());
    const earlier = attributes.get(target.name);
    if (earlier) earlier.push(target);
    else attributes.set(target.name, [target]);
  }

  protected noteAssignment(target: Expression | ImportedName, name?: string): void {
    const key = target.kind === 'ImportedName' ? name : referenceKey(target);
    if (key === undefined || this.flow === UNREACHABLE) return;
    if (target.kind === 'Attribute' || target.kind === 'Subscript')
      this.scope.unit.trackedParts.add(lastPart(target) ?? '');
    this.flow = { kind: 'assignment', key, target, previous: this.flow };
    this.assigned?.add(key);
    this.raisePoints?.push(this.flow);
  }

  protected declare(name: string, declaration: Declaration): void {
    let { scope } = this;
    if (declaration.parent?.kind === 'Walrus')
      while (scope.kind === 'comprehension' && scope.parent) scope = scope.parent;
    const directive = scope.directives?.get(name);
    if (directive === 'global') while (scope.parent) scope = scope.parent;
    else if (directive && scope.parent) scope = lookUp(scope.parent, name)?.scope ?? scope;
    if (this.flow === UNREACHABLE && (scope.kind === 'module' || scope.kind === 'class')) return;
    let binding = scope.bindings.get(name);
    if (!binding) scope.bindings.set(name, (binding = { name, scope, declarations: [declaration], isShared: false }));
    else if (this.flow !== UNREACHABLE) binding.declarations.push(declaration);
    if (directive && scope !== this.scope) binding.isShared = true;
  }

  /** Annotations and defaults belong to the scope around the function. */
  protected visitParameters(parameters: readonly Parameter[], owner: Node): void {
    for (const parameter of parameters) {
      this.adopt(parameter, owner);
      this.adopt(parameter.name, parameter);
      this.visit(parameter.annotation, parameter);
      this.visit(parameter.defaultValue, parameter);
    }
  }

  protected declareParameters(parameters: readonly Parameter[]): void {
    for (const { name } of parameters) {
      name.scope = this.scope;
      this.declare(name.id, name);
      this.noteAssignment(name);
    }
  }

  protected newScope(kind: Scope['kind'], node: Scope['node']): Scope {
    return new Scope(kind, node, this.scope, this.scope.file, this.scope.unit);
  }

  /** Binds code whose assignments are not seen after it. */
  private aside(scope: Scope, bind: () => void): void {
    const saved = [this.scope, this.flow, this.raisePoints, this.assigned] as const;
    [this.scope, this.raisePoints, this.assigned] = [scope, undefined, undefined];
    bind();
    [this.scope, this.flow, this.raisePoints, this.assigned] = saved;
  }

  private visitLambda(node: Lambda): void {
    this.visitParameters(node.parameters, node);
    this.aside(this.newScope('lambda', node), () => {
      this.flow = { kind: 'start', scope: this.scope, outer: this.flow };
      this.declareParameters(node.parameters);
      this.visit(node.body, node);
    });
  }

  private visitComprehension(node: Comprehension): void {
    const [first] = node.clauses;
    const walrusCount = this.walruses.length;
    this.visit(first?.iterable, first);
    this.aside(this.newScope('comprehension', node), () => {
      for (const clause of node.clauses) {
        this.adopt(clause, node);
        if (clause !== first) this.visit(clause.iterable, clause);
        this.assign(clause.target, clause);
        for (const condition of clause.conditions) [this.flow] = this.branch(condition, clause);
      }
      this.visit(node.element, node);
    });
    for (const { target } of this.walruses.slice(walrusCount)) this.noteAssignment(target);
    if (this.scope.kind !== 'comprehension') this.walruses = [];
  }
}

/** The value of a name that one plain assignment binds, as in `kind = event["type"]`. */
export function aliasedValue(binding: Binding | undefined): Expression | undefined {
  const [declaration, second] = binding?.declarations ?? [];
  const statement = second ? undefined : declaration?.parent;
  return statement?.kind === 'Assign' || statement?.kind === 'AnnotatedAssign' ? statement.value : undefined;
}

/** Gives an expression that was parsed from a string or a comment its place under `parent`. */
export function graft(node: Node, parent: Node, scope: unknown = parent.scope): void {
  node.parent = parent;
  node.scope = scope;
  forEachChild(node, (child) => {
    graft(child, node, scope);
  });
}

export function boundName(imported: ImportedName): Name['id'] {
  const dot = imported.name.indexOf('.');
  return imported.alias ?? (dot < 0 ? imported.name : imported.name.slice(0, dot));
}
