// The dicts in `django.conf.settings`, as the project's settings modules write them.
import { infer } from '../../checker/expressions/infer';
import { enter } from '../../checker/session';
import type { Expression } from '../../syntax/nodes';
import { standard } from '../../types/environment';
import { type Type, once } from '../../types/model';
import { union, widen } from '../../types/unions';
import { dictWithKeys, locationIn } from '../listed-dict';
import { plainValueOf, valueOfDeclaration } from '../plain-values';
import type { ShapeSource } from '../source';

/** Which module is in force is chosen when the program runs, so this many that give the setting are read together. */
const MAX_SETTINGS_MODULES = 8;
const SETTINGS_MODULE = /settings\w*(?:\/\w+)?\.py$/;

export const djangoSettings: ShapeSource = {
  shapeOfVariable(name, reader) {
    const setting = /^django\.conf\.settings\.([A-Z]\w*)$/.exec(name)?.[1];
    if (setting === undefined) return undefined;
    const { program } = reader;
    const values = program
      .pathsWith(setting)
      .filter((path) => SETTINGS_MODULE.test(path))
      .slice(0, MAX_SETTINGS_MODULES)
      .flatMap((path) => program.workspaceFile(path).scope.bindings.get(setting)?.declarations ?? [])
      .flatMap((declaration) => valueOfDeclaration(declaration) ?? []);
    enter(reader);
    const types = values.flatMap((value) => dictsIn(value, setting) ?? []);
    return types.length > 0 ? union(types) : undefined;
  },
};

/** The type of a dict display, or of a list of them. */
function dictsIn(written: Expression, setting: string, isInList = false): Type | undefined {
  const value = plainValueOf(written);
  if ('elements' in value && !isInList) {
    const items = value.elements.flatMap((element) => dictsIn(element, setting, true) ?? []);
    return items.length > 0 ? standard('list', union(items)) : undefined;
  }
  if (value.kind !== 'Dict') return undefined;
  return dictWithKeys(value, `the setting ${setting}`, () =>
    value.items.flatMap(({ key, value: item }) => {
      const type = once(() => dictsIn(item, setting) ?? widen(infer(item)));
      return key?.kind === 'String'
        ? { name: key.value, type, isRequired: true, declarations: [], dataLocation: locationIn(key) }
        : [];
    }),
  );
}
