import type { Node } from '../syntax/nodes';
import { lastNameOf } from '../syntax/walk';

/** Whether a node is an annotation, or a part of one that is a type: the strings of a `Literal` are not. */
export function isInAnnotation(node: Node): boolean {
  const { parent } = node;
  switch (parent?.kind) {
    case 'Parameter':
    case 'AnnotatedAssign':
      return parent.annotation === node;
    case 'FunctionDef':
      return parent.returns === node;
    case 'Subscript':
      return !/Literal$/.test(lastNameOf(parent.value)) && isInAnnotation(parent);
    case 'Tuple':
    case 'List':
    case 'Binary':
      return isInAnnotation(parent);
    default:
      return false;
  }
}
