import type { Shape } from "./shape";

// How much of an operation is done, from 0 to 1.
export type Shares = (operation: number) => number;

// A piece's progress is one number: how many operations are done, in the order of making.
export class Making {
  readonly ranks: number[];

  constructor(private readonly shape: Pick<Shape, "stages" | "operations">) {
    this.ranks = shape.operations.map(({ step }, index) => (step === undefined ? index : step - 1));
  }

  // The operations of one machine.
  span(stage: number): { first: number; count: number } {
    const all = this.ranks.length;
    const first = this.shape.stages[stage]?.first_operation ?? all;
    return { first, count: (this.shape.stages[stage + 1]?.first_operation ?? all) - first };
  }

  // `operation` counts on that machine alone, and is missing during set-up.
  progressAt(stage: number, operation: number | undefined, share: number): number {
    const { first } = this.span(stage);
    const rank = operation === undefined ? undefined : this.ranks[first + operation];
    return rank === undefined ? first : rank + Math.min(share, 0.999);
  }

  sharesAt(progress: number): Shares {
    return (operation) => Math.min(1, Math.max(0, progress - (this.ranks[operation] ?? -1)));
  }
}
