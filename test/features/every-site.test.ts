// Every form of site, crossed with every feature.
import { describe, expect, test } from 'vitest';
import { definition } from '../../server/src/features/definition';
import { highlights } from '../../server/src/features/highlights';
import { references } from '../../server/src/features/references';
import { prepareRename } from '../../server/src/features/rename';
import { keyTokens } from '../../server/src/features/semantic-tokens';
import { workspaceSymbols } from '../../server/src/features/symbols';
import { finish } from '../../server/src/workspace/steps';
import { Project } from './support';

const DECLARATIONS = {
  class: 'class Point(TypedDict, total=False):\n    # Degrees north.\n    ⟦lat⟧: float\n    lon: float',
  functional: 'Point = TypedDict("Point", {\n    "⟦lat⟧": float,  # Degrees north.\n    "lon": float,\n}, total=False)',
  keyword: 'Point = TypedDict(\n    "Point",\n    ⟦lat⟧=float,  # Degrees north.\n    lon=float,\n    total=False,\n)',
  inherited:
    'class Base(TypedDict, total=False):\n    ⟦lat⟧: float\n    """Degrees north."""\nclass Point(Base, total=False):\n    lon: float',
};

const HELPERS = `
class Route(TypedDict):
    stops: list[Point]
class Other(TypedDict):
    lat: str
other: Other = {"lat": "lat"}
point: Point
points: list[Point]
route: Route
def take(point: Point) -> None: ...
def move(**to: Unpack[Point]) -> None: ...
`;

/** `@` is the key. */
const SITES: Record<string, readonly [code: string, access: string]> = {
  read: ['point["@"]', 'read'],
  'single quotes': ["point['@']", 'read'],
  write: ['point["@"] = 1.0', 'write'],
  'augmented write': ['point["@"] += 1.0', 'write'],
  del: ['del point["@"]', 'write'],
  nested: ['route["stops"][0]["@"]', 'read'],
  conditional: ['point["@" if route else "lon"]', 'read'],
  get: ['point.get("@")', 'read'],
  pop: ['point.pop("@", None)', 'write'],
  setdefault: ['point.setdefault("@", 1.0)', 'write'],
  'update with a display': ['point.update({"@": 1.0})', 'write'],
  'update with a keyword': ['point.update(@=1.0)', 'write'],
  'update with pairs': ['point.update([("@", 1.0)])', 'write'],
  '|=': ['def f(at: Point):\n    at |= {"@": 1.0}', 'write'],
  '|': ['point | {"@": 1.0}', 'write'],
  in: ['"@" in point', 'read'],
  'not in': ['"@" not in point', 'read'],
  'in keys()': ['"@" in point.keys()', 'read'],
  annotated: ['here: Point = {"@": 1.0}', 'write'],
  argument: ['take({"@": 1.0})', 'write'],
  return: ['def f() -> Point:\n    return {"@": 1.0}', 'write'],
  default: ['def f(at: Point = {"@": 1.0}): ...', 'write'],
  yield: ['def f() -> Iterator[Point]:\n    yield {"@": 1.0}', 'write'],
  append: ['points.append({"@": 1.0})', 'write'],
  comparison: ['point == {"@": 1.0}', 'write'],
  'deep display': ['here: dict[str, Route] = {"a": {"stops": [{"lon": 0.0, "@": 1.0}]}}', 'write'],
  comprehension: ['here: list[Point] = [{"@": 1.0} for _ in range(2)]', 'write'],
  spread: ['here: Point = {**point, "@": 1.0}', 'write'],
  cast: ['cast(Point, {"@": 1.0})', 'write'],
  'constructor with a keyword': ['Point(@=1.0)', 'write'],
  'constructor with a display': ['Point({"@": 1.0})', 'write'],
  'dict()': ['here: Point = dict(@=1.0)', 'write'],
  Unpack: ['move(@=1.0)', 'write'],
  'Unpack with a display': ['move(**{"@": 1.0})', 'write'],
  partial: ['functools.partial(move, @=1.0)', 'write'],
  'unpacked parameter': ['def f(**to: Unpack[Point]):\n    to.get("@")', 'read'],
  pattern: ['match point:\n    case {"@": _}: ...', 'read'],
  'nested pattern': ['match route:\n    case {"stops": [{"@": 1.0}, *_]}: ...', 'read'],
  lambda: ['sorted(points, key=lambda each: each["@"])', 'read'],
  'itemgetter as a sort key': ['sorted(points, key=operator.itemgetter("@"))', 'read'],
  'itemgetter in map': ['map(operator.itemgetter("lon", "@"), points)', 'read'],
  'itemgetter called': ['operator.itemgetter("@")(point)', 'read'],
  'itemgetter in a variable': ['north = operator.itemgetter("@")\nnorth(point)', 'read'],
  format: ['"{@:.2f} {{lat}}".format(**point)', 'read'],
  format_map: ['"{@!r}".format_map(point)', 'read'],
  'format with an index': ['"{0[@]}".format(point)', 'read'],
  percent: ['"%(@)s" % point', 'read'],
  'f-string': ['f"{point[\'@\']:>8}"', 'read'],
  loop: ['for key in ("@", "lon"):\n    point.get(key)', 'read'],
  'derive comment': [
    '# dictshape: derive Omit[Point, "@"]\nclass Lon(TypedDict, total=False):\n    lon: float',
    'read',
  ],
};

function projectOf(declaration: string, code: string): Project {
  return new Project({
    'geo.py': `from typing import *\n${declaration}\n${HELPERS}`,
    'main.py': `import functools, operator\nfrom typing import *\nfrom geo import *\n${code}\nother["lat"], "lat"\n`,
  });
}

const CROSSINGS = Object.entries(DECLARATIONS).flatMap(([syntax, declaration]) =>
  Object.entries(SITES)
    .filter((_, index) => syntax === 'class' || index % 12 === 0)
    .map(([form, [code, access]]) => ({ syntax, declaration, form, code, access })),
);

describe.each(CROSSINGS)('$form, of a $syntax declaration', ({ declaration, code, access }) => {
  const project = projectOf(declaration, code.replace('@', '⟦l‸at⟧'));
  const { file, offset, workspace, expected, texts } = project;
  const span = { start: offset - 1, end: offset + 2 };

  test('completion', () => {
    const typing = projectOf(declaration, code.replace('@', 'l‸'));
    expect(typing.accept('lat')).toBe(texts['main.py']);
  });

  test('hover', () => {
    expect(project.hover()).toMatch(/^lat: NotRequired\[float\]\n\nOptional key of Point.*\n\nDegrees north\.$/);
  });

  test('definition', () => {
    expect(project.marking(definition(...project.at)?.targets ?? [])).toEqual({
      ...texts,
      'geo.py': expected['geo.py'],
    });
  });

  test('references, from the site and from the declaration', () => {
    expect(project.marking(finish(references(...project.at, true)))).toEqual(expected);
    const declared = projectOf(declaration.replace('⟦l', '⟦l‸'), code.replace('@', '⟦lat⟧'));
    expect(declared.marking(finish(references(...declared.at, true)))).toEqual(expected);
  });

  test('highlights and tokens', () => {
    expect(highlights(...project.at)).toEqual([{ ...span, access }]);
    expect(finish(keyTokens(workspace, file))).toContainEqual({ ...span, access, isReadOnly: false });
  });

  test('rename', () => {
    expect(prepareRename(...project.at)).toEqual({ span, placeholder: 'lat' });
    expect(project.rename('latitude')).toEqual(project.expectedWith('latitude'));
  });
});

describe.each(Object.entries(DECLARATIONS))('a %s declaration', (_, declaration) => {
  const project = projectOf(declaration.replace('⟦l', '⟦l‸'), 'point.get("⟦lat⟧")');

  test('answers every feature but completion', () => {
    expect(project.labels()).toEqual([]);
    expect(project.hover()).toContain('Degrees north.');
    expect(highlights(...project.at).map(({ access }) => access)).toEqual(['declaration']);
    expect(project.rename('north')).toEqual(project.expectedWith('north'));
    const symbols = finish(workspaceSymbols(project.workspace, 'lat')).filter(({ container }) => container !== 'Other');
    expect(project.marking(symbols.map(({ location }) => location))['geo.py']).toBe(project.expected['geo.py']);
  });
});

describe('a Final constant', () => {
  const project = new Project({
    'geo.py': `from typing import *\n${DECLARATIONS.class}\n${HELPERS}`,
    'keys.py': 'from typing import Final\nNORTH: Final = "⟦lat⟧"\nclass Keys:\n    UNUSED: Final = "lat"\n',
    'main.py': 'from geo import point\nfrom keys import NORTH as N\ndef f():\n    return point.get(‸N)\n',
    'other.py': 'import geo, keys\ngeo.take({keys.NORTH: 1.0})\n',
  });

  test('leads to the key', () => {
    expect(project.hover()).toContain('Degrees north.');
    expect(project.marking(definition(...project.at)?.targets ?? [])['geo.py']).toBe(project.expected['geo.py']);
  });

  test('is a reference, in files that never spell the key', () => {
    const found = project.marking(finish(references(...project.at, true)));
    expect(found['main.py']).toContain('point.get(⟦N⟧)');
    expect(found['other.py']).toContain('{⟦keys.NORTH⟧: 1.0}');
  });

  test('is renamed where it is defined, and its own name is left to another server', () => {
    expect(project.rename('north')).toEqual(project.expectedWith('north'));
    expect(prepareRename(...project.at)).toBeUndefined();
  });
});
