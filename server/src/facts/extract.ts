/**
 * Extracts the facts of one unit from its syntax and bindings alone. Code that the Python version or the platform rules
 * out is read too, since a rename must reach it.
 */

import { innerScope } from '../binder/binder';
import { boundName } from '../binder/expression-binder';
import { fileOf, lookUp, scopeOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import type {
  AugmentedAssign,
  ClassDef,
  Expression,
  FunctionDef,
  Import,
  ImportFrom,
  Lambda,
  Name,
  Node,
  ParameterForm,
  Pattern,
  Span,
  Statement,
} from '../syntax/nodes';
import { bodyOf } from '../syntax/parser';
import { lastNameOf } from '../syntax/walk';
import { ExpressionFacts, mayNameClass } from './expressions';
import { EACH } from './methods';
import {
  ANY_ATTRIBUTE,
  type EntryFact,
  type Fact,
  type FunctionFacts,
  type MethodBinding,
  type Slot,
  type UnitFacts,
} from './model';
import { shapeCommentOn } from './shape-comments';

/** They change how a method is bound, or nothing at all, and are not applied as calls. */
const DECORATOR_BINDINGS: readonly (readonly [RegExp, MethodBinding | undefined])[] = [
  [/^staticmethod$/, 'static'],
  [/^classmethod$/, 'class'],
  [/property$|^(?:setter|getter|deleter|reify)$/i, 'property'],
  [/^(?:abstractmethod|final|override|overload)$/, undefined],
];
const CACHES = /cache|memo|lazy|reify|once/i;
const HAS_FIELDS = /^(?:dataclass|define|frozen|mutable|attrs|s|NamedTuple)$/;

export function extractOutline(file: SourceFile): Extraction {
  const extractor = new Extractor(file.outline, 0);
  extractor.block(file.scope.file.tree.body);
  extractor.finish();
  return extractor;
}

export function extractFunction(definition: FunctionDef): Extraction {
  const extractor = new Extractor(innerScope(definition).unit, definition.start);
  extractor.functionBody(definition);
  extractor.finish();
  return extractor;
}

export interface Extraction {
  readonly unit: UnitFacts;
  readonly slots: ReadonlyMap<Node, Slot>;
  /** The outermost functions of an outline, each with its fact. */
  readonly bodies: readonly { readonly definition: FunctionDef; readonly slot: Slot }[];
}

class Extractor extends ExpressionFacts implements Extraction {
  readonly bodies: { definition: FunctionDef; slot: Slot }[] = [];
  private returns: Slot[] = [];
  private yields: EntryFact[] = [];

  block(statements: readonly Statement[]): void {
    for (const statement of statements) this.statement(statement);
  }

  private statement(node: Statement): void {
    switch (node.kind) {
      case 'ExpressionStatement':
        if (node.value.kind !== 'String') this.expression(node.value);
        break;
      case 'Assign': {
        const value = this.shaped(node, this.expression(node.value));
        for (const target of node.targets) this.target(target, value);
        break;
      }
      case 'AnnotatedAssign': {
        const { target, annotation, value } = node;
        const given = this.shaped(node, value && this.expression(value));
        if (given !== undefined) this.target(target, target.kind === 'Name' ? given : this.declared(annotation, given));
        else if (target.kind === 'Name' && mayNameClass(annotation))
          this.assign(target, target.id, this.add(annotation, { kind: 'declared', source: undefined }));
        break;
      }
      case 'AugmentedAssign':
        this.augmented(node);
        break;
      case 'Return':
        if (node.value) this.returns.push(this.expression(node.value));
        break;
      case 'Raise':
        this.all([node.exception, node.cause]);
        break;
      case 'Assert':
        this.all([node.test, node.message]);
        break;
      case 'Delete':
        for (const target of node.targets.flatMap((one) => (one.kind === 'Tuple' ? one.elements : one)))
          if (target.kind === 'Subscript')
            this.method(target, this.expression(target.value), '__delitem__', this.expression(target.index));
        break;
      case 'Import':
      case 'ImportFrom':
        this.imports(node);
        break;
      case 'If':
        for (const { test, body } of node.branches) {
          this.expression(test);
          this.block(body);
        }
        this.block(node.orElse);
        break;
      case 'While':
      case 'For':
        if (node.kind === 'While') this.expression(node.test);
        else this.target(node.target, this.method(node.iterable, this.expression(node.iterable), EACH));
        this.block([...node.body, ...node.orElse]);
        break;
      case 'With':
        for (const { manager, target } of node.items) {
          const value = this.expression(manager);
          if (target) this.target(target, this.method(manager, value, node.isAsync ? '__aenter__' : '__enter__'));
        }
        this.block(node.body);
        break;
      case 'Try':
        this.block(node.body);
        for (const { name, exception, body } of node.handlers) {
          const classes = this.all(exception?.kind === 'Tuple' ? exception.elements : [exception]);
          const caught = exception && this.add(exception, { kind: 'either', sources: classes });
          if (name && exception && caught !== undefined)
            this.target(name, this.method(exception, caught, '__caught__'));
          this.block(body);
        }
        this.block([...node.orElse, ...node.finalBody]);
        break;
      case 'Match': {
        const subject = this.expression(node.subject);
        for (const { pattern, guard, body } of node.cases) {
          this.pattern(pattern, subject);
          this.all([guard]);
          this.block(body);
        }
        break;
      }
      case 'FunctionDef':
        this.functionDefinition(node);
        break;
      case 'ClassDef':
        this.classDefinition(node);
        break;
      case 'TypeAlias':
      case 'Pass':
      case 'Break':
      case 'Continue':
      case 'ScopeDirective':
    }
  }

  protected target(node: Expression, value: Slot): void {
    if (node.kind === 'Name') this.assign(node, node.id, this.declared(annotationOfVariable(node), value));
    else if (node.kind === 'Attribute') {
      this.slots.set(node, value);
      this.add(node, {
        kind: 'store',
        base: this.expression(node.value),
        name: node.name === '__dict__' ? ANY_ATTRIBUTE : node.name,
        value,
      });
    } else if (node.kind === 'Subscript') {
      const [base, index] = [this.expression(node.value), this.expression(node.index)];
      this.slots.set(node, value);
      if (node.index.kind === 'Slice') this.method(node, base, 'extend', value);
      else this.method(node, base, '__setitem__', index, value);
    } else if (node.kind === 'Tuple' || node.kind === 'List') {
      const isRest = node.elements.map(({ kind }) => kind === 'Starred');
      for (const [index, element] of node.elements.entries())
        this.target(element.kind === 'Starred' ? element.value : element, this.unpacked(element, value, index, isRest));
    }
  }

  /** The value as a shape comment on `node` describes it, if there is one. */
  private shaped<Source extends Slot | undefined>(node: Node, source: Source): Slot | Source {
    const reference = shapeCommentOn(node)?.reference;
    const at = node.kind === 'FunctionDef' ? node.name : node;
    return reference === undefined ? source : this.add(at, { kind: 'shaped', source, reference });
  }

  private unpacked(at: Span, whole: Slot, index: number, isRest: readonly boolean[]): Slot {
    if (isRest[index])
      return this.add(at, { kind: 'make', container: 'list', entries: [{ value: whole, isUnpacked: true }] });
    if (isRest.slice(0, index).includes(true)) return this.method(at, whole, EACH);
    return this.method(at, whole, EACH, this.add(at, { kind: 'scalar', type: 'int', parts: [], index }));
  }

  /** `d["k"] += 1` reads the key and does not give it, so an item is not written back. */
  private augmented({ target, operator, value }: AugmentedAssign): void {
    const [current, operand] = [this.expression(target), this.expression(value)];
    const method = operator === '+' ? '__iadd__' : operator === '|' ? '__ior__' : undefined;
    const result = method
      ? this.method(target, current, method, operand)
      : this.scalar(target, 'other', [current, operand]);
    if (target.kind === 'Name') this.assign(target, target.id, result);
  }

  private imports(node: Import | ImportFrom): void {
    for (const imported of node.names) {
      const name = boundName(imported);
      const fact: Fact =
        node.kind === 'Import'
          ? { kind: 'import', level: 0, module: imported.alias === undefined ? name : imported.name, name: undefined }
          : { kind: 'import', level: node.level, module: node.module, name: imported.name };
      if (imported.name === '*') this.unit.starImports.push({ level: fact.level, module: fact.module });
      else this.assign(imported, name, this.add(imported, fact));
    }
  }

  private pattern(node: Pattern, subject: Slot): void {
    this.slots.set(node, subject);
    switch (node.kind) {
      case 'ValuePattern':
        this.add(node, { kind: 'compare', left: subject, right: this.expression(node.value) });
        break;
      case 'CapturePattern':
      case 'StarPattern':
        if (node.kind === 'CapturePattern' && node.pattern) this.pattern(node.pattern, subject);
        if (node.name) this.target(node.name, subject);
        break;
      case 'OrPattern':
        for (const one of node.patterns) this.pattern(one, subject);
        break;
      case 'SequencePattern': {
        const isRest = node.patterns.map(({ kind }) => kind === 'StarPattern');
        for (const [index, one] of node.patterns.entries())
          this.pattern(one, this.unpacked(one, subject, index, isRest));
        break;
      }
      case 'MappingPattern':
        for (const entry of node.entries)
          this.pattern(entry.pattern, this.method(entry, subject, 'get', this.expression(entry.key)));
        if (node.rest) this.target(node.rest, this.add(node.rest, { kind: 'join', parts: [subject], operator: '|' }));
        break;
      case 'ClassPattern': {
        const matchesItself = /^(?:dict|list|tuple|str)$/.test(lastNameOf(node.cls));
        for (const { name, pattern } of node.args) {
          const isWhole = matchesItself && name === undefined;
          this.pattern(
            pattern,
            isWhole ? subject : this.add(pattern, { kind: 'attribute', base: subject, name: name ?? ANY_ATTRIBUTE }),
          );
        }
      }
    }
  }

  private functionDefinition(node: FunctionDef): void {
    const known = node.decorators.map((one) => DECORATOR_BINDINGS.find(([pattern]) => pattern.test(lastNameOf(one))));
    const isImplicit = /^__(?:new|init_subclass|class_getitem)__$/.test(node.name.id);
    const binding = known.find((one) => one?.[1])?.[1] ?? (isImplicit ? 'class' : 'instance');
    const { kind, node: around, unit, file } = scopeOf(node);
    const cls = kind === 'class' ? this.classIndexes.get(around) : undefined;
    const isOutermost = unit === file.outline;
    const index = isOutermost ? this.bodies.length : this.functionBody(node);
    let value = this.functionValue(node.name, { kind: 'function', index, isOutermost, cls, binding });
    if (isOutermost) this.bodies.push({ definition: node, slot: value });
    for (const decorator of node.decorators.filter((_, at) => !known[at]).toReversed())
      value = this.decorated(decorator, value);
    if (!node.decorators.some((one) => lastNameOf(one) === 'overload'))
      this.assign(node.name, node.name.id, value, binding);
  }

  private functionValue(at: Span, fact: Fact & { kind: 'function' }): Slot {
    const slot = this.add(at, fact);
    const own = fact.isOutermost ? undefined : this.unit.functions[fact.index];
    if (own) own.slot = slot;
    return slot;
  }

  private decorated(decorator: Expression, value: Slot): Slot {
    const method = decorator.kind === 'Attribute' ? decorator.name : undefined;
    const callee = this.expression(decorator.kind === 'Attribute' ? decorator.value : decorator);
    return this.add(decorator, { kind: 'call', callee, method, args: [{ value, stars: 0 }], isDecorator: true });
  }

  protected lambda(node: Lambda): Slot {
    const index = this.functionBody(node);
    return this.functionValue(node, {
      kind: 'function',
      index,
      isOutermost: false,
      cls: undefined,
      binding: 'instance',
    });
  }

  protected yielded(entry: EntryFact): void {
    this.yields.push(entry);
  }

  functionBody(node: FunctionDef | Lambda): number {
    const saved = [this.owner, this.returns, this.yields] as const;
    if (node.kind === 'FunctionDef') innerScope(node);
    const own = this.openFunction(node.kind === 'Lambda' ? 'lambda' : node.name.id, false);
    const index = this.owner;
    this.functionIndexes.set(node, index);
    [this.returns, this.yields] = [[], []];
    for (const written of node.parameters) {
      const { name, form, defaultValue } = written;
      this.target(name, this.shaped(written, this.parameter(own, name, name.id, form, this.all([defaultValue])[0])));
    }
    if (node.kind === 'Lambda') this.returns.push(this.expression(node.body));
    else this.block(bodyOf(node));
    own.isGenerator = this.yields.length > 0;
    own.isCached =
      node.kind === 'FunctionDef' &&
      node.decorators.some((one) => CACHES.test(lastNameOf(one.kind === 'Call' ? one.callee : one)));
    // What a generator returns reaches only `yield from`, which is not followed.
    if (own.isGenerator) this.add(node, { kind: 'lost', parts: this.returns });
    const result = this.add(
      node,
      own.isGenerator
        ? { kind: 'make', container: 'list', entries: this.yields }
        : { kind: 'either', sources: this.returns },
    );
    own.result = this.declared(node.kind === 'Lambda' ? undefined : node.returns, this.shaped(node, result));
    [this.owner, this.returns, this.yields] = saved;
    return index;
  }

  private openFunction(name: string, isSynthesized: boolean): FunctionFacts {
    const own: FunctionFacts = {
      name,
      parent: this.owner,
      slot: undefined,
      parameters: [],
      result: 0,
      isGenerator: false,
      isCached: false,
      isSynthesized,
    };
    this.owner = this.unit.functions.push(own) - 1;
    return own;
  }

  private parameter(own: FunctionFacts, at: Span, name: string, form: ParameterForm, fallback?: Slot): Slot {
    const slot = this.add(at, { kind: 'parameter', index: own.parameters.length, name, fallback });
    own.parameters.push({ name, form, slot, fallback });
    return slot;
  }

  private classDefinition(node: ClassDef): void {
    const bases = this.all(node.args.map(({ name, value }) => (name === undefined ? value : undefined)));
    // Keywords go to `__init_subclass__` or to a metaclass.
    const keywords = this.all(node.args.map(({ name, value }) => (name === undefined ? undefined : value)));
    if (keywords.length > 0) this.add(node.name, { kind: 'lost', parts: keywords });
    const index = this.unit.classes.length;
    const slot = this.add(node.name, { kind: 'class', index, bases });
    this.unit.classes.push({ name: node.name.id, slot });
    this.classIndexes.set(node, index);
    const { bindings } = innerScope(node);
    this.block(bodyOf(node));
    const markers = [
      ...node.decorators.map((one) => (one.kind === 'Call' ? one.callee : one)),
      ...node.args.map(({ value }) => value),
    ];
    const hasFields = markers.some((one) => HAS_FIELDS.test(lastNameOf(one)));
    if (hasFields && !bindings.has('__init__')) this.synthesizeConstructor(node, index);
    // A decorator may register the class, and nearly always gives it back.
    for (const decorator of hasFields ? [] : node.decorators) this.decorated(decorator, slot);
    this.assign(node.name, node.name.id, slot);
  }

  private synthesizeConstructor(node: ClassDef, cls: number): void {
    const around = this.owner;
    const own = this.openFunction('__init__', true);
    const index = this.owner;
    const self = this.parameter(own, node.name, 'self', 'positional-only');
    const passedOn: Slot[] = [];
    for (const field of bodyOf(node)) {
      if (field.kind !== 'AnnotatedAssign' || field.target.kind !== 'Name') continue;
      const annotation = fileOf(node).text.slice(field.annotation.start, field.annotation.end);
      if (annotation.includes('ClassVar')) continue;
      if (annotation.includes('InitVar')) {
        passedOn.push(this.parameter(own, field.target, field.target.id, 'standard'));
        continue;
      }
      const given = this.shaped(field, this.parameter(own, field.target, field.target.id, 'standard'));
      const value = this.declared(field.annotation, given);
      this.add(field.target, { kind: 'store', base: self, name: field.target.id, value });
    }
    if (passedOn.length > 0) this.add(node.name, { kind: 'lost', parts: passedOn });
    own.result = this.scalar(node.name, 'None');
    this.owner = around;
    const value = this.functionValue(node.name, {
      kind: 'function',
      index,
      isOutermost: false,
      cls,
      binding: 'instance',
    });
    this.add(node.name, { kind: 'bind', name: '__init__', value, cls, binding: 'instance' });
  }
}

/** A variable's first annotation holds for every value that it is given. */
function annotationOfVariable(name: Name): Expression | undefined {
  const scope = scopeOf(name);
  const binding = lookUp(scope, name.id);
  const first = (binding?.scope === scope ? binding.declarations[0] : undefined) ?? name;
  const annotated = [name.parent, first.parent].find(
    (one) => one?.kind === 'AnnotatedAssign' || one?.kind === 'Parameter',
  );
  return annotated?.annotation;
}
