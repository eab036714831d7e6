export enum Plan {
  Free = 'free',
  Paid = 'paid',
}

export type Cents = number;
