import { complete } from '../../server/src/features/completion';
import { definition } from '../../server/src/features/definition';
import * as readers from '../../server/src/schema';
import { setReaders } from '../../server/src/sources/readers';
import { Project } from '../features/support';
import { pathOf } from '../support/memory-host';

setReaders(() => readers);

type Others = Record<string, string>;

export function project(main: string, others: Others = {}, scope: 'shapes' | 'all' = 'shapes') {
  return new Project({ 'main.py': main, ...others }, { scope });
}

/** The keys offered at the cursor, each as `name: type`, with `?` after the name of an optional one. */
export function keys(main: string, others?: Others) {
  return complete(...project(main, others).at).map(({ label, detail = '' }) => {
    const optional = /^NotRequired\[(.*)\]$/.exec(detail)?.[1];
    return optional === undefined ? `${label}: ${detail}` : `${label}?: ${optional}`;
  });
}

export function names(main: string, others?: Others) {
  return project(main, others).labels();
}

/** The files with the definition of the key at the cursor marked, and as they should be. */
export function definitions(main: string, others?: Others) {
  const made = project(main, others);
  return { found: made.marking(definition(...made.at)?.targets ?? []), expected: made.expected };
}

/** Each report on main.py as `line code: message`. */
export function reports(main: string, others?: Others, scope?: 'shapes' | 'all') {
  const { workspace, texts } = project(main, others, scope);
  const lineOf = (offset: number) => texts['main.py']?.slice(0, offset).split('\n').length;
  return workspace
    .diagnostics(pathOf('main.py'))
    .map(({ start, code, message }) => `${lineOf(start)} ${code}: ${message}`);
}
