import type { Declaration, Marks, Method } from './declarations.js';

/** What a decorator stands on. A `factory` is a method with `@Bean`. */
export type Target = 'class' | 'factory' | 'method' | 'field' | 'parameter' | 'constructor' | 'other';

/** What an annotation needs of the class or the interface that has it. Without that, it is reported as unused. */
export type Need =
  /** That it is itself a bean. */
  | 'bean'
  /** That it is a class which a plan constructs, or the base of one. */
  | 'configuring'
  /** That some bean runs its code, whoever made that bean. */
  | 'running'
  /** That some bean is of its type. */
  | 'related'
  /** That it reaches a method of some bean. */
  | 'covering';

/** The fields of `Marks` that a decorator of their own fills. */
export type MarkName = Exclude<keyof Marks, 'name'>;

/** All that the compiler knows of one decorator, but for how its arguments are read and what the plan does with them. */
export interface AnnotationFacts {
  /** Where it takes effect. */
  readonly on: readonly Target[];
  /** Whether a declaration takes only one. */
  readonly single?: true;
  /** What it makes of a class. */
  readonly role?: Declaration['role'];
  /** What it makes of a method. A method takes only one such decorator. */
  readonly lifecycle?: Method['lifecycle'];
  /** The mark that it leaves on a bean. One that needs a `bean` passes neither to a subclass nor through a `@Bean` method. */
  readonly mark?: { readonly name: MarkName; readonly needs: Need };
}

const CLASS: readonly Target[] = ['class'];
const BEAN: readonly Target[] = ['class', 'factory'];
/** Also where an advice takes effect. */
export const CALLS: readonly Target[] = ['class', 'method'];

/** Each of Prewire's decorators, by the name under which it is exported. Marks are reported in this order. */
export const ANNOTATIONS: ReadonlyMap<string, AnnotationFacts> = new Map(
  Object.entries<AnnotationFacts>({
    Component: { on: CLASS, role: 'component' },
    Service: { on: CLASS, role: 'component' },
    Repository: { on: CLASS, role: 'component' },
    Configuration: { on: CLASS, role: 'configuration' },
    Configurable: { on: CLASS, role: 'configurable' },
    ComponentScan: { on: CLASS },
    Import: { on: CLASS },
    Bean: { on: ['factory'], single: true },

    Advisor: { on: BEAN, mark: { name: 'pointcuts', needs: 'running' } },
    Primary: { on: BEAN, mark: { name: 'primary', needs: 'bean' } },
    Qualifier: { on: [...BEAN, 'field', 'parameter'], mark: { name: 'qualifiers', needs: 'bean' } },
    Scope: { on: BEAN, single: true, mark: { name: 'scope', needs: 'bean' } },
    Lazy: { on: BEAN, mark: { name: 'lazy', needs: 'bean' } },
    DependsOn: { on: BEAN, mark: { name: 'dependsOn', needs: 'bean' } },
    Profile: { on: BEAN, mark: { name: 'profiles', needs: 'bean' } },
    ConditionalOnSetting: { on: BEAN, mark: { name: 'conditions', needs: 'bean' } },
    ConditionalOnMissingBean: { on: BEAN, mark: { name: 'ifMissing', needs: 'bean' } },
    Replaces: { on: BEAN, single: true, mark: { name: 'replaces', needs: 'bean' } },
    Order: { on: BEAN, single: true, mark: { name: 'order', needs: 'running' } },
    PriorityOrdered: { on: BEAN, single: true, mark: { name: 'priority', needs: 'running' } },
    RequiresProcessor: { on: BEAN, mark: { name: 'requires', needs: 'running' } },
    Infrastructure: { on: BEAN, mark: { name: 'infrastructure', needs: 'running' } },

    Autowired: { on: ['field'] },
    Value: { on: ['field', 'parameter'], single: true },
    PostConstruct: { on: ['method'], single: true, lifecycle: 'init' },
    PreDestroy: { on: ['method'], single: true, lifecycle: 'destroy' },

    EnableCaching: { on: CLASS },
    CacheConfig: { on: CLASS, single: true },
    Cacheable: { on: CALLS },
    CachePut: { on: CALLS },
    CacheEvict: { on: CALLS },
  }),
);
