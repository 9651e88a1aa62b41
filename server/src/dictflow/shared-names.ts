/** Forward through names that many places share: from an assignment to a global or an attribute to each read of it. */

import type { SourceFile } from '../binder/source-file';
import { ANY_ATTRIBUTE, type Slot } from '../facts/model';
import { STAR_IMPORT_WORD } from '../facts/name-index';
import { FileFacts } from '../facts/units';
import { asInstance, eachImporter, eachReflection, mayBeInstance } from './attributes';
import { type FlowNode, closureAt } from './frames';
import type { WorkspaceClass } from './links';
import { valuesAt } from './origins';
import type { FlowSolver } from './solver';
import { isKnownToLibrary } from './typed';
import { type Trace, usesOfValue } from './uses';
import { type ClassValue, type InstanceValue, type Value, type ValueUse, isDictValue } from './values';
import type { Cell } from './worklist';

/** The special methods whose calls facts show. Python calls the others in ways that are not followed. */
const FOLLOWED_SPECIAL = /^__(?:call|[gs]etitem|delitem|contains|a?enter|a?iter|a?next)__$/;

const HANDS_OUT_GLOBALS = /\bglobals\(\)|\bsys\.modules\[/;

export class SharedNames {
  private readonly seen = new Map<object, Set<string>>();

  constructor(private readonly trace: Trace) {}

  /** The value is assigned by a fact of kind `bind` or `store`. */
  assign(node: FlowNode): void {
    const { fact, frame } = node;
    const { trace } = this;
    if (fact.kind !== 'bind' && fact.kind !== 'store') return;
    trace.emit({ kind: 'shared', at: node });
    if (fact.name === ANY_ATTRIBUTE) trace.escape(node, 'setattr');
    else if (fact.kind === 'bind' && fact.cls === undefined) this.global(node.file, fact.name, node);
    else if (fact.kind === 'bind')
      this.member(trace.solver.links.classAt(frame.unit, fact.cls ?? 0).openInstance, fact.name, node);
    else valuesAt(node.at(fact.base)).each((base) => this.storeOn(base, fact.name, node));
  }

  /** A class comes from its statement and from `cls`. An instance comes from the calls of its class and from `self`. */
  startObject(value: ClassValue | InstanceValue): void {
    const { trace } = this;
    const { solver } = trace;
    const { cls } = value;
    if (!this.isNew(value, '')) return;
    if (value.kind === 'class') {
      trace.reach(solver.nodeAt(cls.unit, cls.slot));
      for (const word of ['__class__', 'type']) {
        for (const unit of cls.unit.owner.unitsMentioning(word, 'any'))
          for (const slot of unit.named('__class__'))
            if (unit.fact(slot).kind === 'attribute') trace.reach(solver.nodeAt(unit, slot));
      }
      solver.eachInFile(cls.unit.file, '__init__', 'attribute', (at) => {
        if (at.fact.kind === 'call') trace.emit({ kind: 'call', at });
      });
    } else {
      usesOfValue(cls.value, solver).each((use) => {
        if (use.kind === 'call') trace.reach(use.at);
        else if (use.kind === 'escape') trace.emit(use);
      });
    }
    for (const owner of value.kind === 'class' ? cls.lineage : [cls]) {
      for (const slot of methodSlots(owner, value.kind === 'class' ? /^class$/ : /^(?:instance|property)$/)) {
        const frame = solver.sharedFrame(closureAt(solver.nodeAt(owner.unit, slot)));
        const self = frame.function?.parameters[0];
        if (self) trace.reach(frame.at(self.slot));
      }
    }
  }

  private isNew(owner: object, name: string): boolean {
    let names = this.seen.get(owner);
    if (!names) this.seen.set(owner, (names = new Set()));
    return names.size < names.add(name).size;
  }

  private storeOn(base: Value, name: string, at: FlowNode): void {
    const { trace } = this;
    const instance = asInstance(base);
    if (base.kind === 'module') this.global(base.file, name, at);
    else if (instance) {
      const isIntercepted = (cls: WorkspaceClass): boolean =>
        cls.bindsOf('__setattr__').length > 0 ||
        cls.bindsOf(name).some((slot) => {
          const fact = cls.unit.fact(slot);
          return fact.kind === 'bind' && fact.binding === 'property';
        });
      if (instance.cls.lineage.some(isIntercepted)) trace.escape(at, `the setter of ${name}`);
      for (const cls of instance.cls.lineage)
        for (const slot of cls.bindsOf(name))
          valuesAt(trace.solver.nodeAt(cls.unit, slot)).each((member) => {
            if (member.kind === 'instance' && member.cls.lineage.some((one) => one.bindsOf('__set__').length > 0))
              trace.escape(at, `the descriptor ${name}`);
          });
      this.member(instance, name, at);
    } else if (base.kind !== 'scalar' && !(base.kind === 'opaque' && base.why === 'override')) {
      trace.escape(at, 'an attribute of an object whose class is not known');
      if (this.isNew(this, name)) this.reads([at.file], name, () => true, false);
    }
  }

  private member(self: InstanceValue, name: string, at: FlowNode): void {
    const { trace } = this;
    const { solver, value } = trace;
    const { cls } = self;
    if (!this.isNew(self, name)) return;
    const isProperty = at.fact.kind === 'bind' && at.fact.binding === 'property';
    if (/^__\w+__$/.test(name) && value.kind === 'function') return this.specialMethod(cls, name, at);
    if (at.fact.kind === 'bind' && isDictValue(value) && cls.lineage.some(hasKeywords))
      trace.escape(at, `the metaclass of ${cls.name}`);
    if (isKnownToLibrary(cls, name)) trace.escape(at, `the library's base of ${cls.name}`);
    const isOurs = (base: Value): boolean => {
      const other = asInstance(base.kind === 'super' ? base.receiver : base);
      return other !== undefined && solver.mayBeSame(self, other);
    };
    this.reads([at.file, ...cls.files], name, isOurs, isProperty);
    eachReflection(solver, [at.file, ...cls.files], (node) => {
      if (node.fact.kind !== 'attribute') return;
      valuesAt(node.at(node.fact.base)).each((base) => {
        if (isOurs(base)) trace.escape(node, 'a read of an attribute by a computed name');
      });
    });
  }

  private specialMethod(cls: WorkspaceClass, name: string, at: FlowNode): void {
    const { trace } = this;
    if (name !== '__init__' && !FOLLOWED_SPECIAL.test(name)) return trace.escape(at, 'Python itself');
    usesOfValue(name === '__init__' ? cls.value : cls.openInstance, trace.solver).each((use) => {
      if (use.kind === 'call' || use.kind === 'escape') trace.emit(use);
    });
  }

  /** Follows the value to each `x.name` whose `x` may be the object that holds it. */
  private reads(
    near: readonly SourceFile[],
    name: string,
    isOurs: (base: Value) => boolean,
    isProperty: boolean,
  ): void {
    const { trace } = this;
    trace.solver.eachInWorkspace(near, name, 'attribute', (node) =>
      this.readOn(node, (base) => isOurs(base) || (base.kind === 'opaque' && mayBeInstance(base)), isProperty),
    );
  }

  private readOn(node: FlowNode, isOurs: (base: Value) => boolean, isProperty = false): void {
    const { trace } = this;
    const { fact } = node;
    if (fact.kind !== 'attribute' && (fact.kind !== 'call' || trace.value.kind === 'container')) return;
    valuesAt(node.at(fact.kind === 'call' ? fact.callee : fact.base)).each((base) => {
      if (!isOurs(base)) return;
      if (fact.kind === 'attribute' && !isProperty) trace.reach(node);
      else trace.emit(node.once('called', (): ValueUse => ({ kind: 'call', at: node })));
    });
  }

  private global(module: SourceFile, name: string, at: FlowNode): void {
    const { trace } = this;
    const { solver } = trace;
    const { program, links } = solver;
    if (!this.isNew(module, name)) return;
    solver.eachInFile(module, name, 'any', (node) => {
      if (node.fact.kind === 'global') trace.reach(node);
    });
    // What a module only imports is not followed on to its importers, unless it is a dict of the workspace.
    if (trace.value.kind === 'opaque' && trace.value.origin.fact.kind === 'import') return;
    if (trace.value.kind === 'container' && FileFacts.of(module).matches(HANDS_OUT_GLOBALS))
      trace.escape(at, 'globals()');
    if (module.origin === 'workspace' && program.resolveImport(module, 0, module.moduleName)?.isStub)
      trace.escape(at, 'the users of its stub');
    const shortName = module.moduleName.slice(module.moduleName.lastIndexOf('.') + 1);
    eachImporter(solver, module, name, (importer) =>
      solver.eachInFile(importer, name, 'any', (node) => {
        const { fact } = node;
        if (fact.kind !== 'import') {
          const isModule = (base: Value): boolean =>
            base.kind === 'module'
              ? base.file === module
              : base.kind === 'opaque' && (base.why === 'reflection' || base.why === 'unresolved import');
          return this.readOn(node, isModule);
        }
        // An import that does not resolve may still mean this module, once `sys.path` is changed.
        const source = program.resolveImport(importer, fact.level, fact.module);
        if (source ? source === module : `.${fact.module}`.endsWith(`.${shortName}`)) trace.reach(node);
      }),
    );
    if (name.startsWith('_')) return;
    starImporters(solver, module).each((importer) => {
      if (links.starredBy(importer).includes(module)) this.global(importer, name, at);
    });
  }
}

/** The keywords of a class statement, such as `metaclass`, are the fact before its own. */
function hasKeywords({ unit, slot }: WorkspaceClass): boolean {
  return slot > 0 && unit.fact(slot - 1).kind === 'lost' && unit.spanOf(slot - 1).start === unit.spanOf(slot).start;
}

function starImporters(solver: FlowSolver, module: SourceFile): Cell<SourceFile> {
  return solver.once(module, 'star importers', () =>
    solver.cell<SourceFile>(({ add }) => eachImporter(solver, module, STAR_IMPORT_WORD, add)),
  );
}

function methodSlots({ unit, index }: WorkspaceClass, binding: RegExp): Slot[] {
  return unit.methodsOf(index).filter((slot) => {
    const fact = unit.fact(slot);
    return fact.kind === 'function' && binding.test(fact.binding);
  });
}
