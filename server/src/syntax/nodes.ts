/**
 * The syntax tree. It follows CPython's `ast` in structure and positions, except where a flat list
 * spares a deep recursion (`elif`) or source order matters (arguments, items of a display).
 */

interface Base<Kind extends string> {
  readonly kind: Kind;
  /** Offsets in UTF-16 units. Parentheses around a node are not part of it. */
  readonly start: number;
  end: number;
  /** Set by the binder. */
  parent: Node | undefined;
  /** Set by the binder, and read through its `scopeOf`. */
  scope: unknown;
}

export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface SyntaxProblem extends Span {
  readonly message: string;
}

export interface Name extends Base<'Name'> {
  readonly id: string;
  /** Set by the binder, and read through its `flowOf`. */
  flow: unknown;
}

export interface NumberLiteral extends Base<'Number'> {
  readonly form: 'int' | 'float' | 'complex';
  readonly text: string;
}

/** One string, or several written side by side. */
export interface StringLiteral extends Base<'String'> {
  readonly value: string;
  readonly isBytes: boolean;
  /** Just after the first opening quote, and just before the last closing one. */
  readonly contentStart: number;
  readonly contentEnd: number;
  /** False while the closing quote is still to be typed. */
  readonly isClosed: boolean;
}

export interface FString extends Base<'FString'> {
  readonly isTemplate: boolean;
  /** The expressions of all replacement fields in source order, those inside format specifications too. */
  readonly fields: readonly Expression[];
}

export interface Constant extends Base<'Constant'> {
  readonly value: 'True' | 'False' | 'None' | '...';
}

/** Stands where an expression is still to be typed. It spans the gap between its neighbours. */
export type Missing = Base<'Missing'>;

export interface Attribute extends Base<'Attribute'> {
  readonly value: Expression;
  /** Ends where the node ends. Empty while it is still to be typed. */
  readonly name: string;
}

export interface Subscript extends Base<'Subscript'> {
  readonly value: Expression;
  readonly index: Expression;
}

export interface Slice extends Base<'Slice'> {
  readonly lower: Expression | undefined;
  readonly upper: Expression | undefined;
  readonly step: Expression | undefined;
}

export interface Argument extends Base<'Argument'> {
  /** The keyword, which starts where the node starts. */
  readonly name: string | undefined;
  readonly stars: 0 | 1 | 2;
  readonly value: Expression;
}

export interface Call extends Base<'Call'> {
  readonly callee: Expression;
  readonly args: readonly Argument[];
  /** The offset of the opening parenthesis. */
  readonly open: number;
}

export type BinaryOperator = '+' | '-' | '*' | '/' | '//' | '%' | '**' | '@' | '<<' | '>>' | '&' | '|' | '^';
export type CompareOperator = '==' | '!=' | '<' | '<=' | '>' | '>=' | 'is' | 'is not' | 'in' | 'not in';

export interface Binary extends Base<'Binary'> {
  readonly left: Expression;
  readonly operator: BinaryOperator;
  readonly right: Expression;
}

export interface Unary extends Base<'Unary'> {
  readonly operator: '+' | '-' | '~' | 'not';
  readonly operand: Expression;
}

export interface Logical extends Base<'Logical'> {
  readonly operator: 'and' | 'or';
  readonly operands: readonly Expression[];
}

export interface Compare extends Base<'Compare'> {
  readonly left: Expression;
  readonly operators: readonly CompareOperator[];
  readonly rights: readonly Expression[];
}

export interface Conditional extends Base<'Conditional'> {
  readonly test: Expression;
  readonly whenTrue: Expression;
  readonly whenFalse: Expression;
}

export interface Lambda extends Base<'Lambda'> {
  readonly parameters: readonly Parameter[];
  readonly body: Expression;
}

export interface DictItem extends Base<'DictItem'> {
  /** Absent for `**value`. */
  readonly key: Expression | undefined;
  readonly value: Expression;
}

export interface Dict extends Base<'Dict'> {
  readonly items: readonly DictItem[];
}

interface Collection<Kind extends string> extends Base<Kind> {
  readonly elements: readonly Expression[];
}
export type List = Collection<'List'>;
export type Tuple = Collection<'Tuple'>;
export type SetDisplay = Collection<'Set'>;

export interface ForClause extends Base<'ForClause'> {
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly conditions: readonly Expression[];
}

export interface Comprehension extends Base<'Comprehension'> {
  readonly form: 'list' | 'set' | 'dict' | 'generator';
  readonly element: Expression | DictItem;
  readonly clauses: readonly ForClause[];
}

interface Wrapper<Kind extends string> extends Base<Kind> {
  readonly value: Expression;
}
export type Await = Wrapper<'Await'>;
export type YieldFrom = Wrapper<'YieldFrom'>;
export type Starred = Wrapper<'Starred'>;

export interface Yield extends Base<'Yield'> {
  readonly value: Expression | undefined;
}

export interface Walrus extends Base<'Walrus'> {
  readonly target: Name;
  readonly value: Expression;
}

export type Expression =
  | Name
  | NumberLiteral
  | StringLiteral
  | FString
  | Constant
  | Missing
  | Attribute
  | Subscript
  | Slice
  | Call
  | Binary
  | Unary
  | Logical
  | Compare
  | Conditional
  | Lambda
  | Dict
  | List
  | Tuple
  | SetDisplay
  | Comprehension
  | Await
  | Yield
  | YieldFrom
  | Starred
  | Walrus;

export type ParameterForm = 'positional-only' | 'standard' | 'keyword-only' | 'args' | 'kwargs';

export interface Parameter extends Base<'Parameter'> {
  form: ParameterForm;
  readonly name: Name;
  readonly annotation: Expression | undefined;
  readonly defaultValue: Expression | undefined;
}

export interface TypeParameter extends Base<'TypeParameter'> {
  readonly stars: 0 | 1 | 2;
  readonly name: Name;
  readonly bound: Expression | undefined;
  readonly defaultValue: Expression | undefined;
}

/** Where to find a body that the tokenizer passed over. */
export interface SkippedBody extends Span {
  readonly text: string;
  problems: readonly SyntaxProblem[];
}

interface Defining<Kind extends string> extends Base<Kind> {
  /** The node starts at its first decorator, and this is the offset of `def`, `async` or `class`. */
  readonly keywordStart: number;
  readonly decorators: readonly Expression[];
  readonly name: Name;
  readonly typeParameters: readonly TypeParameter[];
  /** Just after the colon of the header. */
  readonly bodyStart: number;
  /** Absent while skipped: read it through `bodyOf`. Only stubs skip the bodies of classes. */
  body: readonly Statement[] | undefined;
  readonly skipped: SkippedBody | undefined;
  /** The scope of the body, once the binder has made it. */
  inner: unknown;
}

export interface FunctionDef extends Defining<'FunctionDef'> {
  readonly isAsync: boolean;
  readonly parameters: readonly Parameter[];
  readonly returns: Expression | undefined;
}

export interface ClassDef extends Defining<'ClassDef'> {
  readonly args: readonly Argument[];
}

export type ExpressionStatement = Wrapper<'ExpressionStatement'>;

export interface Assign extends Base<'Assign'> {
  readonly targets: readonly Expression[];
  readonly value: Expression;
}

export interface AnnotatedAssign extends Base<'AnnotatedAssign'> {
  readonly target: Expression;
  readonly annotation: Expression;
  readonly value: Expression | undefined;
}

export interface AugmentedAssign extends Base<'AugmentedAssign'> {
  readonly target: Expression;
  readonly operator: BinaryOperator;
  readonly value: Expression;
}

export interface TypeAlias extends Base<'TypeAlias'> {
  readonly name: Name;
  readonly typeParameters: readonly TypeParameter[];
  readonly value: Expression;
}

export interface Return extends Base<'Return'> {
  readonly value: Expression | undefined;
}

export interface Raise extends Base<'Raise'> {
  readonly exception: Expression | undefined;
  readonly cause: Expression | undefined;
}

export interface Assert extends Base<'Assert'> {
  readonly test: Expression;
  readonly message: Expression | undefined;
}

export interface Delete extends Base<'Delete'> {
  readonly targets: readonly Expression[];
}

export type Pass = Base<'Pass'>;
export type Break = Base<'Break'>;
export type Continue = Base<'Continue'>;

export interface ScopeDirective extends Base<'ScopeDirective'> {
  readonly keyword: 'global' | 'nonlocal';
  readonly names: readonly Name[];
}

export interface ImportedName extends Base<'ImportedName'> {
  /** Dotted after `import`; a plain name or `*` after `from`. */
  readonly name: string;
  readonly alias: string | undefined;
}

export interface Import extends Base<'Import'> {
  readonly names: readonly ImportedName[];
}

export interface ImportFrom extends Base<'ImportFrom'> {
  readonly level: number;
  readonly module: string;
  readonly names: readonly ImportedName[];
}

/** The `if`, or one `elif`. */
export interface Branch extends Base<'Branch'> {
  readonly test: Expression;
  readonly body: readonly Statement[];
}

export interface If extends Base<'If'> {
  readonly branches: readonly Branch[];
  readonly orElse: readonly Statement[];
}

export interface While extends Base<'While'> {
  readonly test: Expression;
  readonly body: readonly Statement[];
  readonly orElse: readonly Statement[];
}

export interface For extends Base<'For'> {
  readonly isAsync: boolean;
  readonly target: Expression;
  readonly iterable: Expression;
  readonly body: readonly Statement[];
  readonly orElse: readonly Statement[];
}

export interface WithItem extends Base<'WithItem'> {
  readonly manager: Expression;
  readonly target: Expression | undefined;
}

export interface With extends Base<'With'> {
  readonly isAsync: boolean;
  readonly items: readonly WithItem[];
  readonly body: readonly Statement[];
}

export interface Handler extends Base<'Handler'> {
  readonly isStar: boolean;
  readonly exception: Expression | undefined;
  readonly name: Name | undefined;
  readonly body: readonly Statement[];
}

export interface Try extends Base<'Try'> {
  readonly body: readonly Statement[];
  readonly handlers: readonly Handler[];
  readonly orElse: readonly Statement[];
  readonly finalBody: readonly Statement[];
}

export interface Case extends Base<'Case'> {
  readonly pattern: Pattern;
  readonly guard: Expression | undefined;
  readonly body: readonly Statement[];
}

export interface Match extends Base<'Match'> {
  readonly subject: Expression;
  readonly cases: readonly Case[];
}

export type Statement =
  | FunctionDef
  | ClassDef
  | ExpressionStatement
  | Assign
  | AnnotatedAssign
  | AugmentedAssign
  | TypeAlias
  | Return
  | Raise
  | Assert
  | Delete
  | Pass
  | Break
  | Continue
  | ScopeDirective
  | Import
  | ImportFrom
  | If
  | While
  | For
  | With
  | Try
  | Match;

/** A literal, `None`, `True`, `False` or a dotted name. */
export type ValuePattern = Wrapper<'ValuePattern'>;

/** `pattern as name`, a bare name, or `_`, which has neither. */
export interface CapturePattern extends Base<'CapturePattern'> {
  readonly pattern: Pattern | undefined;
  readonly name: Name | undefined;
}

export interface StarPattern extends Base<'StarPattern'> {
  readonly name: Name | undefined;
}

export interface SequencePattern extends Base<'SequencePattern'> {
  readonly patterns: readonly Pattern[];
}

export interface OrPattern extends Base<'OrPattern'> {
  readonly patterns: readonly Pattern[];
}

export interface MappingEntry extends Base<'MappingEntry'> {
  readonly key: Expression;
  readonly pattern: Pattern;
}

export interface MappingPattern extends Base<'MappingPattern'> {
  readonly entries: readonly MappingEntry[];
  readonly rest: Name | undefined;
}

export interface PatternArgument extends Base<'PatternArgument'> {
  readonly name: string | undefined;
  readonly pattern: Pattern;
}

export interface ClassPattern extends Base<'ClassPattern'> {
  readonly cls: Expression;
  readonly args: readonly PatternArgument[];
}

export type Pattern =
  ValuePattern | CapturePattern | StarPattern | SequencePattern | OrPattern | MappingPattern | ClassPattern;

export interface Module extends Base<'Module'> {
  readonly body: readonly Statement[];
  /** Those of a skipped body are with that body. */
  readonly problems: readonly SyntaxProblem[];
}

export type Node =
  | Module
  | Statement
  | Expression
  | Pattern
  | Argument
  | DictItem
  | ForClause
  | Parameter
  | TypeParameter
  | ImportedName
  | Branch
  | WithItem
  | Handler
  | Case
  | MappingEntry
  | PatternArgument;
