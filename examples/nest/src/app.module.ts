import { Module } from '@nestjs/common';
import { ComponentScan, Configuration, EnableCaching } from 'prewire';
import { PrewireModule } from 'prewire/nest';
import { BooksModule } from './books/books.module.js';
import { Database, DatabaseModule } from './database.js';

@Configuration()
@ComponentScan()
@EnableCaching()
export class Beans {}

@Module({
  imports: [BooksModule, PrewireModule.forRoot(Beans, { imports: [DatabaseModule], inject: [Database] })],
})
export class AppModule {}
