import { describe, expect, test } from 'vitest';
import { changes, withShop } from './support';

describe('imports', () => {
  test('join a list of one name a line', () => {
    const project = `
      from typing import (
          Any,
          TypedDict,  # for Job
      )
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      +     NotRequired,
      -     id: int
      +     id: NotRequired[int]
      "
    `);
  });

  test('go at the end of such a list', () => {
    const project = withShop(`
      from typing import (
          Any
      )
      from shop import load
      def stamp(data: dict[str, Any]):
          data.clear()
      stamp(lo‸ad())
    `);
    expect(changes('Cast', project)).toMatchInlineSnapshot(`
      "
      -     Any
      +     Any,
      +     cast
      - stamp(load())
      + stamp(cast(dict[str, Any], load()))
      "
    `);
  });

  test('reuse an alias', () => {
    const project = `
      from typing import NotRequired as Maybe, TypedDict
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      -     id: int
      +     id: Maybe[int]
      "
    `);
  });

  test('reuse a star import', () => {
    const project = `
      from typing import *
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      -     id: int
      +     id: NotRequired[int]
      "
    `);
  });

  test('come from typing_extensions for an older Python, in their own section', () => {
    const project = `
      from __future__ import annotations

      import os
      from typing import TypedDict

      import not_installed
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project, { pythonVersion: [3, 10] })).toMatchInlineSnapshot(`
      "
      + from typing_extensions import NotRequired
      -     id: int
      +     id: NotRequired[int]
      "
    `);
  });

  test('never take a name that is bound', () => {
    const project = `
      from typing import TypedDict
      NotRequired = typing = 1
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      + import typing as typing_
      -     id: int
      +     id: typing_.NotRequired[int]
      "
    `);
  });

  test('do not count if they come after the use', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
      from typing import NotRequired
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import NotRequired, TypedDict
      -     id: int
      +     id: NotRequired[int]
      "
    `);
  });
});
