export interface Employee {
  readonly name: string;
  readonly hired: Date;
}

export interface EmployeeRepository {
  hiredOn(date: Date): Employee[];
}
