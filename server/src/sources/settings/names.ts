import type { SourceFile } from '../../binder/source-file';
import type { SettingsFormat } from '../../schema/setting-names';
import { standard } from '../../types/environment';
import type { KeyFacts } from '../../types/layouts';

/** A variable, a section or an option, as a key. */
export interface Setting extends KeyFacts {
  readonly isSection: boolean;
}

/** The names in a settings file that `reader` opens by a path, in their order. */
export function settingsIn(reader: SourceFile, path: string, format: SettingsFormat): Setting[] {
  const file = reader.program.readSettingNames(reader, path, format);
  if (!file) return [];
  return [...file.text.matchAll(/\S.*/g)].map(({ 0: written, index }) => {
    const isSection = written.startsWith('[');
    const name = isSection ? written.slice(1, -1) : written;
    const start = index + Number(isSection);
    const dataLocation = { path: file.path, file, start, end: start + name.length };
    return { name, isSection, type: () => standard('str'), isRequired: true, declarations: [], dataLocation };
  });
}
