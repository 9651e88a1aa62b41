/**
 * Sets that only grow, and the work of telling their listeners. Work is counted in steps that do not depend on what
 * is cached, so a question that runs out of budget always stops at the same place.
 */

type Task = () => void;

class Queue {
  private tasks: Task[] = [];
  private next = 0;

  push(task: Task): void {
    this.tasks.push(task);
  }

  take(): Task | undefined {
    const task = this.tasks[this.next];
    if (task) this.next++;
    else if (this.next > 0) [this.tasks, this.next] = [[], 0];
    return task;
  }
}

export class Worklist {
  /** Whether some work was left undone, for lack of budget or at a limit. No answer is complete then. */
  isCutShort = false;
  private steps = 0;
  private isStopped = false;
  private readonly near = new Queue();
  private readonly far = new Queue();
  private readonly last: Task[] = [];

  constructor(private readonly skipsFarWork: boolean) {}

  soon(task: Task): void {
    this.near.push(task);
  }

  /** For a search of other files, which waits for all nearer work. */
  later(task: Task): void {
    if (this.skipsFarWork) this.isCutShort = true;
    else this.far.push(task);
  }

  /** For a conclusion from the absence of something, such as a function that nothing calls. */
  whenIdle(task: Task): void {
    this.last.push(task);
  }

  charge(steps: number): void {
    this.steps += steps;
  }

  /** For an asker that has seen enough. */
  stop(): void {
    this.isStopped = true;
  }

  /** Works for at most `budget` more steps, and says whether nothing is left. What is left waits for the next run. */
  run(budget: number): boolean {
    const end = this.steps + budget;
    this.isStopped = false;
    while (this.steps < end && !this.hasStopped()) {
      const task = this.near.take() ?? this.far.take() ?? this.last.pop();
      if (!task) return !this.isCutShort;
      this.steps++;
      task();
    }
    return false;
  }

  get stepsTaken(): number {
    return this.steps;
  }

  /** A method, because the compiler would keep a narrowing of the field across a task. */
  private hasStopped(): boolean {
    return this.isStopped;
  }
}

export class Cell<Item> {
  readonly items = new Set<Item>();
  private readonly listeners: ((item: Item) => void)[] = [];

  constructor(private readonly work: Worklist) {}

  readonly add = (item: Item): void => {
    if (this.items.has(item)) return;
    this.items.add(item);
    for (const listener of this.listeners) this.work.soon(() => listener(item));
  };

  /** `listener` hears of each item once, whether it is there already or comes later. */
  each(listener: (item: Item) => void): void {
    this.listeners.push(listener);
    for (const item of this.items) this.work.soon(() => listener(item));
  }
}
