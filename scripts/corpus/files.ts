import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** Relative to `project`, sorted. */
export function pythonFiles(project: string, folder: string): string[] {
  const names = readdirSync(join(project, folder), { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => /\.pyi?$/.test(name))
    .map((name) => join(folder, name))
    .sort();
}
