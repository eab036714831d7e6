import { ComponentScan, Configuration, EnableCaching, createContext } from 'prewire';
import { EmployeeService } from './services/employee-service.js';
import { StaffList } from './services/staff-list.js';

@Configuration()
@ComponentScan('./services')
@EnableCaching()
class AppConfig {}

const app = await createContext(AppConfig);
const employees = app.get(EmployeeService);

for (const day of ['2024-03-01', '2024-03-01', '2024-03-01', '2025-06-16']) {
  const report = employees.report(new Date(day));
  console.log(`${day}: ${report} (loads so far: ${app.get(StaffList).loads})`);
}

await app.close();
