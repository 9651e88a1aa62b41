// What IPython does to a cell before Python sees it, done here so that no offset moves. Lines that start with `%` or
// `!` are left to the tokenizer.
import { parseModule } from '../syntax/parser';

export interface CellCode {
  /** As long as the cell. */
  readonly text: string;
  /** Whether prompts or a common indentation were taken off, so that the cell's lines are not what they seem. */
  readonly hasMargin: boolean;
}

/** The cell magics whose body is a cell that runs among the notebook's own names. */
const PYTHON_CELL_MAGICS = new Set(['capture', 'debug', 'prun', 'time', 'timeit']);

/** Those of IPython, its bundled extensions and its kernel. Alone in a cell, they need no `%`. */
const LINE_MAGICS = new Set(
  `aimport alias alias_magic autoawait autocall automagic autoreload autosave bookmark cat cd clear cls code_wrap colors
  conda config connect_info copy cp ddir debug dhist dirs doctest_mode echo ed edit env gui hist history killbgscripts
  ldir less lf lk ll load load_ext loadpy logoff logon logstart logstate logstop ls lsmagic lx macro magic mamba man
  matplotlib micromamba mkdir more mv notebook page pastebin pdb pdef pdoc pfile pinfo pinfo2 pip popd pprint precision
  prun psearch psource pushd pwd pycat pylab qtconsole quickref recall rehashx reload_ext ren rep rerun reset
  reset_selective rm rmdir run save sc set_env store sx system tb time timeit unalias unload_ext uv who who_ls whos
  xdel xmode`.split(/\s+/),
);

/** A word and arguments on one line. An assignment, a call or a subscript is Python, though it may be half typed. */
const COMMAND = /^(\s*)(\w+)(?![\w([.]|\s*(?:[,:]|[-+*|]?=))[^\r\n]*\s*$/;

const FIRST_PROMPT = /^\s*(?:>>> ?|In \[\d+\]: ?)/;
const ANY_PROMPT = /^\s*(?:>>> ?|In \[\d+\]: ?|\.{3,}: ?|\.\.\.(?: |$))/;
const STRING_OR_COMMENT = /("""|''')(?:\\[^]|[^\\])*?(?:\1|$)|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'|#.*/g;
const LINE = /[^\r\n]+/g;

export function codeOfCell(cell: string): CellCode {
  const plain = withoutIndentation(withoutPrompts(withoutIndentation(cell)));
  const hasMargin = plain !== cell;
  const magic = /^\s*%%(\w+|!).*/.exec(plain);
  if (!magic) return { text: withExplicitMagic(plain), hasMargin };
  if (!PYTHON_CELL_MAGICS.has(magic[1] ?? '')) return { text: blank(plain), hasMargin };
  const body = codeOfCell(plain.slice(magic[0].length));
  return { text: blank(magic[0]) + body.text, hasMargin: hasMargin || body.hasMargin };
}

/** A session pasted from Python's or IPython's terminal. The prompts of a docstring's examples are only text. */
function withoutPrompts(cell: string): string {
  if (!cell.includes('>>>') && !cell.includes('In [')) return cell;
  const code = cell.replace(STRING_OR_COMMENT, blank);
  if (!code.match(LINE)?.some((line) => FIRST_PROMPT.test(line))) return cell;
  return cell.replace(LINE, (line) => line.replace(ANY_PROMPT, margin));
}

function withoutIndentation(cell: string): string {
  const indents = (cell.match(LINE) ?? []).flatMap((line) => {
    const [, indent = '', first] = /^(?: *\f)?([ \t]*)(\S)/.exec(line) ?? [];
    return first === undefined ? [] : [{ indent, isComment: first === '#' }];
  });
  const indent = indents[0]?.indent && indents.find(({ isComment }) => !isComment)?.indent;
  if (!indent) return cell;
  const start = new RegExp(`^(?: *\f)?${indent}`);
  return cell.replace(LINE, (line) => line.replace(start, margin));
}

/** `pip install x` becomes `%ip install x`. A cell such as `history` may mean a variable, and is left alone. */
function withExplicitMagic(cell: string): string {
  const [, before = '', name = ''] = COMMAND.exec(cell) ?? [];
  if (!LINE_MAGICS.has(name) || parseModule(cell, { isNotebook: true }).problems.length === 0) return cell;
  return `${before}%${cell.slice(before.length + 1)}`;
}

/** Python counts a line's indentation from its last form feed, so this takes up room without indenting. */
function margin({ length }: string): string {
  return '\f'.padStart(length);
}

function blank(text: string): string {
  return text.replace(/[^\r\n]/g, ' ');
}
