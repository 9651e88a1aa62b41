// A `ConfigParser` has the sections and options of the INI files that it reads.
import { fileOf } from '../../binder/scope';
import { keywordOf } from '../../checker/annotations/variables';
import { infer } from '../../checker/expressions/infer';
import { textOf } from '../../checker/names/definitions';
import type { Expression, Node } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import { derivesFrom } from '../../types/classes';
import { standard } from '../../types/environment';
import { membersOf, once } from '../../types/model';
import { PathReader, firstArgumentOf } from '../data-files/paths';
import { dictWithKeys } from '../listed-dict';
import { type Passed, methodCallsOn, plainValueOf } from '../plain-values';
import type { ShapeSource } from '../source';
import { type Setting, settingsIn } from './names';

/** How many of a method's first arguments are names: a section, and then an option. */
const NAMES_TAKEN = new Map(
  Object.entries({
    get: 2,
    getint: 2,
    getfloat: 2,
    getboolean: 2,
    has_option: 2,
    has_section: 1,
    options: 1,
    items: 1,
  }),
);

interface Section {
  readonly header: Setting;
  readonly options: Setting[];
}

export const configParser: ShapeSource = {
  triggers: /^configparser\.(?:Raw)?ConfigParser$/,
  shapeOf({ call, passed }) {
    const { parent } = call;
    const parser =
      parent?.kind === 'Assign' ? parent.targets[0] : parent?.kind === 'AnnotatedAssign' ? parent.target : undefined;
    // With other delimiters, part of a value could be taken for a name.
    if (!parser || keywordOf(call, 'delimiters') || call.args.some(({ stars }) => stars > 0)) return undefined;
    const home = enclosing(parser, parser.kind === 'Attribute' ? 'ClassDef' : 'FunctionDef') ?? fileOf(call).scope.node;
    const sections = sectionsOf(
      pathsReadBy(parser, home, passed).flatMap((path) => settingsIn(fileOf(call), path, 'ini')),
    );
    if (sections.size === 0) return undefined;
    const renamed = keywordOf(call, 'default_section');
    const shared = sections.get(renamed?.kind === 'String' ? renamed.value : 'DEFAULT')?.options ?? [];
    const keepsCase = textOf(home).includes(`${textOf(parser)}.optionxform`);
    const named = (option: Setting): Setting => (keepsCase ? option : { ...option, name: option.name.toLowerCase() });
    const keyOf = ({ header, options }: Section): Setting => ({
      ...header,
      type: once(() =>
        dictWithKeys(call, `the INI section ${header.name}`, () => [...shared, ...options].map(named), standard('str')),
      ),
    });
    return dictWithKeys(call, 'the sections of an INI file', () => [...sections.values()].map(keyOf));
  },
};

/** Whether an argument of a parser's method names a section or an option. */
export function takesSettingName(callee: Expression, position: number): boolean {
  if (callee.kind !== 'Attribute' || position >= (NAMES_TAKEN.get(callee.name) ?? 0)) return false;
  return membersOf(infer(callee.value)).some(
    (one) => one.kind === 'instance' && derivesFrom(one.cls, 'configparser.RawConfigParser'),
  );
}

function pathsReadBy(parser: Expression, home: Node, passed: Passed): string[] {
  const listed = methodCallsOn(parser, 'read', home).flatMap((read) => {
    const written = firstArgumentOf(read);
    const value = written && plainValueOf(written, passed);
    return value && 'elements' in value ? value.elements : (value ?? []);
  });
  const opened = ['read_file', 'read_string'].flatMap((method) => methodCallsOn(parser, method, home));
  return [
    ...listed.flatMap((path) => new PathReader(passed).pathOf(path) ?? []),
    ...opened.flatMap((read) => new PathReader(passed).sourceOf(firstArgumentOf(read)) ?? []),
  ];
}

function sectionsOf(settings: readonly Setting[]): Map<string, Section> {
  const sections = new Map<string, Section>();
  let current: Section | undefined;
  for (const setting of settings) {
    if (!setting.isSection) current?.options.push(setting);
    else sections.set(setting.name, (current = sections.get(setting.name) ?? { header: setting, options: [] }));
  }
  return sections;
}
