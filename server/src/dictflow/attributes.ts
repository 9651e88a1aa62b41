/**
 * Backward through names that many places share: the globals of a module, and attributes. An attribute has the
 * values of every assignment to that name whose object may be the same.
 */

import type { SourceFile } from '../binder/source-file';
import { infer } from '../checker/expressions/infer';
import { DEFINES_NAMES_AT_RUN_TIME } from '../checker/names/modules';
import { CONTAINER_METHODS } from '../facts/methods';
import { ANY_ATTRIBUTE, operandsOf } from '../facts/model';
import { FileFacts } from '../facts/units';
import { type Type, isObject, membersOf } from '../types/model';
import { invocationOf } from './calls';
import { type FlowNode, opaqueAt } from './frames';
import { type SlotRef, type WorkspaceClass, isOwnFile } from './links';
import { addIfMocked } from './mocks';
import { keywordBehind } from './namespaces';
import { eachResult, moduleValue, valuesAt } from './origins';
import { shapeOfInherited } from './outside';
import type { FlowSolver } from './solver';
import { isReflection } from './standard-library';
import { expressionAt, isKnownToLibrary, partsOfOpaque } from './typed';
import { type ClassValue, type InstanceValue, type Opaque, type Value, scalarValue } from './values';
import type { Cell } from './worklist';

/** On an object of unknown class, an attribute is linked by its name alone if no more files than this hold the name. */
const MAX_FILES_BY_NAME = 40;
/** A name that more classes define says too little. */
const MAX_CLASSES_BY_NAME = 4;

type Add = (value: Value) => void;

export function eachGlobal(at: FlowNode, file: SourceFile, name: string, add: Add): void {
  const { solver } = at.frame;
  const binds = solver.links.bindsOfGlobal(file, name);
  if (binds.length === 0) {
    const why =
      isReflection(`builtins.${name}`) || FileFacts.of(file).matches(DEFINES_NAMES_AT_RUN_TIME)
        ? 'reflection'
        : 'library';
    const libraryName = solver.links.libraryName(file, name);
    const read = libraryName.startsWith('builtins.') || at.isInModel ? undefined : expressionAt(at);
    return add(opaqueAt(at, why, libraryName, read && infer(read)));
  }
  globalValues(solver, file, name, binds).each(add);
  addIfMocked(at, name, add);
}

function globalValues(solver: FlowSolver, file: SourceFile, name: string, binds: readonly SlotRef[]): Cell<Value> {
  return solver.once(file, `global ${name}`, () =>
    solver.cell<Value>(({ add }) => {
      for (const { unit, slot } of binds) valuesAt(solver.nodeAt(unit, slot)).each(add);
      const isVariable = ({ unit, slot }: SlotRef): boolean =>
        !/^(?:function|class|import)$/.test(unit.fact(operandsOf(unit.fact(slot))[0] ?? slot).kind);
      if (!binds.some(isVariable)) return;
      eachImporter(solver, file, name, (importer) =>
        solver.eachInFile(importer, name, 'assigned attribute', (store) => {
          const { fact } = store;
          if (fact.kind !== 'store') return;
          valuesAt(store.at(fact.base)).each((base) => {
            if (base.kind === 'module' && base.file === file) valuesAt(store.at(fact.value)).each(add);
          });
        }),
      );
    }),
  );
}

/** The other files that hold a name and may import a module: those that spell the module's name, or lie in its package. */
export function eachImporter(
  solver: FlowSolver,
  module: SourceFile,
  name: string,
  visit: (file: SourceFile) => void,
): void {
  if (module.origin === 'typeshed') return;
  solver.work.later(() => {
    const { links, program } = solver;
    const [fileName = '', folderName = ''] = module.path.split('/').reverse();
    const folder = module.path.slice(0, -fileName.length);
    const named = new Set(links.pathsNear(module, module.isPackage ? folderName : fileName.replace(/\.\w+$/, '')));
    for (const path of links.pathsNear(module, name)) {
      if (path === module.path || !(named.has(path) || (module.isPackage && path.startsWith(folder)))) continue;
      solver.work.later(() => {
        const file = program.workspaceFile(path);
        if (isOwnFile(file)) visit(file);
      });
    }
  });
}

export function eachAttribute(at: FlowNode, base: Value, name: string, add: Add): void {
  const given = keywordBehind(base, name);
  if (given) valuesAt(given).each(add);
  const { solver } = at.frame;
  if (name === ANY_ATTRIBUTE) return add(opaqueAt(at, 'reflection'));
  switch (base.kind) {
    case 'module': {
      addIfMocked(at, name, add);
      const submodule = solver.program.resolveSubmodule(at.file, base.file, name);
      const binds = solver.links.bindsOfGlobal(base.file, name);
      if (submodule) add(isOwnFile(submodule) ? moduleValue(solver, submodule) : opaqueAt(at, 'library'));
      if (binds.length > 0) globalValues(solver, base.file, name, binds).each(add);
      else if (!submodule) add(opaqueAt(at, 'reflection'));
      return;
    }
    case 'class':
    case 'instance':
      if (name === '__class__') return add(base.kind === 'instance' ? base.cls.value : opaqueAt(at, 'unknown'));
      return eachMember(at, base, base.cls.lineage, name, add);
    case 'super': {
      const { lineage } = base.receiver.cls.lineage.includes(base.after) ? base.receiver.cls : base.after;
      return eachMember(at, base.receiver, lineage.slice(lineage.indexOf(base.after) + 1), name, add, true);
    }
    case 'opaque':
      partsOfOpaque(base, 'attribute', name).forEach(add);
      if (mayBeInstance(base)) eachByName(at, name, add);
      return;
    case 'text':
    case 'scalar':
      // The `value` of an enum's member is what the class assigns to it.
      if (base.kind === 'text' && name === 'value') add(base);
      else if (base.kind === 'text' || base.type !== 'None') add(scalarValue('other'));
      return;
    case 'container':
    case 'function':
    case 'method':
      add(opaqueAt(at, 'reflection'));
  }
}

/** Whether a value whose making is not seen may be an object of the workspace. */
export function mayBeInstance({ name, type, why }: Opaque): boolean {
  if (why === 'override' || (why === 'library' && name !== undefined && !/[([]/.test(name))) return false;
  return (
    !type ||
    membersOf(type).some(
      (one) => one.kind === 'unknown' || isObject(one) || (one.kind === 'instance' && one.cls.isProtocol),
    )
  );
}

export function asInstance(value: Value): InstanceValue | undefined {
  return value.kind === 'instance' ? value : value.kind === 'class' ? value.cls.openInstance : undefined;
}

function eachMember(
  at: FlowNode,
  receiver: InstanceValue | ClassValue,
  lineage: readonly WorkspaceClass[],
  name: string,
  add: Add,
  isSuper = false,
): void {
  const { solver } = at.frame;
  const { cls } = receiver;
  const owner = lineage.find((one) => one.bindsOf(name).length > 0);
  const binds = owner?.bindsOf(name).map((slot) => solver.nodeAt(owner.unit, slot)) ?? [];
  const isMethod = binds.length > 0 && binds.every(({ fact }) => fact.kind === 'bind' && fact.binding !== undefined);
  let isFound = owner !== undefined;
  for (const bind of binds) eachBound(at, bind, receiver, add);
  if (!name.startsWith('__')) addIfMocked(at, name, add);
  const self = receiver.kind === 'class' ? cls.openInstance : receiver;
  const mayBeOverridden = receiver.kind === 'instance' ? receiver.isOpen : isOwnClassParameter(at);
  if (mayBeOverridden && !isSuper && name !== '__init__') {
    definitionsOf(solver, cls, name).each(({ bind, definer }) => {
      if (cls.lineage.includes(definer) || !solver.mayBeSame(self, definer.openInstance)) return;
      isFound = true;
      eachBound(
        at,
        bind,
        receiver.kind === 'class' ? definer.value : definer.lineage.includes(cls) ? definer.openInstance : receiver,
        add,
      );
    });
  }
  if (isMethod) return;
  const stored = isSuper ? undefined : storedValues(solver, self, name);
  stored?.each(add);
  const [libraryBase] = cls.activeBases;
  const inherited = (): Opaque => {
    const value = opaqueAt(at, 'library', libraryBase ? `${libraryBase}.${name}` : undefined, libraryTypeAt(at));
    const type = shapeOfInherited(cls, name);
    return type ? at.once(cls, () => ({ ...value, type })) : value;
  };
  if (!owner && isKnownToLibrary(cls, name)) return add(inherited());
  if (isSuper && !owner) return add(opaqueAt(at, 'library', `${cls.libraryBases[0] ?? 'builtins.object'}.${name}`));
  solver.work.whenIdle(() => {
    if (!isFound && !stored?.items.size) add(libraryBase === undefined ? opaqueAt(at, 'reflection') : inherited());
  });
}

/** The type of an attribute or a method that a class inherits from a library. */
function libraryTypeAt(at: FlowNode): Type | undefined {
  const node = at.isInModel ? undefined : expressionAt(at);
  const read = node?.kind === 'Call' ? node.callee : node;
  const type = read?.kind === 'Attribute' ? infer(read) : undefined;
  return type?.kind === 'unknown' ? undefined : type;
}

function isOwnClassParameter({ fact, frame }: FlowNode): boolean {
  const base = operandsOf(fact)[0];
  const named = base === undefined ? undefined : frame.unit.fact(base);
  return named?.kind === 'either' && named.name === 'cls';
}

/** What reading a class's member gives: a function is bound, and a property is called. */
function eachBound(at: FlowNode, bind: FlowNode, receiver: Value, add: Add): void {
  const binding = (bind.fact.kind === 'bind' ? bind.fact.binding : undefined) ?? 'instance';
  const isOnClass = receiver.kind === 'class';
  valuesAt(bind).each((value) => {
    if (value.kind === 'instance' && value.cls.lineage.some((one) => one.bindsOf('__get__').length > 0))
      add(opaqueAt(at, 'reflection'));
    else if (value.kind !== 'function' || binding === 'static' || (isOnClass && binding !== 'class')) add(value);
    else if (binding === 'property') eachResult(invocationOf(value, at, receiver, []), add);
    else {
      const self = binding === 'class' && receiver.kind === 'instance' ? receiver.cls.value : receiver;
      add(at.frame.solver.once(value, self, () => ({ kind: 'method', closure: value, receiver: self })));
    }
  });
}

interface MemberDefinition {
  readonly bind: FlowNode;
  readonly definer: WorkspaceClass;
}

/** Every class body's assignment to a name, those near `near` first. */
function definitionsOf(solver: FlowSolver, near: WorkspaceClass | undefined, name: string): Cell<MemberDefinition> {
  return solver.once(solver, `definitions ${name}`, () =>
    solver.cell<MemberDefinition>(({ add }) =>
      solver.eachInWorkspace(near?.files.slice(0, 1) ?? [], name, 'definition', (bind) => {
        const { fact, frame } = bind;
        if (fact.kind === 'bind' && fact.cls !== undefined)
          add({ bind, definer: solver.links.classAt(frame.unit, fact.cls) });
      }),
    ),
  );
}

function storedValues(solver: FlowSolver, self: InstanceValue, name: string): Cell<Value> {
  return solver.once(self, `stored ${name}`, () =>
    solver.cell<Value>(({ add }) => {
      const visit = (store: FlowNode): void => {
        const { fact } = store;
        if (fact.kind !== 'store') return;
        valuesAt(store.at(fact.base)).each((base) => {
          const other = asInstance(base);
          const isOurs = other !== undefined && solver.mayBeSame(self, other);
          if (fact.name === ANY_ATTRIBUTE) {
            if (isOurs) add(opaqueAt(store, 'reflection'));
          } else if (isOurs || (base.kind === 'opaque' && mayBeInstance(base)))
            valuesAt(store.at(fact.value)).each(add);
        });
      };
      solver.eachInWorkspace(self.cls.files, name, 'assigned attribute', visit);
      eachReflection(solver, self.cls.files, (node) => {
        const { fact } = node;
        if (fact.kind === 'store') visit(node);
        else if (fact.kind === 'attribute' && isWrittenThrough(node))
          valuesAt(node.at(fact.base)).each((base) => {
            if (base.kind === 'instance' && solver.mayBeSame(self, base)) add(opaqueAt(node, 'reflection'));
          });
      });
    }),
  );
}

/** As in `self.__dict__.update(…)`. */
function isWrittenThrough({ frame: { unit }, slot }: FlowNode): boolean {
  return unit.usersOf(slot).some((user) => {
    const fact = unit.fact(user);
    const method = fact.kind === 'call' && fact.callee === slot ? CONTAINER_METHODS.get(fact.method ?? '') : undefined;
    return method?.merges ?? method?.stores ?? false;
  });
}

/** The places in some files that read or write an attribute by a computed name. */
export function eachReflection(
  solver: FlowSolver,
  files: readonly SourceFile[],
  visit: (node: FlowNode) => void,
): void {
  for (const file of new Set(files)) {
    const facts = FileFacts.of(file);
    const units = new Set(
      ['getattr', 'setattr', 'vars', '__dict__', 'case'].flatMap((word) => facts.unitsMentioning(word, 'any')),
    );
    for (const unit of units)
      for (const slot of unit.named(ANY_ATTRIBUTE))
        if (unit.fact(slot).kind !== 'text') visit(solver.nodeAt(unit, slot));
  }
}

/** For an object of unknown class: what the workspace's few classes with that name keep under it. */
function eachByName(at: FlowNode, name: string, add: Add): void {
  const { solver } = at.frame;
  if (name.startsWith('__') || at.isInModel) return;
  solver.work.later(() => {
    const paths = solver.links.pathsNear(at.file, name);
    if (paths.length > MAX_FILES_BY_NAME) return;
    const found = solver.once(solver, `by name ${name}`, () => {
      const nodes = new Set<FlowNode>();
      for (const file of paths.map((path) => solver.program.workspaceFile(path)).filter(isOwnFile)) {
        for (const role of ['definition', 'assigned attribute'] as const)
          solver.eachInFile(file, name, role, (node) => {
            if (node.fact.kind === 'store' || (node.fact.kind === 'bind' && node.fact.cls !== undefined))
              nodes.add(node);
          });
      }
      return new Set([...nodes].map(({ file }) => file)).size > MAX_CLASSES_BY_NAME ? [] : [...nodes];
    });
    for (const node of found) {
      const { fact, frame } = node;
      if (fact.kind === 'store') valuesAt(node.at(fact.value)).each(add);
      else if (fact.kind === 'bind') eachBound(at, node, solver.links.classAt(frame.unit, fact.cls ?? 0).instance, add);
    }
  });
}
