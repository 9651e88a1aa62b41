import type { Program } from '../binder/program';
import type { SourceFile } from '../binder/source-file';
import { STANDARD_CLASSES, type StandardClass, type TypeEnvironment, setEnvironment } from '../types/environment';
import type { ClassInfo } from '../types/model';
import { typeNameOf } from './annotations/type-names';
import { type Mode, forgetHelp, setMode } from './cache';
import { attributeOf } from './classes/attributes';
import { constructorOf } from './classes/constructors';
import { resetGuesses } from './guesses';

const environments = new WeakMap<Program, TypeEnvironment>();
let helpSource: { readonly program: WeakRef<Program>; readonly revision: number } | undefined;

/** Every entry to the checker starts here. */
export function enter({ program }: SourceFile, mode: Mode): void {
  resetGuesses();
  setMode(mode);
  if (helpSource?.revision !== program.revision || helpSource.program.deref() !== program) {
    forgetHelp();
    helpSource = { program: new WeakRef(program), revision: program.revision };
  }
  let environment = environments.get(program);
  if (!environment) environments.set(program, (environment = createEnvironment(program)));
  setEnvironment(environment);
}

function createEnvironment(program: Program): TypeEnvironment {
  const classes = new Map<StandardClass, ClassInfo>();
  return {
    standardClass(name) {
      let cls = classes.get(name);
      if (!cls) classes.set(name, (cls = findStandardClass(program, name)));
      return cls;
    },
    attributeOf,
    constructorOf,
  };
}

function findStandardClass(program: Program, name: StandardClass): ClassInfo {
  const module = STANDARD_CLASSES[name];
  const declaration = program.standardModule(module)?.scope.bindings.get(name)?.declarations.at(-1);
  const meaning = declaration?.kind === 'Name' ? typeNameOf(declaration) : undefined;
  if (meaning?.kind !== 'class')
    throw new Error(`The bundled typeshed has no class ${module}.${name}. Reinstall dictshape.`);
  return meaning.cls;
}
