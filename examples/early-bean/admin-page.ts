import { Component } from 'prewire';

@Component()
export class AdminPage {
  admits = (_name: string): boolean => false;

  open(name: string): string {
    return this.admits(name) ? 'welcome' : 'forbidden';
  }
}
