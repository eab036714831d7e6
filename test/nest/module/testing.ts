// Testing modules: with Prewire's module, without it, with automatic mocks, and after a failed start.
import { Injectable, Module } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import {
  Advisor,
  Cacheable,
  Component,
  Configuration,
  EnableCaching,
  Import,
  PreDestroy,
  defineAdvice,
  type MethodCall,
  type MethodInterceptor,
  type Value,
} from 'prewire';
import { PrewireModule } from 'prewire/nest';

const Checked = defineAdvice();
let loads = 0;

@Advisor({ on: Checked })
class Check implements MethodInterceptor {
  invoke(call: MethodCall) {
    return `checked ${call.proceed()}`;
  }
  @PreDestroy()
  close() {
    console.log('check closes');
  }
}

@Component()
class Mailer {
  constructor(readonly host: Value<string, 'trial.host'>) {
    if (host === 'down') throw new Error('no answer');
  }
}

@Injectable()
class Counter {
  @Cacheable('counts')
  next() {
    return ++loads;
  }
}

@Injectable()
class Vault {
  constructor(readonly mailer: Mailer) {}
  @Checked()
  open() {
    return this.mailer.host;
  }
}

@Configuration()
@Import(Check, Mailer)
@EnableCaching()
class Beans {}

@Module({ imports: [PrewireModule.forRoot(Beans)], providers: [Counter, Vault] })
class App {}

async function main() {
  console.warn = console.log;
  const tell = (error: Error) => console.log('refused:', error.message.split('. ')[0]!.split('\n')[0]);
  const whole = () => Test.createTestingModule({ imports: [App] });

  await whole()
    .compile()
    .catch((error: Error) => console.log('refused:', error.message.includes('trial.host')));
  process.env['TRIAL_HOST'] = 'down';
  await whole().compile().catch(tell);
  process.env['TRIAL_HOST'] = 'mail';
  const [first, second] = [
    await whole().compile(),
    await whole().overrideProvider(Mailer).useValue({ host: 'fake' }).compile(),
  ];
  console.log([first, second, first, second].map((each) => each.get(Counter).next()).join());
  console.log(first.get(Vault).open(), second.get(Vault).open());
  await first.close();
  await second.close();

  const own = PrewireModule.forRoot(Beans, { replace: { mailer: { host: 'replaced' } } });
  const small = await Test.createTestingModule({ imports: [own], providers: [Vault] }).compile();
  console.log(small.get(Vault).open());

  const bare = await Test.createTestingModule({ providers: [Counter] }).compile();
  console.log(bare.get(Counter).next(), bare.get(Counter).next());
  await Test.createTestingModule({ providers: [Vault] })
    .useMocker(() => ({}))
    .compile()
    .catch(tell);
}

void main();
