// Annotations on each kind of class that Nest makes.
import {
  Controller,
  Get,
  Inject,
  Injectable,
  Module,
  Param,
  Scope,
  SetMetadata,
  UseGuards,
  forwardRef,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import {
  Advisor,
  Autowired,
  Cacheable,
  Configuration,
  EnableCaching,
  Import,
  Value,
  defineAdvice,
  type CacheManager,
  type MethodCall,
  type MethodInterceptor,
} from 'prewire';
import { PrewireModule } from 'prewire/nest';
import { serve } from './server.js';

const Loud = defineAdvice();
let loads = 0;

@Advisor({ on: Loud })
class Shout implements MethodInterceptor {
  invoke(call: MethodCall) {
    return String(call.proceed()).toUpperCase();
  }
}

abstract class Base {
  @Cacheable('inherited')
  inherited() {
    return ++loads;
  }
}

@Injectable()
class Words extends Base {
  @Value('greeting:hi') greeting!: string;
  @Autowired() caches!: CacheManager;
  @Loud()
  word() {
    return this.greeting;
  }
  onModuleInit() {
    console.log('in onModuleInit:', this.word(), this.inherited() === this.inherited(), typeof this.caches);
  }
}

class Plain {
  @Cacheable('plain')
  next() {
    return ++loads;
  }
}

@Injectable()
class Parent {
  @Cacheable('parent', {
    key: function (this: Parent) {
      return this.constructor.name;
    },
  })
  next() {
    return ++loads;
  }
}

@Injectable()
class Child extends Parent {
  @Loud()
  name() {
    return 'child';
  }
}

@Injectable({ scope: Scope.TRANSIENT })
class Each {
  @Cacheable('each')
  next() {
    return ++loads;
  }
}

interface Counts {
  next(): number;
}

@Injectable()
class Ping {
  constructor(
    @Inject(forwardRef(() => Pong)) readonly pong: Counts,
    readonly each: Each,
  ) {}
  @Cacheable('ping')
  next() {
    return ++loads;
  }
}

@Injectable()
class Pong {
  constructor(
    @Inject(forwardRef(() => Ping)) readonly ping: Counts,
    readonly each: Each,
  ) {}
  @Cacheable('pong')
  next() {
    return ++loads;
  }
}

@Injectable()
class Guard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}
  @Cacheable('roles')
  roleOf(user: string) {
    console.log('looking up', user);
    return user === 'ada' ? 'admin' : 'guest';
  }
  canActivate(context: ExecutionContext) {
    return (
      this.roleOf(context.switchToHttp().getRequest().headers['x-user']) ===
      this.reflector.get('role', context.getHandler())
    );
  }
}

@Controller()
class Pages {
  @Get('page/:id')
  @Cacheable('pages')
  @SetMetadata('role', 'admin')
  @UseGuards(Guard)
  page(@Param('id') id: string) {
    console.log('rendering', id);
    return id;
  }
}

@Configuration()
@Import(Shout)
@EnableCaching()
class Beans {}

@Module({
  providers: [Words, { provide: 'plain', useClass: Plain }, Parent, Child, Each, Ping, Pong],
  controllers: [Pages],
})
class Feature {}

@Module({ imports: [Feature, PrewireModule.forRoot(Beans)] })
class App {}

void serve(App).then(async ([app, url]) => {
  const [ping, pong] = [app.get(Ping), app.get(Pong)];
  const counters: Counts[] = [app.get('plain'), app.get(Parent), app.get(Child), ping.pong, pong.ping, ping.each];
  console.log(counters.map((each) => each.next() === each.next()).join());
  console.log(ping.each !== pong.each, ping.each.next() === pong.each.next(), app.get(Child).name());
  console.log(app.get(Words).constructor === Words, Object.keys(app.get(Child)));
  for (const user of ['ada', 'ada', 'bob'])
    console.log(user, (await fetch(`${url}/page/7`, { headers: { 'x-user': user } })).status);
  await app.close();
});
