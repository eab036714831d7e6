import { Cacheable, Service } from 'prewire';
import type { Employee, EmployeeRepository } from './employee-repository.js';

@Service()
export class EmployeeService {
  // An interface needs no token: the compiler finds the bean that implements it.
  constructor(private readonly repository: EmployeeRepository) {}

  @Cacheable('employees')
  hiredOn(date: Date): Employee[] {
    return this.repository.hiredOn(date);
  }

  report(date: Date): string {
    // A call through `this` is cached like any other, and equal dates share an entry.
    const names = this.hiredOn(date).map(({ name }) => name);
    return names.join(', ');
  }
}
