import { Module } from '@nestjs/common';
import { DatabaseModule } from '../database.js';
import { BooksController } from './books.controller.js';
import { BooksService } from './books.service.js';

@Module({ imports: [DatabaseModule], controllers: [BooksController], providers: [BooksService] })
export class BooksModule {}
