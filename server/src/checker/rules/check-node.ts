import { innerScope } from '../../binder/binder';
import { scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { staticTruth } from '../../binder/static-conditions';
import type {
  AnnotatedAssign,
  Assign,
  Call,
  ClassDef,
  Expression,
  FunctionDef,
  Import,
  ImportFrom,
  Node,
  Statement,
} from '../../syntax/nodes';
import { bodyOf } from '../../syntax/parser';
import { enclosing, forEachChild } from '../../syntax/walk';
import { type Type, hasGap, isBuiltin } from '../../types/model';
import { someType } from '../../types/substitution';
import { qualifiersOf } from '../annotations/qualifiers';
import { classModelOf, meaningOf, specialFormOf, typeNameOf } from '../annotations/type-names';
import { specialNameOf } from '../calls/special-calls';
import { deriveFindings } from '../derive/check';
import { expectedTypeOf } from '../expressions/context';
import { infer, liveBranches } from '../expressions/infer';
import { awaitedType } from '../expressions/iteration';
import { type Operation, binaryOperation, comparison, unaryOperation } from '../expressions/operators';
import { type Finding, type Role, plain } from '../findings';
import { isNoReturnCall } from '../flow/reachability';
import { acceptedType } from '../names/declared';
import { textOf } from '../names/definitions';
import { importedModule } from '../names/modules';
import { isKeyRead } from '../shapes/key-reads';
import {
  type AnnotationPlace,
  annotationFindings,
  mayMisplaceQualifiers,
  unpackedKeywordFindings,
} from './check-annotations';
import {
  assignmentFindings,
  augmentedFindings,
  bareReturnFindings,
  finalFindings,
  noneDefaultFindings,
  openEndFindings,
} from './check-assignments';
import {
  attributeFindings,
  callFindings,
  classTestFindings,
  concernsShape,
  iterationFindings,
  managerFindings,
  nameFindings,
  operationFindings,
  subscriptFindings,
} from './check-expressions';
import { overriddenKeywordFindings } from './check-overrides';
import { exitFindings, jumpFindings, repeatedNameFindings } from './check-placement';
import { typedDictCallFindings, typedDictClassFindings } from './check-typeddict';
import { checkValue } from './refine';
import { assignmentMayConcernShape, callMayConcernShape, mayHoldShape, mayWantShape } from './relevance';

const withQualifiers = new WeakMap<SourceFile, boolean>();

/** Walks one unit and collects its findings. Without `checksAll` it passes over what only that scope reports. */
export class NodeCheck {
  readonly findings: Finding[] = [];
  /** The outermost functions that can run, whose bodies are checked one by one. */
  readonly functions: FunctionDef[] = [];
  private readonly checksAnnotations: boolean;

  constructor(
    private readonly file: SourceFile,
    private readonly checksAll: boolean,
  ) {
    if (!withQualifiers.has(file)) withQualifiers.set(file, mayMisplaceQualifiers(file.text));
    this.checksAnnotations = checksAll || withQualifiers.get(file) === true;
  }

  private add(findings: readonly Finding[]): void {
    for (const finding of findings) this.findings.push(finding);
  }

  module(): void {
    const { scope, tree } = this.file;
    this.add(deriveFindings(scope.file));
    this.block(tree.body);
  }

  private block(statements: readonly Statement[]): void {
    const dead = statements[0] && scopeOf(statements[0]).unit.deadStatements;
    for (const statement of statements) {
      if (dead?.size && dead.has(statement)) return;
      this.visit(statement);
      const call =
        statement.kind === 'ExpressionStatement' && statement !== statements.at(-1) ? statement.value : undefined;
      if (call?.kind === 'Call' && isNoReturnCall(call)) return;
    }
  }

  private annotation(annotation: Expression | undefined, place: AnnotationPlace): void {
    if (annotation && this.checksAnnotations) this.add(annotationFindings(annotation, place));
  }

  private value(value: Expression, expected: Type | undefined, role: Role): void {
    if (!expected || expected.kind === 'unknown') return;
    if (this.checksAll || mayWantShape(expected) || mayHoldShape(value)) this.add(checkValue(value, expected, role));
  }

  private operation(node: Node, operator: string, operands: readonly Expression[], evaluate: () => Operation): void {
    if (this.checksAll || operands.some(concernsShape))
      this.add(operationFindings(node, operator, operands, evaluate()));
  }

  private iteration(iterable: Expression, isAsync: boolean): void {
    if (this.checksAll || isKeyRead(iterable)) this.add(iterationFindings(iterable, isAsync));
  }

  private readonly visit = (node: Node): void => {
    const { checksAll } = this;
    switch (node.kind) {
      case 'Name':
        if (checksAll) this.add(nameFindings(node));
        return;
      case 'String':
      case 'Number':
      case 'Constant':
        return;
      case 'Attribute':
        this.visit(node.value);
        this.add(attributeFindings(node, checksAll));
        return;
      case 'Call':
        this.call(node);
        return;
      case 'Subscript':
        forEachChild(node, this.visit);
        this.add(subscriptFindings(node, checksAll));
        return;
      case 'Conditional':
        for (const part of [node.test, ...liveBranches(node)]) this.visit(part);
        return;
      case 'Logical':
        for (const operand of node.operands) {
          this.visit(operand);
          if (staticTruth(operand, this.file.program.target) === (node.operator === 'or')) break;
        }
        return;
      case 'FunctionDef':
        this.functionHeader(node);
        return;
      case 'ClassDef':
        this.classDefinition(node);
        return;
      case 'Assign':
      case 'AnnotatedAssign':
        this.assignment(node);
        return;
      case 'TypeAlias':
        this.annotation(node.value, 'type');
        return;
      case 'Import':
      case 'ImportFrom':
        if (checksAll) this.add(importFindings(node, this.file));
        return;
      case 'ScopeDirective':
        return;
      case 'If':
      case 'Branch':
      case 'While':
      case 'For':
      case 'With':
      case 'Try':
      case 'Handler':
      case 'Case':
        this.compound(node);
        return;
      default:
        forEachChild(node, this.visit);
        this.afterChildren(node);
    }
  };

  private call(node: Call): void {
    const special = this.checksAnnotations ? specialNameOf(node) : undefined;
    if (special === 'typing.TypedDict') {
      this.add(typedDictCallFindings(node));
      return;
    }
    forEachChild(node, this.visit);
    this.add(repeatedNameFindings(node.args));
    const cast = special === 'typing.cast' ? node.args[0]?.value : undefined;
    if (cast && cast.kind !== 'Dict') this.annotation(cast, 'type');
    if (this.checksAll || callMayConcernShape(node)) this.add(callFindings(node));
  }

  private compound(
    node: Extract<Node, { kind: 'If' | 'Branch' | 'While' | 'For' | 'With' | 'Try' | 'Handler' | 'Case' }>,
  ): void {
    const first = 'body' in node ? node.body[0] : undefined;
    if (node.kind !== 'If' && node.kind !== 'Try') {
      forEachChild(node, (child) => {
        if (!first || child.start < first.start) this.visit(child);
      });
    }
    if (node.kind === 'For') this.afterChildren(node);
    if (node.kind === 'If') node.branches.forEach(this.visit);
    else this.block(node.body);
    if (node.kind === 'Try') node.handlers.forEach(this.visit);
    if ('orElse' in node) this.block(node.orElse);
    if (node.kind === 'Try') this.block(node.finalBody);
  }

  private afterChildren(node: Node): void {
    switch (node.kind) {
      case 'Binary':
        this.operation(node, node.operator, [node.left, node.right], () => binaryOperation(node, undefined));
        break;
      case 'Unary':
        if (node.operator !== 'not') this.operation(node, node.operator, [node.operand], () => unaryOperation(node));
        break;
      case 'Compare':
        node.operators.forEach((operator, index) => {
          const operands = [node.rights[index - 1] ?? node.left, ...node.rights.slice(index, index + 1)];
          if (!/^(?:is|==|!=)/.test(operator)) this.operation(node, operator, operands, () => comparison(node, index));
        });
        break;
      case 'AugmentedAssign':
        this.add(augmentedFindings(node, this.checksAll));
        if (this.checksAll) this.add(finalFindings(node.target));
        break;
      case 'Walrus':
        this.add(assignmentFindings(node.target, node.value));
        break;
      case 'For':
      case 'ForClause':
        this.iteration(node.iterable, node.isAsync);
        this.add(assignmentFindings(node.target, undefined));
        break;
      case 'WithItem':
        if (this.checksAll || concernsShape(node.manager)) this.add(managerFindings(node));
        if (node.target) this.add(assignmentFindings(node.target, undefined));
        break;
      case 'Await': {
        const type = this.checksAll || concernsShape(node.value) ? infer(node.value) : undefined;
        if (type && !hasGap(type) && !awaitedType(type))
          this.add([
            plain('unsupported-operation', node.value, concernsShape(node.value), 'This value cannot be awaited.'),
          ]);
        break;
      }
      case 'Return':
      case 'Yield':
      case 'YieldFrom':
        this.add(exitFindings(node));
        if (node.value) this.value(node.value, expectedTypeOf(node.value), { kind: 'return' });
        else if (node.kind === 'Return') this.add(bareReturnFindings(node));
        break;
      case 'Break':
      case 'Continue':
        this.add(jumpFindings(node));
        break;
      case 'ClassPattern':
        this.add(classTestFindings(node.cls));
        break;
      default:
    }
  }

  private assignment(node: Assign | AnnotatedAssign): void {
    const { value } = node;
    const targets = node.kind === 'Assign' ? node.targets : [node.target];
    if (node.kind === 'AnnotatedAssign') {
      const owner = scopeOf(node).node;
      this.annotation(
        node.annotation,
        this.checksAnnotations && owner.kind === 'ClassDef' && classModelOf(owner.name)?.hasUnknownBase
          ? 'unsure'
          : 'variable',
      );
    }
    if (value && this.checksAnnotations && isAlias(node, value)) {
      this.annotation(value, 'type');
      return;
    }
    if (value) this.visit(value);
    for (const target of targets) {
      if (target.kind !== 'Name') this.visit(target);
      if (!value) continue;
      if (target.kind === 'Tuple') this.iteration(value, false);
      if (this.checksAll || assignmentMayConcernShape(target, value)) this.add(assignmentFindings(target, value));
      if (this.checksAll) this.add(finalFindings(target));
    }
  }

  private functionHeader(node: FunctionDef): void {
    node.decorators.forEach(this.visit);
    this.add(repeatedNameFindings(node.parameters));
    for (const { bound } of node.typeParameters) if (bound?.kind !== 'Tuple') this.annotation(bound, 'type');
    for (const parameter of node.parameters) {
      const { annotation, defaultValue, form, name } = parameter;
      this.annotation(annotation, form === 'args' || form === 'kwargs' ? form : 'type');
      if (!defaultValue) continue;
      this.visit(defaultValue);
      if (annotation && defaultValue.kind === 'Constant' && defaultValue.value === 'None')
        this.add(noneDefaultFindings(name, annotation, defaultValue));
      const isTrivial = this.checksAll
        ? defaultValue.kind === 'Constant' && /None|\./.test(defaultValue.value)
        : !mayBeDict(defaultValue);
      const expected = annotation && !isTrivial ? acceptedType(parameter) : undefined;
      if (expected && !isGeneric(expected)) this.value(defaultValue, expected, { kind: 'assignment', target: name });
    }
    this.annotation(node.returns, 'type');
    if (this.checksAnnotations) this.add([...unpackedKeywordFindings(node), ...overriddenKeywordFindings(node)]);
    if (node.decorators.some((decorator) => decorator.kind !== 'Call' && textOf(decorator).endsWith('no_type_check')))
      return;
    if (scopeOf(node).unit === this.file.outline) this.functions.push(node);
    else this.functionBody(node);
  }

  functionBody(node: FunctionDef): void {
    innerScope(node);
    this.block(bodyOf(node));
    this.add(openEndFindings(node));
  }

  private classDefinition(node: ClassDef): void {
    node.decorators.forEach(this.visit);
    if (typeNameOf(node.name).kind === 'shape') this.add(typedDictClassFindings(node));
    else {
      if (this.checksAll) node.args.forEach(this.visit);
      for (const { value } of node.args)
        if (this.checksAnnotations && value.kind === 'Subscript') this.annotation(value, 'type');
      innerScope(node);
      this.block(bodyOf(node));
    }
  }
}

/** A default is one choice of the type variables, and need not fit them all. */
function isGeneric(type: Type): boolean {
  return someType(type, ({ kind }) => kind === 'variable');
}

function isAlias(statement: Assign | AnnotatedAssign, value: Expression): boolean {
  if (statement.kind === 'AnnotatedAssign') {
    const { inner } = qualifiersOf(statement.annotation);
    return inner !== undefined && specialFormOf(inner) === 'TypeAlias' && value.kind !== 'Call';
  }
  // Inside a function, a subscript of a type is as likely built for reflection as meant as an alias.
  if (value.kind !== 'Subscript' || scopeOf(statement).kind !== 'module') return false;
  const { kind } = meaningOf(value.value);
  return kind === 'special' || kind === 'shape';
}

function importFindings(statement: Import | ImportFrom, file: SourceFile): Finding[] {
  // An import under `try` or `if` is expected to be absent at times.
  if (enclosing(statement, 'Try', 'If', 'With', 'FunctionDef')) return [];
  const names =
    statement.kind === 'Import'
      ? statement.names.map(({ name }) => name)
      : ['.'.repeat(statement.level) + statement.module];
  const isFound = (name: string): boolean =>
    Boolean(statement.kind === 'Import' ? file.program.resolveImport(file, 0, name) : importedModule(statement));
  return names
    .filter((name) => name !== '' && !isFound(name))
    .map((name) =>
      plain('unresolved-import', statement, false, `The module "${name}" is not in the project or its environment.`),
    );
}

/** Most defaults are constants and sentinels, for which the default scope need not evaluate the annotation. */
function mayBeDict(value: Expression): boolean {
  if (value.kind === 'Name' || value.kind === 'Attribute')
    return mayHoldShape(value) || isBuiltin(infer(value), 'dict');
  return value.kind !== 'Constant' && value.kind !== 'Number' && value.kind !== 'String';
}
