import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { toPlain } from '../../server/src/schema/readers/json';
import { parseToml } from '../../server/src/schema/readers/toml';
import { parseSettings, type Settings } from '../../shared/settings';

/** One small program. README.md describes the format. */
export interface Case {
  readonly title: string;
  readonly files: Readonly<Record<string, string>>;
  readonly settings: Partial<Settings>;
}

export const MAIN_FILE = 'main.py';

const FIXTURES = join(import.meta.dirname, 'fixtures');
const EXTENSION = '.cases';

export function topics(): string[] {
  const names = readdirSync(FIXTURES).filter((name) => name.endsWith(EXTENSION));
  return names.map((name) => name.slice(0, -EXTENSION.length)).sort();
}

export function casesOf(topic: string): Case[] {
  return parseCases(readFileSync(join(FIXTURES, topic + EXTENSION), 'utf8'));
}

export function parseCases(text: string): Case[] {
  const [prelude, cases] = sectionsOf(text.replaceAll('\r\n', '\n'), /^=== (.+)\n/m);
  return cases.map(([heading, body]) => {
    const [, title = heading, table = '{}'] = /^(.*?) (\{ .* = .* \})$/.exec(heading) ?? [];
    const { settings, problems } = parseSettings(toPlain(parseToml(`settings = ${table}`).get('settings') ?? null));
    if (problems.length > 0) throw new Error(`${title}: ${problems.join(' ')}`);
    const [main, others] = sectionsOf(body, /^--- (.+)\n/m);
    return { title, settings, files: { [MAIN_FILE]: prelude + main, ...Object.fromEntries(others) } };
  });
}

/** The text before the first heading, and each heading with the text below it. */
function sectionsOf(text: string, heading: RegExp): [string, [string, string][]] {
  const [before = '', ...parts] = text.split(heading);
  const sections: [string, string][] = [];
  for (let index = 0; index < parts.length; index += 2) sections.push([parts[index] ?? '', parts[index + 1] ?? '']);
  return [before, sections];
}
