import { Configuration, EnableCaching, Import, createContext } from 'prewire';
import { AdminPage } from './admin-page.js';
import { SecurityConfig } from './security.js';
import { UserService } from './users.js';

@Configuration()
@Import(SecurityConfig, AdminPage)
@EnableCaching()
class AppConfig {}

const app = await createContext(AppConfig);

for (const name of ['ada', 'ada', 'bob', 'ada']) {
  const answer = app.get(AdminPage).open(name);
  console.log(`${name}: ${answer} (loads so far: ${app.get(UserService).loads})`);
}

await app.close();
