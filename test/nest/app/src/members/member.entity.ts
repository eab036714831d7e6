import { Column, Entity, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { Invoice } from '../billing/invoice.entity';
import { Plan } from './plan';

/** TypeORM takes the table's name from the class, and each column's type from the metadata. */
@Entity()
export class Member {
  @PrimaryGeneratedColumn() id: number;
  @Column() email: string;
  @Column() plan: Plan;
  @OneToMany(() => Invoice, (invoice) => invoice.member) invoices: Invoice[];
}
