// `.env` and INI files hold secrets. As soon as one is read it is cut down to its names, each on its own line and
// column, and nothing else ever sees the rest. Where a line may be part of a value, it is taken for one.

export type SettingsFormat = 'env' | 'ini';

/** No setting has a longer name, and a longer word is more likely a stray secret. */
const MAX_NAME_LENGTH = 100;

export function withNamesOnly(text: string, format: SettingsFormat): string {
  const lines = text.split(/\r\n?|\n/);
  return (format === 'env' ? envNames(lines) : iniNames(lines)).join('\n');
}

function kept(indent: string, name: string): string {
  return name.length <= MAX_NAME_LENGTH ? ' '.repeat(indent.length) + name : '';
}

function envNames(lines: readonly string[]): string[] {
  /** Whether a line is the last of the value that is still open. */
  let closes: ((line: string) => boolean) | undefined;
  return lines.map((line) => {
    if (closes) {
      if (closes(line)) closes = undefined;
      return '';
    }
    const [head, indent = '', name = ''] = /^(\s*(?:export\s+)?)([a-z_][\w.-]*)\s*=(?!=)\s*/i.exec(line) ?? [''];
    closes = line.trimStart().startsWith('#')
      ? undefined
      : endOfValue(line.slice(head === '' ? line.indexOf('=') + 1 : head.length).trim());
    return kept(indent, name);
  });
}

function endOfValue(value: string): ((line: string) => boolean) | undefined {
  const quote = /^["'`]/.exec(value)?.[0];
  const hasQuote = (line: string): boolean => line.replace(/\\./g, '').includes(quote ?? '');
  if (quote !== undefined) return hasQuote(value.slice(1)) ? undefined : hasQuote;
  if (value.includes('-----BEGIN') && !value.includes('-----END')) return (line) => line.includes('-----END');
  return value.endsWith('\\') ? (line) => !line.endsWith('\\') : undefined;
}

function iniNames(lines: readonly string[]): string[] {
  let isInSection = false;
  let optionIndent = Infinity;
  let isInKeyBlock = false;
  return lines.map((line) => {
    const content = line.trimStart();
    const indent = line.slice(0, line.length - content.length);
    if (content === '' || /^[#;]/.test(content)) return '';
    const isValue = isInKeyBlock || indent.length > optionIndent;
    isInKeyBlock = (isInKeyBlock || content.includes('-----BEGIN')) && !content.includes('-----END');
    if (isValue) return '';
    const header = /^\[[^\]]+\]/.exec(content)?.[0];
    const option = header === undefined && isInSection ? /^\w[^=:]*(?=[=:])/.exec(content)?.[0] : undefined;
    isInSection ||= header !== undefined;
    optionIndent = header === undefined ? indent.length : Infinity;
    return kept(indent, header ?? option?.trimEnd() ?? '');
  });
}
