/** Copies an annotation to another place as its author wrote it, with its aliases and metadata, and imports its names. */
import { fileOf, lookUp, scopeOf } from '../../../binder/scope';
import { argumentsOf, definitionOf, importedModule, qualifiersOf, specialFormOf, unquote } from '../../../analysis';
import type { TypeExpr } from '../../../generate/model';
import { commentsOf } from '../../../syntax/comments';
import type { Attribute, Expression, Name, Node } from '../../../syntax/nodes';
import { forEachChild } from '../../../syntax/walk';
import { importWrittenAs } from './imports';
import { isUnderTypeChecking, mayImport } from './modules';
import { type Place, hasLazyAnnotations } from './place';
import { quotedIfForward, text } from './types';

/** The type without `Required`, `ReadOnly`, `Final` and their like. Nothing if a name in it cannot be reached. */
export function transplantType(place: Place, annotation: Expression): TypeExpr | undefined {
  const copier = new Copier(place, new Set(qualifiersOf(annotation).qualifiers.map(({ node }) => node)));
  return copier.run(annotation);
}

/** With its qualifiers. */
export function transplantAnnotation(place: Place, annotation: Expression): TypeExpr | undefined {
  return new Copier(place, new Set()).run(annotation);
}

class Copier {
  private hasFailed = false;

  constructor(
    private readonly place: Place,
    private readonly dropped: ReadonlySet<Node>,
  ) {}

  run(annotation: Expression): TypeExpr | undefined {
    const type = quotedIfForward(this.place, () =>
      text(onOneLine(this.copy(annotation, fileOf(annotation).text, true))),
    );
    return this.hasFailed ? undefined : type;
  }

  /** `source` is the text that the node's offsets count in. A string is a quoted type only where `isType`. */
  private copy(node: Node, source: string, isType: boolean): string {
    const written = source.slice(node.start, node.end);
    if (this.dropped.has(node)) {
      const inner = node.kind === 'Subscript' ? argumentsOf(node)[0] : undefined;
      this.hasFailed ||= !inner;
      return inner ? this.copy(inner, source, true) : written;
    }
    if (node.kind === 'Name') return this.name(node);
    const qualified = node.kind === 'Attribute' ? this.qualifiedName(node) : undefined;
    if (qualified !== undefined) return qualified;
    if (node.kind === 'String') {
      const inner = isType ? unquote(node) : undefined;
      if (!inner) return written;
      const innerSource = node.contentEnd - node.contentStart === node.value.length ? fileOf(node).text : node.value;
      const { forwardCount } = this.place;
      const copied = this.copy(inner, innerSource, true);
      this.place.forwardCount = forwardCount;
      return copied === node.value && !/[\r\n]/.test(written) ? written : this.place.string(onOneLine(copied));
    }
    if (isType && this.mayFailAtRunTime(node)) this.place.noteForward();

    let copied = '';
    let from = node.start;
    const visit = (child: Node, isChildType: boolean): void => {
      copied += source.slice(from, child.start) + this.copy(child, source, isChildType);
      from = child.end;
    };
    if (node.kind === 'Subscript') {
      const form = specialFormOf(node.value);
      visit(node.value, false);
      for (const [index, argument] of argumentsOf(node).entries()) {
        visit(argument, isType && form !== 'Literal' && (form !== 'Annotated' || index === 0));
      }
    } else {
      const key = node.kind === 'DictItem' ? node.key : undefined;
      forEachChild(node, (child) => visit(child, isType && node.kind !== 'Call' && child !== key));
    }
    return copied + source.slice(from, node.end);
  }

  /** An annotation that is never evaluated may use syntax that its Python cannot run. */
  private mayFailAtRunTime(node: Node): boolean {
    const { minorVersion } = this.place;
    const isBuiltinGeneric = node.kind === 'Subscript' && node.value.kind === 'Name' && /^[a-z]/.test(node.value.id);
    return (
      ((node.kind === 'Binary' && minorVersion < 10) || (isBuiltinGeneric && minorVersion < 9)) &&
      hasLazyAnnotations(fileOf(node))
    );
  }

  /** `np.ndarray` keeps its form. `t.Optional` takes the form that the target file has. */
  private qualifiedName(attribute: Attribute): string | undefined {
    if (fileOf(attribute) === this.place.patch.file) return undefined;
    const definition = definitionOf(attribute);
    const isModuleMember = definition.kind === 'Name' && scopeOf(definition).kind === 'module';
    const isDeep = attribute.value.kind !== 'Name';
    return isModuleMember && (isDeep || fileOf(definition).origin !== 'package')
      ? this.place.nameOf(definition)
      : undefined;
  }

  private name(name: Name): string {
    const { place } = this;
    const { id } = name;
    const binding = lookUp(scopeOf(name), id);
    if (binding?.scope.kind === 'lambda' || binding?.scope.kind === 'comprehension') return id;
    const isAtHome = fileOf(name) === place.patch.file;
    const definition = definitionOf(name);
    // In `date: date`, the class's own binding is not what the annotation means.
    const meant =
      binding?.scope.kind === 'class' && definition.kind !== 'Name' ? lookUp(fileOf(name).scope, id) : binding;
    if (isAtHome && lookUp(place.scope, id) === meant) return place.spelt(id, meant);

    const imported = meant?.declarations.find((one) => one.kind === 'ImportedName');
    const spelling = definition.kind === 'Name' ? place.nameOf(definition) : undefined;
    if (spelling !== undefined) return spelling;
    if (!imported) {
      const declaration = meant?.declarations.find((one) => one.kind === 'Name');
      const own = declaration && place.nameOf(declaration);
      this.hasFailed ||= own === undefined;
      return own ?? id;
    }
    const wanted = importWrittenAs(imported);
    const from = imported.parent?.kind === 'ImportFrom' ? importedModule(imported.parent) : undefined;
    const module = wanted.module.startsWith('.') ? from?.moduleName : wanted.module;
    this.hasFailed ||= module === undefined;
    const isCyclic = definition.kind === 'module' && mayImport(definition.file, place.patch.file);
    const isForTypesOnly = isCyclic || isUnderTypeChecking(imported);
    const spelt = place.import({ ...wanted, module: module ?? '', isForTypesOnly });
    // `import a.b` binds `a`, and the annotation goes on to say `.b` itself.
    return wanted.name === undefined && spelt === wanted.module ? id : spelt;
  }
}

/** The new place has another indentation, and maybe no brackets around it. */
function onOneLine(source: string): string {
  if (!/[\r\n]/.test(source) || /"""|'''/.test(source)) return source;
  const bare = commentsOf(`(${source})`).reduceRight(
    (rest, { start, end }) => rest.slice(0, start - 1) + rest.slice(end - 1),
    source,
  );
  return bare
    .replace(/([[({])[ \t]*[\r\n]\s*/g, '$1')
    .replace(/,?[ \t]*[\r\n]\s*(?=\])/g, '')
    .replace(/[ \t]*[\r\n]\s*(?=[)}])/g, '')
    .replace(/[ \t]*\\?[\r\n]\s*/g, ' ');
}
