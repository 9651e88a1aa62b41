/** Sketches as Python source. The editor's action and `dictshape annotate` differ only in how a record gets its class. */
import type { DictSketch, Sketch } from '../../../analysis/annotating/sketch';
import { ANY, type Field, type Shape, type TypeExpr, unionOf } from '../../../generate/model';
import { elementName, pascalCase } from '../../../generate/names';
import { isClassKey } from '../../../generate/python/identifiers';
import { fitsClassForm } from '../../../generate/python/writer';
import type { Node } from '../../../syntax/nodes';
import { definitionText } from './declarations';
import { insertDefinitions } from './definitions';
import type { Patch } from './patch';
import { Place, placeAt } from './place';
import { MAX_TYPE_DEPTH, applyBuiltin, builtinExpr, quotedIfForward, typeExprOf } from './types';

/** Where a sketch lies in the type that is being written. */
export interface Position {
  readonly place: Place;
  /** A word for the value. */
  readonly hint: string;
  /** The name of the class that holds it, or nothing. */
  readonly owner: string;
  readonly depth: number;
}

/** Whether the dicts have the same few keys for good. One whose keys all lead to like dicts and are never named is a table. */
export function isRecord({ keys, isTable, namedKeys }: DictSketch): boolean {
  if (isTable || keys.size === 0) return false;
  if (keys.size === 1 || namedKeys.size > 0) return true;
  let common: string | undefined;
  for (const { sketch } of keys.values()) {
    const own = [...(sketch.dicts?.keys.keys() ?? [])].sort().join();
    if (own === '' || own !== (common ??= own)) return true;
  }
  return false;
}

/** Python evaluates all of the functional form, even where it puts annotations off. */
function evaluated({ patch, scope, offset }: Place): Place {
  return new Place(patch, scope, offset, 'expression');
}

export function insertClasses(place: Place, definitions: readonly Shape[]): void {
  const at = definitions.every(({ fields }) => fitsClassForm(fields)) ? place : evaluated(place);
  insertDefinitions(place, definitionText(at, definitions, ''));
}

/** Python evaluates a parameter's annotation outside its function, where a member of the class may hide a name. */
export function placeOfAnnotation(patch: Patch, node: Node): Place {
  return placeAt(patch, (node.kind === 'Parameter' ? node.parent : undefined) ?? node, 'annotation');
}

export abstract class SketchWriter {
  /** Nothing if the dicts stay plain. */
  protected abstract classOf(sketch: Sketch, dicts: DictSketch, at: Position): TypeExpr | undefined;

  /** Whether an unknown value among dicts or lists is taken for one more of them. */
  protected abstract readonly trustsKnownValues: boolean;

  typeOf(sketch: Sketch, at: Position): TypeExpr {
    const { items, dicts, guess, types } = sketch;
    const { place, hint, depth } = at;
    const known = types.filter(({ kind }) => kind !== 'unknown');
    const isVague = known.length < types.length;
    if (depth > MAX_TYPE_DEPTH || (isVague && !this.trustsKnownValues)) return ANY;
    const containers: TypeExpr[] = [];
    if (dicts) containers.push(this.classOf(sketch, dicts, at) ?? this.tableOf(dicts, at));
    if (items && (sketch.isSurelyList || items.dicts)) {
      const item = this.typeOf(items, { ...at, hint: elementName(pascalCase(hint)), depth: depth + 1 });
      containers.push(applyBuiltin(place, 'list', [item]));
    }
    const others = containers.length > 0 ? known : known.length === 0 && guess ? [guess] : types;
    const members = [...containers, ...others.map((type) => typeExprOf(place, type))];
    return members.length > 0 ? unionOf(members) : ANY;
  }

  /** `place` is where the class called `owner` will stand. */
  protected fieldsOf({ keys }: DictSketch, place: Place, owner: string, depth: number): Field[] {
    const fieldsAt = (at: Place): Field[] =>
      [...keys].map(([key, { sketch, isRequired }]) => ({
        key,
        type: quotedIfForward(at, () => this.typeOf(sketch, { place: at, hint: key, owner, depth: depth + 1 })),
        required: isRequired,
      }));
    const inClass = [...keys.keys()].every(isClassKey) ? fieldsAt(place) : undefined;
    return inClass && fitsClassForm(inClass) ? inClass : fieldsAt(evaluated(place));
  }

  private tableOf({ anyKey, anyValue }: DictSketch, at: Position): TypeExpr {
    const inner = { ...at, hint: elementName(pascalCase(at.hint), 'Value'), depth: at.depth + 1 };
    const key = anyKey.sources.length > 0 ? this.typeOf(anyKey.sketch, inner) : builtinExpr(at.place, 'str');
    return applyBuiltin(at.place, 'dict', [key, this.typeOf(anyValue.sketch, inner)]);
  }
}
