import type { Program } from '../binder/program';
import type { SourceFile } from '../binder/source-file';
import { STANDARD_CLASSES, type StandardClass, type TypeEnvironment, setEnvironment } from '../types/environment';
import type { ClassInfo } from '../types/model';
import { typeNameOf } from './annotations/type-names';
import { unitMap } from './cache';
import { attributeOf, specialMethodOf } from './classes/attributes';
import { constructorOf } from './classes/constructors';
import { resetGuesses } from './guesses';

/** Kept with the types of `builtins`, so that it goes when the classes that it holds do. */
const environments = unitMap<Program, TypeEnvironment>();

/** Readies the checker for questions about a file: selects its standard library, and clears the last question's guesses. */
export function enter(file: SourceFile): void {
  const { program } = file;
  resetGuesses();

  const known = environments((program.standardModule('builtins') ?? file).outline);
  let environment = known.get(program);
  if (!environment) known.set(program, (environment = createEnvironment(program)));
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
    specialMethodOf,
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
