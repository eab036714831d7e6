import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { Member } from '../members/member.entity';
import type { Cents } from '../members/plan';

@Entity()
export class Invoice {
  @PrimaryGeneratedColumn() id: number;
  @Column() amount: Cents;
  @ManyToOne(() => Member, (member) => member.invoices) member: Member;
}
