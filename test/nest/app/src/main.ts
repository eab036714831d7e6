import 'reflect-metadata';
// As dotenv.config() does, before the application's files are loaded.
process.env.TABLE_PREFIX = 'club_';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { EventEmitterModule } from '@nestjs/event-emitter';
import { createContext } from 'prewire';
import { DataSource } from 'typeorm';
import { role } from './admin-only';
import { Beans } from './beans';
import { Billing } from './billing/billing.service';
import { Members } from './members/members.service';
import { Plan } from './members/plan';

@Module({ imports: [EventEmitterModule.forRoot()], providers: [Billing] })
class AppModule {}

async function bootstrap() {
  const beans = await createContext(Beans);
  const [database, members] = [beans.get(DataSource), beans.get(Members)];
  const providers = [
    { provide: DataSource, useValue: database },
    { provide: Members, useValue: members },
  ];
  const app = await NestFactory.createApplicationContext({ module: AppModule, providers }, { logger: ['error'] });
  const billing = app.get(Billing);
  const show = async (as: 'admin' | 'guest') =>
    console.log(`${as}: ${await role.run(as, () => members.describe(1)).catch((error) => error.message)}`);

  for (const { tableName, columns } of database.entityMetadatas) {
    const types = columns.map((column) => `${column.databaseName} ${database.driver.normalizeType(column)}`);
    console.log(`${tableName}(${types.join(', ')})`);
  }
  const signature = Reflect.getMetadata('design:paramtypes', Members.prototype, 'planOf');
  console.log(`planOf(${signature?.map((type) => type.name)})`);

  console.log(await members.join('nobody', Plan.Free));
  console.log(await members.join('ada@example.com', Plan.Free));
  console.log(await members.planOf(2).catch((error) => error.name));
  await show('admin');
  await show('admin');
  await show('guest');
  await billing.upgrade(1);
  await show('admin');
  console.log(await billing.charge({ member: 1, amount: -5 }));
  console.log(await billing.charge({ member: 1, amount: 700 }));
  await show('admin');
  await show('guest');

  await app.close();
  await beans.close();
  console.log(`open: ${database.isInitialized}`);
}
void bootstrap();
