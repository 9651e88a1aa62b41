/** Writes the planned classes and their annotations. A file's new classes stand together, before their first use. */
import type { DictSketch, Sketch } from '../../analysis/annotating/sketch';
import { analyse } from '../../analysis/checked';
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { ANY, type Field, type Shape, type TypeExpr } from '../../generate/model';
import { className } from '../../generate/names';
import { importFor } from '../../generate/python/imports';
import { fitsClassForm } from '../../generate/python/writer';
import type { Node } from '../../syntax/nodes';
import { annotate } from '../actions/source/annotations';
import { placeBefore } from '../actions/source/definitions';
import { moduleNameFor } from '../actions/source/modules';
import { Patch } from '../actions/source/patch';
import type { Place } from '../actions/source/place';
import { type Position, SketchWriter, insertClasses, placeOfAnnotation } from '../actions/source/sketches';
import { applyBuiltin, builtinExpr, flatText, quotedIfForward, text } from '../actions/source/types';
import type { FileEdits } from '../results';
import type { PlannedClass } from './classes';
import { alreadyImportsPast } from './homes';
import { namesFor, nestedNames } from './names';

interface FilePlan {
  readonly place: Place;
  readonly definitions: Shape[];
}

export interface WrittenClass {
  readonly name: string;
  readonly home: FilePlan;
  isFinished: boolean;
}

export class WorkspaceWriter extends SketchWriter {
  readonly written = new Map<PlannedClass, WrittenClass>();
  /** The classes that the project's Python version cannot declare. With any of them, the edits are of no use. */
  readonly unwritable = new Set<PlannedClass>();
  protected readonly trustsKnownValues = false;
  private readonly byOrigin = new Map<string, PlannedClass>();
  private readonly files = new Map<string, FilePlan>();
  private readonly names = new Set<string>();

  constructor(private readonly classes: readonly PlannedClass[]) {
    super();
    for (const planned of classes)
      for (const { dicts } of planned.families) for (const { id } of dicts.origins) this.byOrigin.set(id, planned);
  }

  write(): FileEdits[] {
    const targets = this.classes.flatMap((planned) => planned.targets).sort((a, b) => a.node.start - b.node.start);
    for (const { node } of targets) this.planOf(fileOf(node), node);
    for (const { node, sketch } of targets) {
      const { patch } = this.planOf(fileOf(node), node).place;
      analyse(patch.file);
      const place = placeOfAnnotation(patch, node);
      const type = quotedIfForward(place, () => this.typeOf(sketch, { place, hint: '', owner: '', depth: 0 }));
      annotate(patch, node, flatText(place, type));
    }
    return [...this.files.values()].map(({ place, definitions }) => {
      analyse(place.patch.file);
      if (definitions.length > 0) insertClasses(place, definitions);
      return place.patch.finish();
    });
  }

  private planOf(file: SourceFile, firstUse: Node): FilePlan {
    const plan = this.files.get(file.path) ?? { place: placeBefore(new Patch(file, true), firstUse), definitions: [] };
    this.files.set(file.path, plan);
    return plan;
  }

  protected classOf(_: Sketch, dicts: DictSketch, at: Position): TypeExpr | undefined {
    const { place } = at;
    const [planned, other] = new Set(dicts.origins.map(({ id }) => this.byOrigin.get(id)));
    if (dicts.isTable) return undefined;
    const isOneClass = planned && !other && dicts.origins.every(({ id }) => this.byOrigin.has(id));
    const plain = (): TypeExpr => applyBuiltin(place, 'dict', [builtinExpr(place, 'str'), ANY]);
    if (!isOneClass) return dicts.origins.some(({ id }) => this.byOrigin.has(id)) ? ANY : plain();

    const { name, home, isFinished } = this.written.get(planned) ?? this.define(planned, at);
    const [{ file }, { patch, offset }] = [place.patch, home.place];
    if (patch.file.path === file.path) {
      if (!isFinished) place.noteForward();
      return text(name);
    }
    const module = moduleNameFor(patch.file, file);
    if (module === undefined) return ANY;
    return text(place.import({ module, name, isForTypesOnly: !alreadyImportsPast(file, module, patch.file, offset) }));
  }

  private define(planned: PlannedClass, { place: user, hint, owner }: Position): WrittenClass {
    const home = this.files.get((planned.home ?? user.patch.file).path);
    if (!home) throw new Error('A class has no home among the edited files.');
    const name = this.claim(planned, home, [...namesFor(planned.targets), ...(owner ? nestedNames(hint, owner) : [])]);
    const written = { name, home, isFinished: false };
    this.written.set(planned, written);
    const fields = this.fieldsOf(planned.dicts, home.place, name, 0);
    home.definitions.push(...this.definitionsOf(planned, home, name, fields));
    written.isFinished = true;
    return written;
  }

  /** Before Python 3.11, `NotRequired` needs `typing_extensions`, which the program may not have. */
  private definitionsOf(planned: PlannedClass, home: FilePlan, name: string, fields: Field[]): Shape[] {
    const { pythonVersion } = home.place.patch.file.program.target;
    const [required, optional] = [fields.filter((one) => one.required), fields.filter((one) => !one.required)];
    if (required.length === 0) return [{ kind: 'shape', name, fields, total: false }];
    if (optional.length === 0 || importFor('NotRequired', pythonVersion).module === 'typing')
      return [{ kind: 'shape', name, fields }];
    if (!fitsClassForm(optional)) {
      this.unwritable.add(planned);
      return [];
    }
    const base = this.claim(planned, home, [`${name}Required`]);
    return [
      { kind: 'shape', name: base, fields: required },
      { kind: 'shape', name, fields: optional, total: false, bases: [text(base)] },
    ];
  }

  /** A name that no other new class has, and that is free wherever this one is named. */
  private claim({ targets }: PlannedClass, { place }: FilePlan, hints: readonly string[]): string {
    const uses = targets.map(({ node }) => placeOfAnnotation(this.planOf(fileOf(node), node).place.patch, node));
    const has = (name: string): boolean =>
      this.names.has(name) || [place, ...uses].some((at) => at.isTaken(name) || at.patch.importers.names.has(name));
    // Beside another new `User`, the name `UserDict` would not tell the two apart.
    const isTelling = (name: string): boolean => !this.names.has(name.replace(/Dict$/, ''));
    const name =
      hints.map((hint) => className(hint, new Set())).find((one) => !has(one) && isTelling(one)) ??
      className(hints[0] ?? '', { has });
    this.names.add(name);
    place.patch.newNames.add(name);
    return name;
  }
}
