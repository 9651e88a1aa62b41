import { graft } from '../../binder/expression-binder';
import { fileOf } from '../../binder/scope';
import type { Expression, StringLiteral, Subscript } from '../../syntax/nodes';
import { NONE } from '../../syntax/parse-atoms';
import { parseExpression } from '../../syntax/parser';
import { fact } from '../cache';
import { specialFormOf } from './type-names';

/** The expression inside a quoted annotation. Its offsets are those of the file, unless the string has escapes. */
export const unquote = fact((quoted: StringLiteral): Expression | undefined => {
  const { value, contentStart, contentEnd } = quoted;
  const isVerbatim = contentEnd - contentStart === value.length;
  const inner = isVerbatim ? parseExpression(fileOf(quoted).text, contentStart, contentEnd) : parseExpression(value);
  if (inner) graft(inner, quoted);
  return inner;
});

export function argumentsOf({ index }: Subscript): readonly Expression[] {
  return index.kind === 'Tuple' ? index.elements : [index];
}

export type Qualifier = 'Required' | 'NotRequired' | 'ReadOnly' | 'Final' | 'ClassVar' | 'InitVar' | 'Unpack';

export interface Qualified {
  /** From the outside in. */
  readonly qualifiers: readonly { readonly form: Qualifier; readonly node: Expression }[];
  /** The type that they wrap; absent for a bare `Final` or `ClassVar`. */
  readonly inner: Expression | undefined;
}

const QUALIFIERS: readonly Qualifier[] = [
  'Required',
  'NotRequired',
  'ReadOnly',
  'Final',
  'ClassVar',
  'InitVar',
  'Unpack',
];

export function qualifierOf(expression: Expression): Qualifier | undefined {
  const form = specialFormOf(expression);
  return form && QUALIFIERS.find((qualifier) => qualifier === form);
}

/** Peels an annotation, through quotes and `Annotated`, without evaluating the type inside. */
export const qualifiersOf = fact((annotation: Expression): Qualified => {
  let qualifiers: Qualified['qualifiers'] = NONE;
  let inner: Expression | undefined = annotation;
  while (inner) {
    const node: Expression = (inner.kind === 'String' ? unquote(inner) : undefined) ?? inner;
    const head = node.kind === 'Subscript' ? node.value : node;
    const form = qualifierOf(head);
    if (form) qualifiers = qualifiers.length === 0 ? [{ form, node }] : [...qualifiers, { form, node }];
    else if (node.kind !== 'Subscript' || specialFormOf(head) !== 'Annotated') return { qualifiers, inner: node };
    inner = node.kind === 'Subscript' ? argumentsOf(node)[0] : undefined;
  }
  return { qualifiers, inner };
});

export function hasQualifier(annotation: Expression | undefined, wanted: Qualifier): boolean {
  return annotation !== undefined && qualifiersOf(annotation).qualifiers.some(({ form }) => form === wanted);
}
