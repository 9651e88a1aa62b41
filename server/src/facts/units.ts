/**
 * The facts of a file, a unit at a time. A function is extracted when a question first reaches it, and keeps its facts
 * through edits to the rest of its file, since they count offsets from its own start.
 */

import { innerScope } from '../binder/binder';
import type { Program } from '../binder/program';
import { type Scope, fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { endOfLine } from '../syntax/characters';
import { Mentions } from '../syntax/mentions';
import type { FunctionDef, Node, Span } from '../syntax/nodes';
import { countStartingBy, lastStartingBy } from '../syntax/walk';
import { SYNTAX_BUILTINS } from './expressions';
import { type Extraction, extractFunction, extractOutline } from './extract';
import { type Fact, type Slot, type UnitFacts, operandsOf } from './model';

/** How a name must be written in a function for that function to be worth extracting. */
export type MentionRole = 'any' | 'attribute' | 'assigned attribute' | 'definition';

const MAY_BE_TARGET = /[\w\s.,()[\]*]{0,200}?(?:=(?!=)|:|\sin\s)/y;
const MAX_CALL_LENGTH = 200;
const MAY_BE_DEFINED = /[ \t]*[(:=,]/y;

export class CodeUnit {
  private extracted: UnitFacts | undefined;
  private usersBySlot: (Slot[] | undefined)[] | undefined;
  private methodsByClass: (Slot[] | undefined)[] | undefined;
  private slotsInOrder: readonly { readonly start: number; readonly slot: Slot }[] | undefined;
  private slotsByName: Map<string, Slot[]> | undefined;

  /** An outermost function has a `definition`, and its fact of kind `function` is at `slot` of the outline. */
  constructor(
    readonly owner: FileFacts,
    readonly definition?: FunctionDef,
    readonly slot?: Slot,
  ) {}

  get file(): SourceFile {
    return this.owner.file;
  }

  get start(): number {
    return this.definition?.start ?? 0;
  }

  get data(): UnitFacts {
    return this.extracted ?? this.load();
  }

  load(): UnitFacts {
    return (this.extracted ??= this.owner.extract(this));
  }

  fact(slot: Slot): Fact {
    const fact = this.data.facts[slot];
    if (!fact) throw new Error(`${this.file.path} has no fact ${slot}.`);
    return fact;
  }

  spanOf(slot: Slot): Span {
    const { starts, ends } = this.data;
    return { start: this.start + (starts[slot] ?? 0), end: this.start + (ends[slot] ?? 0) };
  }

  /** The slots that start in a span of the file. */
  slotsWithin({ start, end }: Span): Slot[] {
    const { starts } = this.data;
    const sorted = (this.slotsInOrder ??= starts
      .map((at, slot) => ({ start: at + this.start, slot }))
      .sort((a, b) => a.start - b.start));
    const slots: Slot[] = [];
    for (let at = countStartingBy(sorted, start - 1); (sorted[at]?.start ?? end) < end; at++)
      slots.push(sorted[at]?.slot ?? 0);
    return slots;
  }

  /** The facts that are made from a slot. */
  usersOf(slot: Slot): readonly Slot[] {
    if (!this.usersBySlot) {
      const users: (Slot[] | undefined)[] = (this.usersBySlot = []);
      for (const [user, fact] of this.data.facts.entries()) {
        for (const operand of operandsOf(fact)) if (users[operand]?.at(-1) !== user) (users[operand] ??= []).push(user);
      }
    }
    return this.usersBySlot[slot] ?? [];
  }

  /** The facts of kind `function` in the body of a class. */
  methodsOf(cls: number): readonly Slot[] {
    if (!this.methodsByClass) {
      const methods: (Slot[] | undefined)[] = (this.methodsByClass = []);
      for (const [slot, fact] of this.data.facts.entries())
        if (fact.kind === 'function' && fact.cls !== undefined) (methods[fact.cls] ??= []).push(slot);
    }
    return this.methodsByClass[cls] ?? [];
  }

  /** The facts that read, call, assign or import a name, or that are a string of that text. */
  named(name: string): readonly Slot[] {
    if (!this.slotsByName) {
      this.slotsByName = new Map();
      for (const [slot, fact] of this.data.facts.entries()) {
        const own =
          fact.kind === 'call'
            ? fact.method
            : fact.kind === 'text'
              ? fact.value
              : 'name' in fact
                ? fact.name
                : undefined;
        if (own !== undefined && this.slotsByName.get(own)?.push(slot) === undefined) this.slotsByName.set(own, [slot]);
      }
    }
    return this.slotsByName.get(name) ?? [];
  }
}

/** The facts of the functions of each open document, by their text, for its next version. */
const kept = new WeakMap<Program, Map<string, ReadonlyMap<string, UnitFacts>>>();
const byFile = new WeakMap<SourceFile, FileFacts>();
/** Nodes live as long as the scope of their body does. */
const slotsByScope = new WeakMap<Scope, ReadonlyMap<Node, Slot>>();

export class FileFacts {
  readonly outline = new CodeUnit(this);
  private ownBodies: readonly CodeUnit[] | undefined;
  private readonly mentions: Mentions;
  private readonly mentioning = new Map<string, readonly CodeUnit[]>();
  private readonly matched = new Map<RegExp, boolean>();
  private readonly byText = new Map<string, UnitFacts>();

  constructor(
    readonly file: SourceFile,
    private readonly earlier: ReadonlyMap<string, UnitFacts> | undefined,
  ) {
    this.mentions = new Mentions(file.text);
  }

  static of(file: SourceFile): FileFacts {
    let facts = byFile.get(file);
    if (!facts) {
      const versions = kept.get(file.program) ?? new Map<string, ReadonlyMap<string, UnitFacts>>();
      byFile.set(file, (facts = new FileFacts(file, versions.get(file.path))));
      if (file.program.isOpen(file.path)) kept.set(file.program, versions.set(file.path, facts.byText));
      else versions.delete(file.path);
    }
    return facts;
  }

  /** The outermost functions, in source order. */
  get bodies(): readonly CodeUnit[] {
    if (!this.ownBodies) this.outline.load();
    return this.ownBodies ?? [];
  }

  get units(): readonly CodeUnit[] {
    return [this.outline, ...this.bodies];
  }

  extract(unit: CodeUnit): UnitFacts {
    const { file } = this;
    const { definition } = unit;
    if (!definition) {
      const extraction = extractOutline(file);
      this.ownBodies = extraction.bodies.map((body) => new CodeUnit(this, body.definition, body.slot));
      return extraction.unit;
    }
    const shadowed = SYNTAX_BUILTINS.filter((name) => file.scope.bindings.has(name)).join();
    const key =
      shadowed +
      definition.decorators.map(({ start, end }) => file.text.slice(start, end)).join() +
      file.text.slice(definition.start, endOfLine(file.text, definition.end));
    const facts = this.earlier?.get(key) ?? extractionOf(definition).unit;
    this.byText.set(key, facts);
    return facts;
  }

  /** The slot of an expression, a pattern or an assigned name. Nothing for one that has no value, as in an annotation. */
  slotOf(node: Node): { readonly unit: CodeUnit; readonly slot: Slot } | undefined {
    for (const unit of new Set([this.unitAt(node.start), this.outline])) {
      const scope = unit.definition ? innerScope(unit.definition) : this.file.scope;
      let slots = slotsByScope.get(scope);
      if (!slots)
        slotsByScope.set(
          scope,
          (slots = (unit.definition ? extractionOf(unit.definition) : extractOutline(this.file)).slots),
        );
      const slot = slots.get(node);
      if (slot !== undefined) return { unit, slot };
    }
    return undefined;
  }

  /** The function whose parameters or body hold an offset, or else the outline. */
  unitAt(offset: number): CodeUnit {
    const body = lastStartingBy(this.bodies, offset);
    return body?.definition && offset >= body.definition.name.end && offset <= body.definition.end
      ? body
      : this.outline;
  }

  matches(pattern: RegExp): boolean {
    let isMatch = this.matched.get(pattern);
    if (isMatch === undefined) this.matched.set(pattern, (isMatch = pattern.test(this.file.text)));
    return isMatch;
  }

  /** Where the file's text has a name as a whole word. */
  offsetsOf(name: string): readonly number[] {
    return this.mentions.of(name);
  }

  /** The units whose text may use a name in that role. No others need be extracted to find its uses. */
  unitsMentioning(name: string, role: MentionRole): readonly CodeUnit[] {
    const key = `${role} ${name}`;
    let units = this.mentioning.get(key);
    if (!units) {
      const offsets = this.mentions
        .of(name)
        .filter((offset) => mayPlay(role, this.file.text, offset, offset + name.length));
      this.mentioning.set(key, (units = [...new Set(offsets.map((offset) => this.unitAt(offset)))]));
    }
    return units;
  }
}

function extractionOf(definition: FunctionDef): Extraction {
  fileOf(definition).program.work.functionsExtracted++;
  const extraction = extractFunction(definition);
  slotsByScope.set(innerScope(definition), extraction.slots);
  return extraction;
}

function mayPlay(role: MentionRole, text: string, start: number, end: number): boolean {
  const follows = (pattern: RegExp): boolean => {
    pattern.lastIndex = end;
    return pattern.test(text);
  };
  const before = text.slice(Math.max(0, start - 'class '.length), start);
  if (role === 'any') return true;
  if (role === 'definition') return /(?:^|[\n\r\t ;,])$/.test(before) && follows(MAY_BE_DEFINED);
  // In quotes it may be the argument of `getattr`, and before `=` the keyword of a class pattern.
  if (/["']$/.test(before)) return text.slice(Math.max(0, start - MAX_CALL_LENGTH), start).includes('etattr(');
  if (!/\.\s*$/.test(before))
    return role === 'attribute' ? text[end] === '=' && text.includes('case ') : text[end] === ':' && /\s$/.test(before);
  return role === 'attribute' || follows(MAY_BE_TARGET);
}
