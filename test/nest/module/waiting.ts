// A factory that the build cannot see into needs a bean that comes later in the plan; and a profile chooses the tokens.
import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Component, Configuration, Import, Profile } from 'prewire';
import { PrewireModule } from 'prewire/nest';

@Injectable()
class Config {}

class Client {
  constructor(readonly name: string) {}
}

abstract class Region {
  abstract readonly name: string;
}

@Component()
class First {
  constructor(readonly client: Client) {}
}

@Component()
@Profile('north')
class North extends Region {
  readonly name = 'north';
  constructor(readonly config: Config) {
    super();
  }
}

@Component()
@Profile('south')
class South extends Region {
  readonly name = 'south';
  constructor(readonly config: Config) {
    super();
  }
}

@Configuration()
@Import(First, North, South)
class Beans {}

@Module({
  providers: [Config, { provide: Client, inject: [Region], useFactory: (region: Region) => new Client(region.name) }],
  exports: [Config, Client],
})
class Old {}

async function start(profile: 'north' | 'south', parallel: boolean) {
  @Module({ imports: [PrewireModule.forRoot(Beans, { profile, parallel, imports: [Old], inject: [Client, Config] })] })
  class App {}
  const app = await NestFactory.createApplicationContext(App, { logger: false, abortOnError: false });
  console.log(app.get(First).client.name);
  await app.close();
}

void start('north', true)
  .then(() => start('south', true))
  .then(() => start('north', false))
  .catch((error: Error) => console.log(error.message));
