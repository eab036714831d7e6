import { OnEvent } from '@nestjs/event-emitter';
import { validate } from 'class-validator';
import { Cacheable, CacheEvict, Service } from 'prewire';
import { DataSource } from 'typeorm';
import { AdminOnly } from '../admin-only';
import { Invoice } from '../billing/invoice.entity';
import { Member as MemberInput } from './member.dto';
import { Member } from './member.entity';
import { Plan } from './plan';

@Service()
export class Members {
  constructor(private readonly database: DataSource) {}

  async join(email: string, plan: Plan): Promise<string> {
    const [fault] = await validate(Object.assign(new MemberInput(), { email, plan }));
    if (fault) return Object.values(fault.constraints!).join();
    return `member ${(await this.database.manager.save(Member, { email, plan })).id}`;
  }

  @Cacheable('plans')
  async planOf(id: number): Promise<Plan> {
    console.log(`  reads the plan of ${id}`);
    return (await this.database.manager.findOneByOrFail(Member, { id })).plan;
  }

  @AdminOnly()
  @Cacheable('balances')
  async balanceOf(id: number): Promise<number> {
    console.log(`  reads the balance of ${id}`);
    return (await this.database.manager.sum(Invoice, 'amount', { member: { id } })) ?? 0;
  }

  async describe(id: number): Promise<string> {
    return `${await this.planOf(id)}, owes ${await this.balanceOf(id)}`;
  }

  @OnEvent('member.upgraded')
  @CacheEvict('plans')
  async onUpgraded(id: number): Promise<void> {
    await this.database.manager.update(Member, id, { plan: Plan.Paid });
  }

  @CacheEvict('balances')
  @OnEvent('member.charged')
  async onCharged(id: number): Promise<void> {
    console.log(`  hears that ${id} was charged`);
  }
}
