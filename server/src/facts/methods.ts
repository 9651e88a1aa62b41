// What each method of a dict, a list, a set or a queue does, and which functions leave their arguments alone.

export interface ContainerMethod {
  /** What it does with the key that is its first argument. */
  readonly access?: 'read' | 'write' | 'remove' | 'test';
  /** It raises `KeyError` if the key is absent and no default is given. */
  readonly needsKey?: boolean;
  /**
   * `item` is what lies under the key, or under any if there is none. `each` is what a loop gets: the keys of a dict,
   * and the items of anything else.
   */
  readonly gives?: 'item' | 'key' | 'each' | 'copy' | 'receiver';
  /** Its second argument is the result if the key is absent. */
  readonly hasDefault?: boolean;
  /** It keeps its last argument as an item. */
  readonly stores?: boolean;
  /** It takes in all the items of its arguments. */
  readonly merges?: boolean;
  /** It may remove any key. */
  readonly empties?: boolean;
}

export const EACH = '__each__';

const STORES: ContainerMethod = { stores: true };
const MERGES: ContainerMethod = { merges: true, gives: 'receiver' };
const GIVES_ANY: ContainerMethod = { gives: 'item' };

export const CONTAINER_METHODS: ReadonlyMap<string, ContainerMethod> = new Map(
  Object.entries<ContainerMethod>({
    __getitem__: { access: 'read', needsKey: true, gives: 'item' },
    get: { access: 'read', gives: 'item', hasDefault: true },
    pop: { access: 'remove', needsKey: true, gives: 'item', hasDefault: true },
    __delitem__: { access: 'remove', needsKey: true },
    __contains__: { access: 'test' },
    __setitem__: { access: 'write', stores: true },
    setdefault: { access: 'write', stores: true, gives: 'item' },
    append: STORES,
    appendleft: STORES,
    add: STORES,
    insert: STORES,
    put: STORES,
    put_nowait: STORES,
    update: MERGES,
    extend: MERGES,
    extendleft: MERGES,
    __ior__: MERGES,
    __iadd__: MERGES,
    copy: { gives: 'copy' },
    clear: { empties: true },
    reverse: {},
    __len__: {},
    popleft: GIVES_ANY,
    get_nowait: GIVES_ANY,
    __next__: GIVES_ANY,
    __enter__: GIVES_ANY,
    // These are not Python's: facts and models use them to say what syntax does.
    __item__: GIVES_ANY,
    __key__: { gives: 'key' },
    [EACH]: { gives: 'each' },
  }),
);

/**
 * What code that is not followed can do with a value: only show it, read its keys, hold a copy with the same items,
 * or hold and change the value itself.
 */
export type EscapeReach = 'shows' | 'reads' | 'copies' | 'holds';

/** They look at no key of their arguments. */
const INERT =
  /^builtins\.(?:len|bool|isinstance|issubclass|id|type|callable|hasattr|range|any|all|object\.__init__)$|^random\.shuffle$|\.assert(?:True|False|Is\w*)$/;
/** They make text or a number of their arguments, and nothing depends on the name of a key in it. */
const SHOWS = /^(?:builtins\.(?:print|repr|str|ascii|format|int|float|round|abs|hash)|pprint\.\w+|os\.path\.\w+)$/;
/** They read the keys of a dict, and neither change it nor keep it. */
const READS =
  /^(?:(?:simple|u|or)?json\.dumps?|pickle\.dumps?|yaml\.dump|urllib\.parse\.urlencode|builtins\.(?:list|sorted|set|tuple|frozenset))$|\.(?:safe_dump|writerows?|(?:safe_)?substitute)$/;

/** By the dotted name of a function outside the workspace. */
export function reachOfLibrary(name: string): EscapeReach | 'nothing' {
  return INERT.test(name) ? 'nothing' : SHOWS.test(name) ? 'shows' : READS.test(name) ? 'reads' : 'holds';
}
