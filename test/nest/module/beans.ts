// Beans in Nest and providers in beans, in a chain that crosses over four times, and their lifecycle.
import { Injectable, Module, Optional } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventEmitter } from 'node:events';
import {
  Bean,
  Cacheable,
  Component,
  ConditionalOnSetting,
  Configuration,
  EnableCaching,
  Import,
  Lazy,
  PostConstruct,
  PreDestroy,
  Scope,
  memoryCaches,
  type CacheManager,
} from 'prewire';
import { PrewireModule } from 'prewire/nest';

@Injectable()
class Config {
  readonly max = 10;
}

abstract class Clock {
  abstract now(): number;
}

@Component()
class FixedClock extends Clock {
  now() {
    return 5;
  }
  @PostConstruct()
  async onModuleInit() {
    console.log('clock starts');
  }
  onApplicationBootstrap() {
    console.log('clock hears of the bootstrap');
  }
  @PreDestroy()
  onModuleDestroy() {
    console.log('clock stops');
  }
}

@Injectable()
class Users {
  loads = 0;
  constructor(readonly clock: Clock) {}
  @Cacheable('users')
  find(id: number) {
    return id + this.clock.now() + this.loads++;
  }
  @PostConstruct()
  async onModuleInit() {
    console.log('users start');
  }
  @PreDestroy()
  flush() {
    console.log('users flush');
  }
}

class Token {
  constructor(readonly text: string) {}
}

@Component()
class Orders {
  constructor(
    readonly users: Users,
    readonly token: Token,
  ) {}
  @PostConstruct()
  warm() {
    console.log('orders start:', this.users.find(1), this.users.find(1), this.token.text);
  }
  @PreDestroy()
  close() {
    console.log('orders close');
  }
}

@Component()
class Secret {
  readonly text = 'key';
}

@Component()
@Lazy()
class Unused {
  constructor() {
    console.log('never');
  }
}

@Component()
@Scope('prototype')
class Note {}

@Component()
@ConditionalOnSetting('audit')
class Audit {}

@Injectable()
class Front {
  constructor(
    readonly orders: Orders,
    readonly events: EventEmitter,
    readonly note: Note,
    @Optional() readonly audit?: Audit,
  ) {}
}

@Injectable()
class Back {
  constructor(
    readonly note: Note,
    readonly clock: FixedClock,
  ) {}
}

@Configuration()
@Import(Orders, FixedClock, Secret, Unused, Note, Audit)
@EnableCaching()
class Beans {
  @Bean()
  caches(config: Config): CacheManager {
    return memoryCaches({ defaults: { max: config.max } });
  }
  @Bean()
  events(): EventEmitter {
    return new EventEmitter();
  }
}

@Module({
  providers: [
    Config,
    Users,
    { provide: Token, inject: [Secret], useFactory: async (secret: Secret) => new Token(secret.text) },
  ],
  exports: [Config, Users, Token],
})
class Old {}

@Module({
  imports: [PrewireModule.forRoot(Beans, { imports: [Old], inject: [Token, Users, Config] })],
  providers: [Front, Back],
})
class App {}

void NestFactory.createApplicationContext(App, { logger: ['error'] }).then(async (app) => {
  const [front, back] = [app.get(Front), app.get(Back)];
  console.log(front.orders.users === app.get(Users), back.clock === app.get(Users).clock, front.note !== back.note);
  console.log(front.events instanceof EventEmitter, front.audit);
  await app.close();
  console.log('closed');
});
