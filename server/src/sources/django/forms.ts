// A Django form's `cleaned_data`.
import type { ClassDef } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import type { Type } from '../../types/model';
import { dictWithKeys } from '../listed-dict';
import type { ShapeSource } from '../source';
import { declaredFieldsOf, fieldsFromMeta, instanceNamedIn, keyOfField } from './fields';

export const forms: ShapeSource = {
  triggers: /Form\.clean$|^django\.views\..*\.get_form$/,
  shapeOf({ call, name }) {
    const owner = enclosing(call, 'ClassDef');
    if (name.endsWith('get_form')) return call.args.length === 0 ? instanceNamedIn(owner, 'form_class') : undefined;
    const receiver = call.callee.kind === 'Attribute' ? call.callee.value : undefined;
    return owner && receiver?.kind === 'Call' ? cleanedDataOf(owner) : undefined;
  },
  shapeOfMember: (name, heir) => (name.endsWith('Form.cleaned_data') ? cleanedDataOf(heir) : undefined),
  functions: /^form_(?:in)?valid$/,
  suppliersOf(parameter, method) {
    const isForm = /^form_(?:in)?valid$/.test(method.name.id) && parameter === method.parameters[1];
    const type = isForm ? instanceNamedIn(enclosing(method, 'ClassDef'), 'form_class') : undefined;
    return type && [{ kind: 'Made', type }];
  },
};

function cleanedDataOf(form: ClassDef): Type {
  return dictWithKeys(form, `the fields of ${form.name.id}`, () =>
    [...fieldsFromMeta(form), ...declaredFieldsOf(form)].map(keyOfField),
  );
}
