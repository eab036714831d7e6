import { Injectable } from '@nestjs/common';
import { EventEmitter2 } from '@nestjs/event-emitter';
import { DataSource } from 'typeorm';
import { Charge } from './charge';
import { Invoice } from './invoice.entity';

/** One of Nest's own providers, which it wires by the emitted metadata. */
@Injectable()
export class Billing {
  constructor(
    private readonly database: DataSource,
    private readonly events: EventEmitter2,
  ) {}

  async charge(input: Charge): Promise<string> {
    const { data, error } = Charge.safeParse(input);
    if (!data) return `refused: ${error.issues[0].path.join()}`;
    await this.database.manager.save(Invoice, { amount: data.amount, member: { id: data.member } });
    await this.events.emitAsync('member.charged', data.member);
    return 'charged';
  }

  async upgrade(id: number): Promise<void> {
    await this.events.emitAsync('member.upgraded', id);
  }
}
