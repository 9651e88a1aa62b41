import { EXAMPLE_PRELUDE, type Rule, RULES, WHEN_REPORTED } from '../shared/rules';

function python(code: string): string {
  return `\`\`\`python\n${code.trimEnd()}\n\`\`\``;
}

function section([code, { explanation, example }]: [string, Rule]): string {
  return [`## ${code}`, explanation, ...(example === undefined ? [] : [python(example)])].join('\n\n');
}

/** The text of docs/rules.md. */
export function rulesPage(): string {
  const rules = Object.entries<Rule>(RULES);
  const rows = rules.map(
    ([code, { severity, reach }]) => `| [${code}](#${code}) | ${severity} | ${WHEN_REPORTED[reach]} |`,
  );
  return `<!-- Generated from shared/rules.ts by \`npm run docs:rules\`. Edit that file, not this one. -->

# Rules

Each report names its rule. \`# dictshape: ignore[unknown-key]\` silences a rule on one line, and \`pyproject.toml\` sets
its severity to \`error\`, \`warning\`, \`information\` or \`off\`:

\`\`\`toml
[tool.dictshape.rules]
optional-key = "error"
\`\`\`

The default scope, \`shapes\`, leaves to your general type checker the mistakes that no dict shape causes. With
\`scope = "all"\`, every rule is reported wherever it applies.

| Rule | Default severity | Reported |
| --- | --- | --- |
${rows.join('\n')}

Each example gets the report of its rule when it follows this code:

${python(EXAMPLE_PRELUDE)}

${rules.map(section).join('\n\n')}
`;
}
