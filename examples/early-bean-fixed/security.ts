import { Bean, Configuration, PriorityOrdered, type BeanPostProcessor, type Lazy, type Named } from 'prewire';
import type { AdminPage } from './admin-page.js';
import { UserService } from './users.js';

export class AuthRealm {
  constructor(private readonly users: Lazy<UserService>) {}

  roleOf(name: string): string {
    return this.users.get().findByName(name).role;
  }
}

export class SecurityManager {
  constructor(private readonly realm: AuthRealm) {}

  isAdmin(name: string): boolean {
    return this.realm.roleOf(name) === 'admin';
  }
}

/** Gives every admin page its access check. */
export class SecurityFilter implements BeanPostProcessor<AdminPage> {
  constructor(private readonly manager: SecurityManager) {}

  postProcessBeforeInitialization(page: AdminPage): void {
    page.admits = (name) => this.manager.isAdmin(name);
  }
}

@Configuration()
export class SecurityConfig {
  @Bean()
  @PriorityOrdered()
  securityFilter(manager: Named<SecurityManager, 'securityManager'>): SecurityFilter {
    return new SecurityFilter(manager);
  }

  @Bean()
  securityManager(realm: Named<AuthRealm, 'authRealm'>): SecurityManager {
    return new SecurityManager(realm);
  }

  @Bean()
  authRealm(users: Lazy<Named<UserService, 'userService'>>): AuthRealm {
    return new AuthRealm(users);
  }

  @Bean()
  userService(): UserService {
    return new UserService();
  }
}
