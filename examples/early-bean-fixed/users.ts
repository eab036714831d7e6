import { Cacheable } from 'prewire';

export interface User {
  readonly name: string;
  readonly role: 'admin' | 'guest';
}

export class UserService {
  loads = 0;

  @Cacheable('users')
  findByName(name: string): User {
    this.loads++;
    return { name, role: name === 'ada' ? 'admin' : 'guest' };
  }
}
