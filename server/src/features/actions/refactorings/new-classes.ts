/** Writes a class for each record of a sketch, each after those that it uses. Dicts with the same keys share one. */
import { annotatableOf, statementsGiving } from '../../../analysis/annotating/holders';
import {
  type Annotatable,
  type DictSketch,
  type Sketch,
  isDictDisplay,
  isListDisplay,
} from '../../../analysis/annotating/sketch';
import { checkedTypeOf } from '../../../analysis/checked';
import { scopeOf } from '../../../binder/scope';
import { type Shape, type TypeExpr, isNone, membersOf as casesOf, named, unionOf } from '../../../generate/model';
import { pascalCase } from '../../../generate/names';
import type { Expression } from '../../../syntax/nodes';
import { isBuiltin, membersOf } from '../../../types/model';
import { claimName } from '../naming';
import { canAnnotate } from '../source/annotations';
import type { Place } from '../source/place';
import { type Position, SketchWriter, isRecord } from '../source/sketches';
import { MAX_TYPE_DEPTH } from '../source/types';

/** The variables of a node's scope that hold the sketch's displays on their way to it, and so need its type too. */
export function variablesOf({ expressions }: Sketch, beside: Annotatable | Expression): Annotatable[] {
  const isDisplay = (value?: Expression): boolean =>
    value !== undefined && (isDictDisplay(value) || isListDisplay(value));
  return expressions.flatMap((one) => {
    if (one.kind !== 'Name' || !statementsGiving(one).every((giver) => canAnnotate(giver) && isDisplay(giver.value)))
      return [];
    const statement = annotatableOf(one);
    const scope = statement && scopeOf(statement);
    return statement && (scope === scopeOf(beside) || scope?.node === beside) ? statement : [];
  });
}

/** The sketch and all that it holds. */
export function sketchesIn(sketch: Sketch, seen = new Set<string>(), depth = 0): Sketch[] {
  const { dicts, items } = sketch;
  const id = dicts?.origins[0]?.id;
  if (depth > MAX_TYPE_DEPTH || (id !== undefined && seen.size === seen.add(id).size)) return [sketch];
  const keys = !dicts ? [] : isRecord(dicts) ? [...dicts.keys.values()] : [dicts.anyValue];
  const inner = [...keys.map((key) => key.sketch), ...(items ? [items] : [])];
  return [sketch, ...inner.flatMap((one) => sketchesIn(one, seen, depth + 1))];
}

export class NewClasses extends SketchWriter {
  readonly definitions: Shape[] = [];
  readonly annotations = new Map<Annotatable, TypeExpr>();
  protected readonly trustsKnownValues = true;
  private readonly namesByFields = new Map<string, string>();
  /** The classes whose fields are being written, by where their dicts are made. */
  private readonly unfinished = new Map<string, string>();
  private classUses = 0;

  /**
   * `place` is where the definitions will stand, and `claimAt` the innermost place that will name them. `subject` is what
   * the user asked about, and `replaced` all whose annotation may give way.
   */
  constructor(
    private readonly place: Place,
    private readonly claimAt: Place,
    private readonly subject: Annotatable | Expression,
    private readonly replaced: ReadonlySet<Annotatable | undefined>,
  ) {
    super();
  }

  override typeOf(sketch: Sketch, at: Position): TypeExpr {
    const before = this.classUses;
    const type = super.typeOf(sketch, at);
    const held = unionOf(casesOf(type).filter((one) => !isNone(one)));
    if (this.classUses > before) for (const one of variablesOf(sketch, this.subject)) this.annotations.set(one, held);
    return type;
  }

  protected classOf(sketch: Sketch, dicts: DictSketch, { hint, owner, depth }: Position): TypeExpr | undefined {
    const id = dicts.origins.map((origin) => origin.id).join();
    const recursive = id === '' ? undefined : this.unfinished.get(id);
    if (recursive !== undefined) {
      this.place.noteForward();
      return { kind: 'text', text: recursive };
    }
    const isRefused = dicts.holders.some(({ node, refusesTypedDict }) => refusesTypedDict && !this.replaced.has(node));
    if (!isRecord(dicts) || isRefused || (owner !== '' && this.isTypedElsewhere(sketch))) return undefined;
    this.classUses++;
    const stem = pascalCase(hint);
    const name = claimName(this.claimAt, stem, owner ? owner + stem : `${stem}Dict`);
    this.unfinished.set(id, name);
    const fields = this.fieldsOf(dicts, this.place, name, depth);
    this.unfinished.delete(id);
    const signature = JSON.stringify(fields);
    const twin = this.namesByFields.get(signature);
    if (twin !== undefined) {
      this.place.patch.newNames.delete(name);
      return named(twin);
    }
    this.namesByFields.set(signature, name);
    this.definitions.push({ kind: 'shape', name, fields });
    return named(name);
  }

  /** A dict that comes from code which the action leaves alone keeps the type that it has there. */
  private isTypedElsewhere(sketch: Sketch): boolean {
    if (this.subject.kind === 'Parameter') return false;
    const others = sketch.expressions.filter((one) => !isDictDisplay(one) && one.kind !== 'Conditional');
    const typed = others.filter((one) => membersOf(checkedTypeOf(one)).some((type) => isBuiltin(type, 'dict')));
    return typed.length > variablesOf(sketch, this.subject).length;
  }
}
