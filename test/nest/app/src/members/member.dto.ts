import { IsEmail, IsEnum } from 'class-validator';
import { Plan } from './plan';

/** It has the entity's name, which a bundle cannot give to both. */
export class Member {
  @IsEmail({}, { message: '$target.$property is no address' }) email: string;
  @IsEnum(Plan) plan: Plan;
}
