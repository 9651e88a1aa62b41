// The Static Analysis Results Interchange Format, version 2.1.0.
import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../../../package.json';
import { type RuleCode, RULES } from '../../../../../shared/rules';
import { type Finding, relativePath } from '../finding';
import { toJson } from './json';
import { outsideCells } from './outside-cells';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const LEVELS = { error: 'error', warning: 'warning', information: 'note' } as const;
const BASE = '%SRCROOT%';

export function formatSarif(findings: readonly Finding[]): string {
  const codes = [...new Set(findings.map(({ code }) => code))].sort();
  const run = {
    tool: { driver: { name: 'dictshape', version, rules: codes.map(describeRule) } },
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(process.cwd() + sep).href } },
    columnKind: 'unicodeCodePoints',
    results: findings.map(outsideCells).map(({ path, line, column, endLine, endColumn, severity, code, message }) => ({
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: LEVELS[severity],
      message: { text: escapePlaceholders(escapeLinks(message)) },
      locations: [
        {
          physicalLocation: {
            artifactLocation: locate(path),
            region: { startLine: line, startColumn: column, endLine, endColumn },
          },
        },
      ],
    })),
  };
  return toJson({ $schema: SCHEMA, version: '2.1.0', runs: [run] });
}

function describeRule(code: RuleCode): object {
  const { explanation, severity } = RULES[code];
  return {
    id: code,
    shortDescription: { text: explanation.replace(/\. .*/, '.') },
    fullDescription: { text: explanation },
    help: { text: explanation, markdown: explanation },
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

function locate(path: string): object {
  const relative = relativePath(path);
  if (isAbsolute(relative) || relative.startsWith('../')) return { uri: pathToFileURL(path).href };
  return { uri: relative.split('/').map(encodeURIComponent).join('/'), uriBaseId: BASE };
}

/** `{0}` in a message stands for an argument, so every brace is written twice. */
function escapePlaceholders(message: string): string {
  return message.replace(/[{}]/g, '$&$&');
}

/** `[text](target)` in a message is a link. Other brackets, as in `list[int]`, are left to be read. */
function escapeLinks(message: string): string {
  return message.includes('](') ? message.replace(/[\\[\]]/g, '\\$&') : message;
}
