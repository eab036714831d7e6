import type { ClassMention } from '../../model/declarations.js';
import { nameOfId } from '../../model/type-refs.js';
import { locate, unwrapDefault } from '../classes/names.js';
import { access, quote } from '../text.js';
import type { PlanScope } from './scope.js';

/** An expression for a class that the plan does not construct, but the source names. Nothing if it is out of reach. */
export function mentionedClassCode(scope: PlanScope, mention: ClassMention): string | undefined {
  const { emission, plan } = scope;
  const name = nameOfId(mention.id);
  const declaration = emission.model.declarations.get(mention.id);
  const isSource = declaration?.origin === 'source';
  if (!isSource && !mention.imported) return `globalThis${access(name)}`;
  const { specifier, path } = locate(emission, plan.call.span.file, mention) ?? {};
  if (!specifier || !path) return path?.join('.');
  const [first, ...rest] = path as [string, ...string[]];
  let exported: string;
  if (emission.loading.of(plan.call).loaded.has((isSource ? declaration : mention).span.file))
    exported = scope.imported(specifier, first, name);
  else {
    // A static import would load the module before the source does.
    const load = (local: string) =>
      scope.shared.push(`const ${local} = await import(/* webpackMode: "eager" */ ${quote(specifier)});`);
    exported = scope.named(`module ${specifier}`, 'loaded', load) + access(first);
  }
  return first === 'default' && rest.length === 0
    ? `(${unwrapDefault(exported)})`
    : exported + rest.map(access).join('');
}
