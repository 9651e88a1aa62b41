import { fileOf } from '../../../binder/scope';
import { shapeDeclaredBy } from '../../../analysis';
import { fitsClassForm } from '../../../generate/python/writer';
import type { Assign, ClassDef } from '../../../syntax/nodes';
import type { Offer } from '../offer';
import { readDeclaration, writeDeclaration } from '../source/declarations';
import { Patch } from '../source/patch';

/** From the class form to the functional one, or back. Nothing if anything would be lost. */
export function conversionOffers(statement: ClassDef | Assign): Offer[] {
  const shape = shapeDeclaredBy(statement);
  const form = statement.kind === 'ClassDef' ? 'functional' : 'class';
  const patch = new Patch(fileOf(statement));
  const rewrite = shape && readDeclaration(patch, shape, form);
  if (!rewrite || (form === 'class' && !fitsClassForm(rewrite.model.fields))) return [];
  writeDeclaration(rewrite);
  return [{ name: 'convert', title: `Convert ${rewrite.model.name} to the ${form} form`, patches: [patch] }];
}
