import { Repository } from 'prewire';
import type { Employee, EmployeeRepository } from './employee-repository.js';

const staff: Employee[] = [
  { name: 'Ada', hired: new Date('2024-03-01') },
  { name: 'Grace', hired: new Date('2024-03-01') },
  { name: 'Linus', hired: new Date('2025-06-16') },
];

/** Stands in for a database, and counts how often it is asked. */
@Repository()
export class StaffList implements EmployeeRepository {
  loads = 0;

  hiredOn(date: Date): Employee[] {
    this.loads++;
    return staff.filter(({ hired }) => hired.getTime() === date.getTime());
  }
}
