import type { Annotatable } from '../../../analysis/annotating/sketch';
import { annotatedType } from '../../../analysis/checked';
import { scopeOf } from '../../../binder/scope';
import { annotationOfAssign, classModelOf, fieldsOf, qualifiersOf } from '../../../analysis';
import type { AnnotatedAssign, Assign, Attribute, Expression, Name, Node } from '../../../syntax/nodes';
import { isMapping } from '../../../types/mismatch';
import { ANY, type Type, isBuiltin, isNone, membersOf } from '../../../types/model';
import type { Patch } from './patch';

/** Without `Final` and `ClassVar`, which stay when the type is replaced. */
export function annotationOf(node: Annotatable): Expression | undefined {
  const whole = node.kind === 'Assign' ? undefined : node.kind === 'FunctionDef' ? node.returns : node.annotation;
  return whole?.kind === 'Subscript' && qualifiersOf(whole).qualifiers.length > 0 ? whole.index : whole;
}

/** Whether it says no more than "some dict", or a list of them. */
export function isLoose(annotation: Expression): boolean {
  const isLooseType = (type: Type): boolean => {
    if (type === ANY || isNone(type)) return true;
    if (type.kind !== 'instance') return false;
    return isBuiltin(type, 'list')
      ? type.args.every(isLooseType)
      : isMapping(type) && /^(?:builtins|typing)\./.test(type.cls.fullName);
  };
  const { qualifiers, inner } = qualifiersOf(annotation);
  return inner ? qualifiers.length === 0 && membersOf(annotatedType(annotation)).every(isLooseType) : true;
}

/** Whether the statement assigns one variable or attribute, which may take a type of its own there and has none yet. */
export function canAnnotate(statement: Node | undefined): statement is Assign | AnnotatedAssign {
  if (statement?.kind === 'AnnotatedAssign') return isLoose(annotationOf(statement) ?? statement.annotation);
  const [target, second] = statement?.kind === 'Assign' ? statement.targets : [];
  if (!statement || !target || second || target.start !== statement.start) return false;
  if (statement.kind === 'Assign' && annotationOfAssign(statement)) return false;
  const { kind, node, directives } = scopeOf(target);
  if (target.kind === 'Attribute')
    return (
      target.value.kind === 'Name' && node.kind === 'FunctionDef' && node.parameters[0]?.name.id === target.value.id
    );
  // An annotation would make it a field of a dataclass, or of a class like one.
  const cls = kind === 'class' && node.kind === 'ClassDef' ? classModelOf(node.name) : undefined;
  return target.kind === 'Name' && !directives?.has(target.id) && !(cls && (fieldsOf(cls) ?? cls.isEnum));
}

export function targetOf(statement: Assign | AnnotatedAssign): Name | Attribute | undefined {
  const target = statement.kind === 'Assign' ? statement.targets[0] : statement.target;
  return target?.kind === 'Name' || target?.kind === 'Attribute' ? target : undefined;
}

/** Replaces the annotation that is there, if any. */
export function annotate(patch: Patch, node: Annotatable, type: string): void {
  const { text } = patch.file;
  const written = annotationOf(node);
  if (written && !qualifiersOf(written).inner) patch.insert(written.end, `[${type}]`);
  else if (written) patch.replace(written, type);
  else if (node.kind === 'FunctionDef') patch.insert(text.lastIndexOf(')', node.bodyStart - 1) + 1, ` -> ${type}`);
  else if (node.kind === 'Assign') patch.insert(node.targets[0]?.end ?? node.start, `: ${type}`);
  else if (node.kind === 'Parameter') {
    const { end } = node.name;
    const isTight = /^=\S/.test(text.slice(end, end + 2));
    patch.replace({ start: end, end: end + Number(isTight) }, isTight ? `: ${type} = ` : `: ${type}`);
  }
}
