import { Bean, ComponentScan, Configuration, EnableCaching } from 'prewire';
import { DataSource } from 'typeorm';
import { Member } from './members/member.entity';
import { Invoice } from './billing/invoice.entity';

const entityPrefix = process.env.TABLE_PREFIX;

@Configuration()
@ComponentScan('./members')
@EnableCaching()
export class Beans {
  @Bean({ destroyMethod: 'destroy' })
  database(): Promise<DataSource> {
    return new DataSource({ type: 'sqljs', entities: [Member, Invoice], entityPrefix, synchronize: true }).initialize();
  }
}
