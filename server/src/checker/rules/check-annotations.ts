import { fileOf, scopeOf } from '../../binder/scope';
import type { Expression, FunctionDef, Node, Subscript } from '../../syntax/nodes';
import { enclosing, lastNameOf } from '../../syntax/walk';
import { isAssignable } from '../../types/assignability';
import { printBriefly } from '../../types/printing';
import { keysOf } from '../../types/shapes';
import { union } from '../../types/unions';
import { alternativesOf, typeOfAnnotation } from '../annotations/evaluate';
import {
  type Qualifier,
  argumentsOf,
  hasQualifier,
  qualifierOf,
  qualifiersOf,
  unquote,
} from '../annotations/qualifiers';
import { meaningOf, specialFormOf } from '../annotations/type-names';
import { variableAt } from '../annotations/variables';
import { type Finding, plain } from '../findings';
import { hasHiddenNames } from '../names/modules';
import { displayedKeyFindings } from './check-typeddict';
import { quoteKey } from './wording';

/** Where an annotation stands. `unsure` is the body of a class whose base we cannot see, and may be a TypedDict. */
export type AnnotationPlace = 'key' | 'extra-items' | 'variable' | 'unsure' | 'args' | 'kwargs' | 'type';

const ALLOWED: Readonly<Record<AnnotationPlace, readonly Qualifier[]>> = {
  key: ['Required', 'NotRequired', 'ReadOnly'],
  'extra-items': ['ReadOnly'],
  variable: ['Final', 'ClassVar', 'InitVar'],
  unsure: ['Required', 'NotRequired', 'ReadOnly', 'Final', 'ClassVar', 'InitVar'],
  args: ['Unpack'],
  kwargs: ['Unpack'],
  type: [],
};

const OF_SHAPES: readonly Qualifier[] = ['Required', 'NotRequired', 'ReadOnly', 'Unpack'];

/** Whether the default scope could find anything in the annotations of a file outside its TypedDicts. */
export function mayMisplaceQualifiers(text: string): boolean {
  return /\bTypedDict\b|(?:\b(?:Not)?Required|\bReadOnly|\bUnpack)(?:\[|,|\)| as |\s*$)/m.test(text);
}

export function annotationFindings(annotation: Expression, place: AnnotationPlace): Finding[] {
  const findings: Finding[] = [];
  new AnnotationCheck(annotation, findings, place === 'key' || place === 'extra-items').top(place);
  return findings;
}

class AnnotationCheck {
  constructor(
    private readonly annotation: Expression,
    private readonly findings: Finding[],
    private readonly isOfKey: boolean,
  ) {}

  /** The offsets of a quoted annotation with escapes are not those of the file. */
  private shown(node: Node): Node {
    return node.start >= this.annotation.start && node.end <= this.annotation.end ? node : this.annotation;
  }

  private misplaced(form: Qualifier, node: Node, message?: string): void {
    const where =
      form === 'Unpack'
        ? 'on *args, on **kwargs or among type arguments'
        : OF_SHAPES.includes(form)
          ? 'around the whole type of a TypedDict key'
          : 'on a variable';
    const isOfShapes = OF_SHAPES.includes(form) || this.isOfKey;
    this.findings.push(
      plain(
        isOfShapes ? 'misplaced-qualifier' : 'invalid-type',
        this.shown(node),
        isOfShapes,
        message ?? `${form} can stand only ${where}.`,
      ),
    );
  }

  private invalid(node: Node, message: string, isByShape = this.isOfKey): void {
    this.findings.push(plain('invalid-type', this.shown(node), isByShape, message));
  }

  top(place: AnnotationPlace): void {
    const { qualifiers, inner } = qualifiersOf(this.annotation);
    const seen = new Set<string>();
    for (const { form, node } of qualifiers) {
      const group = form === 'NotRequired' ? 'Required' : form;
      if (!ALLOWED[place].includes(form))
        this.misplaced(
          form,
          node,
          place === 'extra-items' && group === 'Required'
            ? 'Extra items are never required, so they take no Required or NotRequired.'
            : undefined,
        );
      else if (seen.has(group))
        this.misplaced(
          form,
          node,
          `${form} cannot stand inside ${group === 'Required' ? 'Required or NotRequired' : form}.`,
        );
      else if (OF_SHAPES.includes(form) && (node.kind !== 'Subscript' || argumentsOf(node).length !== 1))
        this.misplaced(form, node, `${form} takes exactly one type.`);
      seen.add(group);
    }
    const [unpack] = place === 'args' && inner && this.findings.length === 0 ? qualifiers : [];
    if (unpack && inner && typeOfAnnotation(inner).kind === 'shape')
      this.misplaced('Unpack', unpack.node, 'A TypedDict can be unpacked only on **kwargs.');
    if (inner && this.findings.length === 0) this.type(inner, place === 'args');
  }

  private type(node: Expression, allowsUnpack: boolean): void {
    switch (node.kind) {
      case 'String': {
        const inner = unquote(node);
        if (inner) this.type(inner, allowsUnpack);
        else if (node.isClosed && this.isOfKey) this.invalid(node, 'This string is not a type.');
        break;
      }
      case 'Name':
      case 'Attribute':
        this.name(node);
        break;
      case 'Subscript':
        this.subscript(node, allowsUnpack);
        break;
      case 'Binary':
        if (node.operator === '|') for (const part of alternativesOf(node)) this.type(part, false);
        else this.invalid(node, 'This expression is not a type.');
        break;
      case 'Constant':
        if (node.value === 'True' || node.value === 'False')
          this.invalid(node, 'A value is not a type. Write it in Literal[…].');
        break;
      case 'Number':
        this.invalid(node, 'A value is not a type. Write it in Literal[…].');
        break;
      case 'Dict':
        this.invalid(node, 'A dict display is not a type. Declare a TypedDict, or write TypedDict[{…}].', true);
        break;
      case 'Call':
        if (this.isOfKey)
          this.invalid(node, 'A call is not a type. Assign its result to a name, or put it in Annotated[…].');
        break;
      case 'List':
      case 'Tuple':
      case 'Lambda':
      case 'Compare':
      case 'Logical':
        this.invalid(node, 'This expression is not a type.');
        break;
      default:
    }
  }

  private name(node: Expression): void {
    // In the default scope, it is not worth loading a module to learn that a name is an ordinary class.
    const spelling = lastNameOf(node);
    if (!this.isOfKey && !mayMisplaceQualifiers(spelling)) return;
    const form = qualifierOf(node);
    const meaning = meaningOf(node);
    if (form) this.misplaced(form, node);
    else if (meaning.kind === 'special' && meaning.form === 'TypedDict') {
      this.findings.push(
        plain(
          'invalid-typeddict-use',
          this.shown(node),
          true,
          'TypedDict itself is not a type. Name a TypedDict, or use Mapping[str, object].',
        ),
      );
    } else if (
      meaning.kind === 'variable' &&
      this.isOfKey &&
      scopeOf(node).kind === 'class' &&
      !variableAt(node, meaning).owner
    )
      this.invalid(node, `This TypedDict is not generic in ${spelling}. Add Generic[${spelling}] to its bases.`);
    else if (meaning.kind === 'special' && meaning.form === 'Self' && this.isOfKey && !enclosing(node, 'FunctionDef'))
      this.invalid(node, 'Self has no meaning in a TypedDict. Write the name of the class.');
    else if (meaning.kind === 'value') this.invalid(node, `"${spelling}" is not a type.`);
    else if (
      meaning.kind === 'unknown' &&
      meaning.reason === 'undefined' &&
      node.kind === 'Name' &&
      !hasHiddenNames(fileOf(node))
    )
      this.invalid(node, `"${spelling}" is not defined.`);
  }

  private subscript(node: Subscript, allowsUnpack: boolean): void {
    const form = specialFormOf(node.value);
    const qualifier = qualifierOf(node.value);
    const args = argumentsOf(node);
    const [first] = args;
    if (qualifier && !(qualifier === 'Unpack' && allowsUnpack && first && typeOfAnnotation(first).kind !== 'shape'))
      this.misplaced(qualifier, node);
    else if (form === 'TypedDict') {
      if (first?.kind === 'Dict' && args.length === 1) this.findings.push(...displayedKeyFindings(first));
      else
        this.findings.push(
          plain('invalid-typeddict', this.shown(node), true, 'An inline TypedDict takes one dict display of its keys.'),
        );
    } else if (form !== 'Literal') {
      const meaning = form ? undefined : meaningOf(node.value);
      if (meaning?.kind === 'unknown') return;
      if (meaning?.kind === 'shape') this.typeArguments(node, args.length);
      const takesUnpack = form !== 'Optional' && form !== 'Union' && form !== 'Annotated';
      for (const arg of form === 'Annotated' ? args.slice(0, 1) : args) {
        for (const part of arg.kind === 'List' || arg.kind === 'Tuple' ? arg.elements : [arg])
          this.type(part, takesUnpack);
      }
    }
  }

  private typeArguments(node: Subscript, count: number): void {
    const shape = typeOfAnnotation(node);
    if (shape.kind !== 'shape' || shape.definition.isIncomplete) return;
    const { typeParameters, name } = shape.definition;
    if (typeParameters.some(({ definition }) => definition.form !== 'type')) return;
    const least = typeParameters.filter(({ definition }) => !definition.defaultType()).length;
    const wanted =
      typeParameters.length === 0
        ? 'no type arguments'
        : `${String(typeParameters.length)} type argument${typeParameters.length > 1 ? 's' : ''}`;
    if (count < least || count > typeParameters.length) this.invalid(node, `${name} takes ${wanted}.`, true);
    for (const [index, { definition }] of typeParameters.entries()) {
      const [given, allowed] = [shape.args[index], definition.bound() ?? union(definition.constraints())];
      if (!given || given.kind === 'variable' || allowed.kind === 'never' || isAssignable(given, allowed)) continue;
      this.invalid(
        argumentsOf(node)[index] ?? node,
        `${definition.name} of ${name} must be ${printBriefly(allowed)}, not ${printBriefly(given)}.`,
        true,
      );
    }
  }
}

/** `**kwargs: Unpack[TD]` needs a TypedDict, none of whose keys is also a parameter. */
export function unpackedKeywordFindings({ parameters }: FunctionDef): Finding[] {
  const kwargs = parameters.at(-1);
  if (kwargs?.form !== 'kwargs' || !kwargs.annotation || !hasQualifier(kwargs.annotation, 'Unpack')) return [];
  const { annotation } = kwargs;
  const type = typeOfAnnotation(annotation);
  if (type.kind === 'unknown' || (type.kind === 'instance' && type.cls.hasUnknownBase)) return [];
  if (type.kind !== 'shape')
    return [
      plain(
        'misplaced-qualifier',
        annotation,
        true,
        `Unpack on **${kwargs.name.id} takes one TypedDict, not ${printBriefly(type)}.`,
      ),
    ];
  const clash = parameters.find(
    ({ form, name: { id } }) =>
      (form === 'standard' || form === 'keyword-only') && !id.startsWith('__') && keysOf(type).has(id),
  );
  if (!clash) return [];
  return [
    plain(
      'misplaced-qualifier',
      annotation,
      true,
      `${quoteKey(clash.name.id)} is both a parameter and a key of ${printBriefly(type)}. Make the parameter positional-only, or rename it.`,
    ),
  ];
}
