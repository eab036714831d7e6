import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { report } from '../../diagnostics/report.js';
import { findMethod } from '../../model/hierarchy.js';
import type { Model } from '../../model/program.js';
import { isPlain } from '../../model/type-refs.js';
import { inputsOf } from '../../plan/beans/injections.js';
import type { Bean, Plan } from '../../plan/plan.js';

/** A bean must be able to play the part that its annotations give it. */
export function invalidBean(_model: Model, plan: Plan): Diagnostic[] {
  const operations = plan.beans
    .flatMap((bean) => bean.variants)
    .flatMap(({ advised }) => advised)
    .flatMap((each) => each.operations);
  const serveCaches = new Set(operations.flatMap(({ manager, keyGenerator }) => [manager, keyGenerator]));
  return plan.beans.flatMap((bean) => {
    const [problem, help] = faultOf(bean, serveCaches.has(bean.index)) ?? [];
    return problem && help ? report('invalid-bean', bean.span, { bean: bean.name, problem, help }) : [];
  });
}

function faultOf(bean: Bean, servesCaches: boolean): [problem: string, help: string] | undefined {
  const { source, marks, processor, scope } = bean;
  if (source.kind === 'method' && isPlain(bean.type, 'void', 'undefined', 'null')) {
    return ['is a @Bean method that returns nothing', 'return the bean; for start-up work, use @PostConstruct()'];
  }
  if (source.kind === 'given' && marks.conditions)
    return ['is @Configurable, and made elsewhere whatever the settings are', 'remove its @ConditionalOnSetting'];
  if (bean.hosted) {
    const isProcessor = has(bean, 'postProcessBeforeInitialization') || has(bean, 'postProcessAfterInitialization');
    if (marks.requires || isProcessor)
      return [
        'is made by Nest, and so takes no part in post-processing',
        "make it a @Component(), and remove it from Nest's providers",
      ];
  }
  const [input] = inputsOf(bean);
  const field = bean.variants.flatMap(({ fields }) => fields).find(({ site }) => site.argument);
  if (field)
    return [
      `has Arg on the field ${field.site.name}, where create() cannot put it`,
      'make it a parameter of the constructor',
    ];
  if (input && (scope !== 'prototype' || source.kind === 'given')) {
    const what = input.supply.kind === 'point' ? 'an InjectionPoint' : 'an Arg';
    return source.kind === 'given'
      ? [
          `takes ${what} as ${input.site.name}, but is made elsewhere`,
          `remove ${input.site.name}, or make the class a prototype bean`,
        ]
      : [`takes ${what} as ${input.site.name}, which only a prototype can be given`, "give it @Scope('prototype')"];
  }
  const ownLazy = source.kind === 'method' ? source.method.factory!.marks.lazy : marks.lazy;
  if (processor && (scope !== 'singleton' || ownLazy))
    return ['is a processor, which starts once and before other beans', 'remove its @Lazy() or @Scope'];
  if (servesCaches && scope !== 'singleton')
    return ['serves cached methods, which keep it for good', 'make it a singleton'];
  if (!processor && (has(bean, 'postProcessBeforeInitialization') || has(bean, 'postProcessAfterInitialization'))) {
    return [
      "has a processor's hook, but does not declare that it is one",
      'add `implements BeanPostProcessor`, or declare that as the return type',
    ];
  }
  if (!processor && marks.priority && !marks.pointcuts) {
    return [
      'is marked @PriorityOrdered, but is not a processor',
      'add `implements BeanPostProcessor`, or use @Order to sort it in lists',
    ];
  }
  if (marks.pointcuts && !bean.open && !bean.alias && !has(bean, 'invoke'))
    return ['is an advisor without an invoke method', 'implement MethodInterceptor'];
  return undefined;
}

function has({ source, variants }: Bean, name: string): boolean {
  if (source.kind === 'handed') return source.handed.members.some((member) => member.name === name);
  if (source.kind === 'method' && source.method.returned?.members.some((member) => member.name === name)) return true;
  return variants.some(({ chain, expected }) => expected && findMethod(chain, name));
}
