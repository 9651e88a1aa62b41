import { describe, expect, test } from 'vitest';
import { compact, fromSchema } from './support';

const string = { type: 'string' };
const component = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const object = (properties: object) => ({ properties, required: Object.keys(properties) });
const body = (schema: object, media = 'application/json') => ({ content: { [media]: { schema } } });
const sends = (schema: object) => ({ requestBody: body(schema) });
const returns = (schema: object) => ({ responses: { 200: body(schema) } });
const api = (post: object, schemas: object = {}) =>
  fromSchema({ openapi: '3.0.3', paths: { '/x': { post: { operationId: 'op', ...post } } }, components: { schemas } });

const id = { ...string, readOnly: true };
const User = object({ id, password: { ...string, writeOnly: true } });
const user = component('User');
const IN_REQUEST = '    id: ReadOnly[NotRequired[str]]\n    password: str';
const IN_REPLY = '    id: ReadOnly[str]\n    password: NotRequired[str]';

describe('readOnly and writeOnly', () => {
  test('a body requires only the keys that go its way', () => {
    expect(api({ ...sends(User), ...returns(User) })).toBe(
      `class OpRequest(TypedDict):\n${IN_REQUEST}\nclass OpResponse(TypedDict):\n${IN_REPLY}`,
    );
  });

  test.each([
    ['a request', sends(user), IN_REQUEST],
    ['a list of replies', returns({ items: user }), IN_REPLY],
    ['a media type that gets no type', { requestBody: body(user, 'application/xml') }, IN_REQUEST],
    ['a parameter', { parameters: [{ name: 'by', in: 'query', schema: user }] }, IN_REQUEST],
    ['a callback', { callbacks: { done: { '{$url}': { post: sends(user) } } } }, IN_REPLY],
    ['nothing', {}, '    id: ReadOnly[str]\n    password: str'],
  ])('a component used by %s', (_, operation, fields) => {
    expect(api(operation, { User })).toBe(`class User(TypedDict):\n${fields}`);
  });

  test('a component that goes both ways takes either, and has an exact variant for each', () => {
    expect(api({ ...sends(user), ...returns(object({ user })) }, { User })).toBe(
      [
        'class User(TypedDict):\n    id: ReadOnly[NotRequired[str]]\n    password: NotRequired[str]',
        `class UserResponse(TypedDict):\n${IN_REPLY}`,
        'class OpResponse(TypedDict):\n    user: UserResponse',
        `class UserRequest(TypedDict):\n${IN_REQUEST}`,
      ].join('\n'),
    );
  });

  test('variants reach through bases and cycles, and leave a component its name', () => {
    const schemas = {
      Base: object({ id }),
      Node: { allOf: [component('Base'), object({ kids: { items: component('Node') } })] },
      NodeResponse: object({ other: string }),
    };
    expect(api({ ...sends(component('Node')), ...returns(component('Node')) }, schemas)).toBe(
      compact(`
        class Base(TypedDict):
            id: ReadOnly[NotRequired[str]]
        class Node(Base):
            kids: list["Node"]
        class NodeResponse(TypedDict):
            other: str
        class BaseResponse(TypedDict):
            id: ReadOnly[str]
        class NodeResponse2(BaseResponse):
            kids: list["NodeResponse2"]`),
    );
  });

  test('what a readOnly key holds is in no request', () => {
    const Pet = { properties: { owner: { allOf: [user], readOnly: true } } };
    const python = api({ ...sends(component('Pet')), ...returns(component('Pet')) }, { User, Pet });
    expect(python).toBe(
      `class User(TypedDict):\n${IN_REPLY}\nclass Pet(TypedDict):\n    owner: ReadOnly[NotRequired[User]]`,
    );
  });

  test('a webhook is sent by the API, as a reply is, also through a shared body', () => {
    const webhooks = { joined: { post: { requestBody: { $ref: '#/components/requestBodies/Event' } } } };
    const components = { requestBodies: { Event: body(object({ user })) }, schemas: { User } };
    expect(fromSchema({ openapi: '3.1.0', webhooks, components })).toBe(
      `class User(TypedDict):\n${IN_REPLY}\nclass EventRequest(TypedDict):\n    user: User`,
    );
  });

  test('a JSON Schema has no requests or replies', () => {
    expect(fromSchema(User)).toBe('class Root(TypedDict):\n    id: ReadOnly[str]\n    password: str');
  });
});

const binary = { ...string, format: 'binary' };

test.each([
  [binary, 'str | bytes'],
  [{ ...binary, nullable: true }, 'str | bytes | None'],
  [{ type: 'array', items: binary }, 'list[str | bytes]'],
  [{ allOf: [string, { format: 'binary' }] }, 'str | bytes'],
  [{ ...string, oneOf: [{ format: 'binary' }, { format: 'uri' }] }, 'str | bytes'],
  [{ ...string, format: 'byte' }, 'str'],
  [{ type: 'integer', format: 'binary' }, 'int'],
])('%j is %s', (file, type) => {
  expect(api(sends(object({ before: string, file, after: string })))).toBe(
    `class OpRequest(TypedDict):\n    before: str\n    file: ${type}\n    after: str`,
  );
});
