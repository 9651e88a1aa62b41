import type { Finding } from '../finding';
import { formatGithub } from './github';
import { formatGitlab } from './gitlab';
import { formatJson } from './json';
import { formatSarif } from './sarif';
import { formatConcise, formatFull } from './text';

type Format = (findings: readonly Finding[]) => string | Promise<string>;

export const FORMATS = {
  full: formatFull,
  concise: formatConcise,
  json: formatJson,
  github: formatGithub,
  gitlab: formatGitlab,
  sarif: formatSarif,
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

export function isFormatName(name: string): name is FormatName {
  return Object.hasOwn(FORMATS, name);
}
