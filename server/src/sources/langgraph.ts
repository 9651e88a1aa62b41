// LangGraph passes a graph's state to its nodes. What they return, and what the graph is invoked with, are parts of it.
import { fileOf } from '../binder/scope';
import { typeOfAnnotation } from '../checker/annotations/evaluate';
import { keywordOf } from '../checker/annotations/variables';
import { textOf } from '../checker/names/definitions';
import { isDictCall } from '../checker/shapes/entries';
import type { Argument, Call } from '../syntax/nodes';
import { enclosing, lastNameOf } from '../syntax/walk';
import { ANY, type Key, type ShapeDefinition, type Type, membersOf, shapeOf } from '../types/model';
import { union } from '../types/unions';
import { firstArgumentOf } from './data-files/paths';
import { inputOf } from './model-inputs';
import { plainValueOf } from './plain-values';
import { type CallView, type ShapeSource, callsLeadingTo } from './source';

const RUNS = /^a?(?:invoke|stream)$/;

export const langGraph: ShapeSource = {
  triggers:
    /^langgraph\..*(?:\.Command|StateGraph.*\.(?:add_node|add_conditional_edges|a?(?:invoke|stream|update_state)))$/,
  relayedBy: 'langgraph',
  shapeOf(view) {
    const isPlain = !keywordOf(view.call, 'stream_mode') && !keywordOf(view.call, 'version');
    const output = view.name.endsWith('invoke') && isPlain ? schemaOf(view, 'output') : undefined;
    return output?.kind === 'instance' ? inputOf(output) : output;
  },
  wantedOf(view, argument) {
    const { call, name } = view;
    const method = lastNameOf(call.callee);
    if (name.endsWith('.Command')) return argument.name === 'update' ? partOf(stateAround(view)) : undefined;
    if (RUNS.test(method)) return isArgument(argument, call, 0, 'input') ? partOf(schemaOf(view, 'input')) : undefined;
    const state = schemaOf(view);
    if (!state) return undefined;
    if (method.endsWith('update_state')) return isArgument(argument, call, 1, 'values') ? partOf(state) : undefined;
    if (method !== 'add_node') return isArgument(argument, call, 1, 'path') ? callback(state, ANY) : undefined;
    const own = keywordOf(call, 'input_schema') ?? keywordOf(call, 'input');
    const written = partOf(union([state, schemaOf(view, 'output') ?? state]));
    const isNode = argument === call.args[0] || isArgument(argument, call, 1, 'action');
    return isNode ? callback(own ? typeOfAnnotation(own) : state, written ?? ANY) : undefined;
  },
  overrideParameter({ name, declaration }, declared, value) {
    if (name !== 'input' || !declaration || !fileOf(declaration).moduleName.startsWith('langgraph.')) return undefined;
    const isDisplay = value?.kind === 'Dict' || (value?.kind === 'Call' && isDictCall(value));
    const shapes = membersOf(declared).filter(({ kind }) => kind === 'shape');
    // Any other value may hold some of the keys, whatever its type says.
    return (isDisplay ? partOf(union(shapes)) : undefined) ?? ANY;
  },
};

function isArgument(argument: Argument, { args }: Call, position: number, keyword: string): boolean {
  return argument.name === undefined ? argument === args[position] && argument.stars === 0 : argument.name === keyword;
}

/** The class that `StateGraph(…)` was given for the input or the output, or else for the state. */
function schemaOf(view: CallView, role?: 'input' | 'output'): Type | undefined {
  const made = callsLeadingTo(view).find(({ name }) => /\.StateGraph(?:\[\])?$/.test(name));
  if (!made) return undefined;
  const { call, passed } = made;
  const own = role && (keywordOf(call, `${role}_schema`) ?? keywordOf(call, role));
  const written = own ?? keywordOf(call, 'state_schema') ?? (call.args[0]?.name ? undefined : firstArgumentOf(call));
  const direct = written && typeOfAnnotation(written);
  const type = written && direct?.kind === 'unknown' ? typeOfAnnotation(plainValueOf(written, passed)) : direct;
  return type?.kind === 'shape' || (type?.kind === 'instance' && inputOf(type)) ? type : undefined;
}

/** A `Command` is made in a node, whose first parameter is the state. */
function stateAround(view: CallView): Type | undefined {
  const state = enclosing(view.call, 'FunctionDef', 'Lambda')?.parameters.find(({ name }) => name.id !== 'self');
  if (!state) return undefined;
  const declared = state.annotation && typeOfAnnotation(state.annotation);
  return declared?.kind === 'shape' ? declared : union(view.typesOf(state.name).filter(({ kind }) => kind === 'shape'));
}

function callback(state: Type, result: Type): Type {
  const parameters = [{ name: 'state', form: 'standard', hasDefault: false, type: () => state }] as const;
  const signature = { parameters, returns: () => result, owners: [], rest: undefined, declaration: undefined };
  return { kind: 'function', name: '', binding: 'static', signatures: [signature] };
}

function partOf(state: Type | undefined): Type | undefined {
  const parts = (state ? membersOf(state) : []).flatMap((one) =>
    one.kind === 'shape'
      ? shapeOf(partialOf(one.definition), one.args)
      : one.kind === 'instance'
        ? (inputOf(one) ?? [])
        : [],
  );
  return parts.length > 0 ? union(parts) : undefined;
}

const partials = new WeakMap<ShapeDefinition, ShapeDefinition>();

/** The same keys with the same declarations, so that a rename reaches them, and none required. */
function partialOf(whole: ShapeDefinition): ShapeDefinition {
  const { name, declaration, typeParameters, bases, extraItems, isIncomplete, inferredFrom } = whole;
  const optional = (key: Key): Key => ({ ...key, isRequired: false, type: hasReducer(key) ? () => ANY : key.type });
  const partial = partials.get(whole) ?? {
    name,
    declaration,
    typeParameters,
    bases,
    extraItems,
    isIncomplete,
    inferredFrom,
    keys: new Map([...whole.keys].map(([key, facts]) => [key, optional(facts)])),
  };
  partials.set(whole, partial);
  return partial;
}

/** With `Annotated[list, add_messages]`, an update is whatever that function takes. */
function hasReducer({ declarations: [name] }: Key): boolean {
  const annotation = name?.parent?.kind === 'AnnotatedAssign' ? name.parent.annotation : undefined;
  return !annotation || /\bAnnotated\b/.test(textOf(plainValueOf(annotation)));
}
