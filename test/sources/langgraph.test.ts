import { expect, test } from 'vitest';
import { names, project, reports } from '../inferred/support';

const HEAD = `from typing import Annotated, TypedDict
from langgraph.graph import StateGraph
from langgraph.types import Command
class Trip(TypedDict):
    city: str
    ⟦fare⟧: int
    log: Annotated[list[str], max]
plan = StateGraph(Trip)
`;
const ALL = ['city', 'fare', 'log'];
const INSTALLED = {
  'langgraph/__init__.pyi': '',
  'langgraph/types.pyi': 'class Command:\n    def __init__(self, *, update: object = ...) -> None: ...',
  'langgraph/graph.pyi': `from typing import Any, Generic, TypeVar
from .types import Command
T = TypeVar("T")
class Compiled(Generic[T]):
    def invoke(self, input: T | Command | None) -> dict[str, Any] | Any: ...
class StateGraph(Generic[T]):
    def __init__(self, state_schema: type[T]) -> None: ...
    def add_node(self, node: Any, action: Any = ...) -> StateGraph[T]: ...
    def compile(self) -> Compiled[T]: ...`,
};

test.each([
  'def book(state):\n    return {"‸"}\nplan.add_node(book)',
  'def book(state):\n    state["‸"]\nplan.add_node("book", book)',
  'def book(state: Trip) -> dict:\n    update = {"‸"}\n    return update\nplan.add_node("book", action=book)',
  'plan.add_node("book", lambda state: {"‸"})',
  'class Agent:\n    def book(self, state):\n        state["‸"]\n    def build(self):\n        plan.add_node("book", self.book)',
  'plan.add_conditional_edges("book", lambda state: state["‸"])',
  'def book(state: Trip):\n    return Command(update={"‸"})',
  'def book(state):\n    return Command(update={"‸"})\nplan.add_node(book)',
  'plan.compile().invoke({"‸"})',
  'async def run():\n    (await plan.compile().ainvoke(None))["‸"]',
])('%s', (code) => {
  for (const files of [{}, INSTALLED]) expect(names(HEAD + code, files).sort()).toEqual(ALL);
});

test('the input and the output have schemas of their own, and a state may be a model', () => {
  const code = `${HEAD}import pydantic
class Ask(pydantic.BaseModel):
    wish: str
Told = TypedDict("Told", {"ticket": str})
graph = StateGraph(Trip, input_schema=Ask, output_schema=Told).compile()
`;
  expect(names(`${code}graph.invoke({"‸"})`)).toEqual(['wish']);
  expect(names(`${code}graph.invoke({})["‸"]`)).toEqual(['ticket']);
});

test('a part of the state is a whole input, whatever the package declares', () => {
  const code = `${HEAD}graph = plan.compile()
start = {"city": "Oslo"}
graph.invoke(start), graph.invoke({"city": "Oslo", "log": "one"}), graph.invoke(None)
graph.invoke({"ctiy": "Oslo"})
graph.invoke({"fare": "high"})`;
  expect(reports(code, INSTALLED).map((line) => line.split(':')[0])).toEqual(['12 unknown-key', '13 wrong-value']);
});

test("a near miss in a node's result is a typo", () => {
  const code = `${HEAD}def book(state: Trip):\n    return {"citty": "Oslo", "private": 1}\nplan.add_node(book)`;
  expect(reports(code)).toEqual([expect.stringMatching(/^10 probable-typo.*"city"/)]);
});

test.each([{}, INSTALLED])('a rename reaches every part %#', (files) => {
  const code = `${HEAD}def book(state):
    return {"⟦fare⟧": state["⟦fare⟧"] + 1}
def hop(state: Trip):
    return Command(update={"⟦fare⟧": 0})
plan.add_node(book).add_node(hop)
print(plan.compile().invoke({"⟦fare⟧": 1})["⟦fare⟧"], {"fare": 2})`;
  const made = project(code.replace('⟦fare', '⟦fa‸re'), files);
  expect(made.rename('price')).toEqual(made.expectedWith('price'));
});
