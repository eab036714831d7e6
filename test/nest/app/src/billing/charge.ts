import { z } from 'zod';

export const Charge = z.object({ member: z.int(), amount: z.int().positive() });
export type Charge = z.infer<typeof Charge>;
