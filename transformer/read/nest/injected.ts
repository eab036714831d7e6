import type { Handed } from '../../model/program.js';
import { named, nameOfId } from '../../model/type-refs.js';
import { mentionOf, refuse } from '../annotations/decorators.js';
import type { Node } from '../compiler.js';
import type { Reader } from '../reader.js';
import { evaluate } from '../static.js';
import { presentTypes } from '../typing/types.js';

const SUBJECT = 'the inject of forRoot';

/** Reads the providers that `PrewireModule.forRoot` takes from Nest, in their order. */
export function readInjected(reader: Reader, options: Node): Handed[] {
  const { compiler } = reader;
  const written = evaluate(compiler, options);
  const mayHave = presentTypes(compiler, compiler.typeAt(options)).some((each) =>
    compiler.propertyType(each, 'inject'),
  );
  const list = written.kind === 'object' ? written.properties.get('inject') : undefined;
  if (list?.kind !== 'list') {
    const isHidden = mayHave && (written.kind !== 'object' || !written.complete);
    if (list || isHidden) refuse(reader, SUBJECT, list ?? written, 'a list of classes, as in inject: [DataSource]');
    return [];
  }
  return list.items.flatMap((item): Handed[] => {
    const mention = mentionOf(reader, SUBJECT, item);
    if (!mention) return [];
    const name = nameOfId(mention.id).replace(/^./u, (letter) => letter.toLowerCase());
    return [{ option: 'inject', name, span: mention.span, type: named(mention.id), members: [] }];
  });
}
