import { present } from '../../model/type-refs.js';
import { quote } from '../text.js';
import type { PlanScope } from './scope.js';

/** The variable that holds the call's `beans` or `replace`. */
export function handedVariable(scope: PlanScope, option: 'beans' | 'replace'): string {
  return scope.named(`handed ${option}`, option === 'beans' ? 'handedBeans' : 'replacements');
}

/** The statements that take `beans` and `replace` from the options, and refuse what the build has not seen. */
export function handedLines(scope: PlanScope, options: string): string[] {
  const { handed } = scope.plan.call;
  return (handed ? (['beans', 'replace'] as const) : []).map((option) => {
    const planned = handed!
      .filter((each) => each.option === option)
      .map(({ name, type }) => [name, present(type) !== type]);
    const call = `${scope.runtime('handed', 'handed')}(${options}, ${quote(option)}, ${JSON.stringify(planned)});`;
    return planned.length > 0 ? `const ${handedVariable(scope, option)} = ${call}` : call;
  });
}
