import { parseArgs } from 'node:util';
import { EXAMPLE_PRELUDE, isRuleCode, type Rule, RULES, WHEN_REPORTED } from '../../../../shared/rules';
import { nearestKeys } from '../../checker/spelling';
import { EXIT_CLEAN } from '../exit-code';
import { refuseBadOptions } from '../options';
import { CommandFailure, exitCodeOf, writeOutput } from '../terminal';

const HELP = `Say what a rule means, with an example.

Usage: dictshape explain [RULE]

RULE is the code in a report's brackets, such as unknown-key. Without one, all rules are listed.

Options:
  -h, --help   Show this help
`;

const OPTIONS = { help: { type: 'boolean', short: 'h' } } as const;

/** Prose is wrapped to fit the narrowest usual terminal. */
const LINE_BREAKS = /(.{1,80})(?: |$)/g;

export function runExplain(args: string[]): Promise<number> {
  return exitCodeOf(async () => {
    refuseBadOptions('explain', args, OPTIONS);
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (values.help) await writeOutput(HELP);
    else await writeOutput(positionals.length > 0 ? positionals.map(explanationOf).join('\n') : listOfRules());
    return EXIT_CLEAN;
  });
}

function listOfRules(): string {
  const rules = Object.entries<Rule>(RULES);
  const width = Math.max(...rules.map(([code]) => code.length));
  const rows = rules.map(
    ([code, { severity, reach }]) => `${code.padEnd(width)}  ${severity.padEnd(11)}  ${WHEN_REPORTED[reach]}\n`,
  );
  return rows.join('');
}

function explanationOf(given: string): string {
  // A code may be pasted as a report shows it: `error[unknown-key]`.
  const code = /\[(.*)\]/.exec(given)?.[1] ?? given;
  if (!isRuleCode(code)) {
    const [nearest] = nearestKeys(code, Object.keys(RULES));
    const advice = nearest === undefined ? '"dictshape explain" lists them.' : `Did you mean "${nearest}"?`;
    throw new CommandFailure(`"${given}" is not the code of a rule. ${advice}`);
  }
  const { severity, reach, explanation, example }: Rule = RULES[code];
  const paragraphs = [
    `${code}: ${severity} by default, reported ${WHEN_REPORTED[reach]}\n`,
    explanation.replace(LINE_BREAKS, '$1\n'),
    ...(example === undefined ? [] : ['Example:\n', indented(`${EXAMPLE_PRELUDE}\n${example}`)]),
    'Its severity is "error", "warning", "information" or "off", in pyproject.toml:\n',
    indented(`[tool.dictshape.rules]\n${code} = "${severity}"`),
  ];
  return paragraphs.join('\n');
}

function indented(code: string): string {
  return `${code.trimEnd().replace(/^(?=.)/gm, '    ')}\n`;
}
