/** Shares one piece of work, or its failure, among all who ask for it by the same key. */
export class Once<T> {
  private readonly results = new Map<string, T>();

  get(key: string, start: () => T): T {
    if (!this.results.has(key)) this.results.set(key, start());
    return this.results.get(key) as T;
  }
}
