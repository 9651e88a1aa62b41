// VS Code tells an extension what the others answer only through a command that asks every provider, ours included.

interface Question<Answer> {
  readonly answer: Promise<Answer | undefined>;
  hasReachedUs: boolean;
}

/** The questions of one kind that we have put to all providers, by their place in a document. */
export class OtherProviders<Answer> {
  private readonly open = new Map<string, Question<Answer>>();

  /** Past `patienceMs`, a stuck server no longer keeps our answer back. */
  constructor(private readonly patienceMs: number) {}

  /** Whether a request is our own question coming back, which we must leave unanswered. True once a question. */
  isOwnQuestion(place: string): boolean {
    const question = this.open.get(place);
    if (!question || question.hasReachedUs) return false;
    question.hasReachedUs = true;
    return true;
  }

  /**
   * Nothing if the others fail or take too long. Requests at one place share a question, so that another extension
   * which also asks all providers cannot start an endless exchange.
   */
  async ask(place: string, askAll: () => PromiseLike<Answer>): Promise<Answer | undefined> {
    let question = this.open.get(place);
    if (!question) {
      const answer = Promise.resolve()
        .then(askAll)
        .catch(() => undefined)
        .finally(() => this.open.delete(place));
      this.open.set(place, (question = { answer, hasReachedUs: false }));
    }
    let timer: ReturnType<typeof setTimeout> | undefined;
    const tooLate = new Promise<undefined>(
      (resolve) => (timer = setTimeout(() => resolve(undefined), this.patienceMs)),
    );
    return Promise.race([question.answer, tooLate]).finally(() => clearTimeout(timer));
  }
}
