import { Body, Controller, Get, Param, ParseIntPipe, Put, Query, UseGuards } from '@nestjs/common';
import type { Book } from '../database.js';
import { Report } from '../report.js';
import { BooksService } from './books.service.js';
import { StaffGuard } from './staff.guard.js';

@Controller()
export class BooksController {
  constructor(
    private readonly books: BooksService,
    private readonly report: Report,
  ) {}

  @Get('books/:id')
  find(@Param('id') id: string): Promise<Book> {
    return this.books.find(id);
  }

  @Get('total')
  total(@Query('ids') ids: string): Promise<number> {
    return this.books.total(ids.split(','));
  }

  @Put('books/:id')
  @UseGuards(StaffGuard)
  reprice(@Param('id') id: string, @Body('cents', ParseIntPipe) cents: number): Promise<void> {
    return this.books.reprice(id, cents);
  }

  @Get('report')
  summary(): string {
    return this.report.summary();
  }
}
