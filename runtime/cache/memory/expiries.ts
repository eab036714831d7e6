/** Something that expires, and knows its place among the others. */
export interface Expiring {
  readonly expiresAt: number;
  place: number;
}

/** A binary heap that gives what expires first, and can drop any member. Adding the latest to expire takes one step. */
export class Expiries<Member extends Expiring> {
  readonly #heap: Member[] = [];

  get first(): Member | undefined {
    return this.#heap.length === 0 ? undefined : this.#heap[0];
  }

  add(member: Member): void {
    this.#settle(member, this.#heap.length);
  }

  delete(member: Member): void {
    const last = this.#heap.pop()!;
    if (last !== member) this.#settle(last, member.place);
  }

  /** Puts a member in the gap at `place`, or as far above or below it as the order asks. */
  #settle(member: Member, place: number): void {
    const heap = this.#heap;
    while (place > 0 && heap[(place - 1) >> 1]!.expiresAt > member.expiresAt) {
      place = this.#move(heap[(place - 1) >> 1]!, place);
    }
    for (let child; (child = 2 * place + 1) < heap.length;) {
      if (child + 1 < heap.length && heap[child + 1]!.expiresAt < heap[child]!.expiresAt) child++;
      if (heap[child]!.expiresAt >= member.expiresAt) break;
      place = this.#move(heap[child]!, place);
    }
    this.#move(member, place);
  }

  /** Gives the place that the member has left. */
  #move(member: Member, to: number): number {
    const from = member.place;
    this.#heap[(member.place = to)] = member;
    return from;
  }
}
