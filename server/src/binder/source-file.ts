import type { FunctionDef, Module } from '../syntax/nodes';
import { parseModule } from '../syntax/parser';
import { bindModule, mayAssignGlobals } from './binder';
import type { Program } from './program';
import { Scope, Unit } from './scope';

export type Origin = 'workspace' | 'package' | 'typeshed';

export interface Source {
  readonly path: string;
  readonly moduleName: string;
  readonly text: string;
  readonly isStub: boolean;
  readonly isPackage: boolean;
  readonly origin: Origin;
  /** The text is the code cells joined, and may hold IPython's magics. */
  readonly isNotebook?: boolean;
}

/** One version of one file, with all that is known of it. Each part is computed when first asked for. */
export class SourceFile implements Source {
  readonly path: string;
  readonly moduleName: string;
  readonly text: string;
  readonly isStub: boolean;
  readonly isPackage: boolean;
  readonly origin: Origin;
  readonly isNotebook: boolean;
  /** All but the bodies of the outermost functions. */
  readonly outline = new Unit();
  /** Spares most files a search of each body for `global`. Set when the file is bound. */
  mentionsGlobal = false;
  private parsed: Module | undefined;
  private bound: Scope | undefined;
  private readonly parsedBodies = new Set<FunctionDef>();

  constructor(
    readonly program: Program,
    source: Source,
  ) {
    this.path = source.path;
    this.moduleName = source.moduleName;
    this.text = source.text;
    this.isStub = source.isStub;
    this.isPackage = source.isPackage;
    this.origin = source.origin;
    this.isNotebook = source.isNotebook ?? false;
  }

  get tree(): Module {
    if (!this.parsed) {
      this.program.work.filesParsed++;
      this.parsed = parseModule(this.text, { isStub: this.isStub, isNotebook: this.isNotebook });
    }
    return this.parsed;
  }

  get scope(): Scope {
    if (!this.bound) {
      const { tree } = this;
      this.mentionsGlobal = this.text.includes('global ');
      this.bound = new Scope('module', tree, undefined, this, this.outline);
      bindModule(this.bound, tree.body);
    }
    return this.bound;
  }

  noteParsedBody(definition: FunctionDef): void {
    if (!this.parsedBodies.has(definition)) this.program.work.bodiesParsed++;
    this.parsedBodies.add(definition);
  }

  /** Forgets all types, and keeps the tree and the bindings. */
  dropTypes(): void {
    this.outline.cache = undefined;
    for (const { inner } of this.parsedBodies) if (inner instanceof Scope) inner.unit.cache = undefined;
  }

  /** Frees the bodies of functions with their bindings and types. They are read again if they are needed. */
  releaseBodies(): void {
    for (const definition of this.parsedBodies) {
      if (!definition.skipped || (this.mentionsGlobal && mayAssignGlobals(definition))) continue;
      definition.body = definition.inner = undefined;
      for (const parameter of definition.parameters) parameter.name.scope = parameter.scope;
      this.parsedBodies.delete(definition);
    }
  }
}
