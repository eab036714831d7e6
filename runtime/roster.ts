/** Something that knows its place in a roster, which is -1 while it is in none. */
export interface Placed {
  place: number;
}

/** A set, in no order, for objects that come and go at once. A `Set` would hash each, and shrink and grow its table. */
export class Roster<Member extends Placed> {
  readonly #members: (Member | undefined)[] = [];
  #size = 0;

  add(member: Member): void {
    this.#members[(member.place = this.#size++)] = member;
  }

  /** Whether it was a member. */
  delete(member: Member): boolean {
    if (member.place < 0) return false;
    const last = this.#members[--this.#size]!;
    this.#members[(last.place = member.place)] = last;
    // Not `pop`, which gives an empty list's room back.
    this.#members[this.#size] = undefined;
    member.place = -1;
    return true;
  }

  toList(): Member[] {
    return this.#members.slice(0, this.#size) as Member[];
  }
}
