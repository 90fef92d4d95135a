import { useLayoutEffect, useState } from "preact/hooks";

// A value that several parts of the page show.
export class Store<Value> {
  private readonly listeners = new Set<(value: Value) => void>();

  constructor(public value: Value) {}

  set(value: Value): void {
    if (value === this.value) return;
    this.value = value;
    for (const listener of [...this.listeners]) listener(value);
  }

  // Returns what ends it.
  listen(listener: (value: Value) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }
}

export function useStore<Value>(store: Store<Value>): Value {
  const [, show] = useState({});
  useLayoutEffect(() => store.listen(() => show({})), [store]);
  return store.value;
}

// It outlasts a reload, where the browser allows that.
export function rememberedStore(name: string, otherwise: string): Store<string> {
  const store = new Store(otherwise);
  try {
    store.set(localStorage.getItem(name) ?? otherwise);
    store.listen((value) => localStorage.setItem(name, value));
  } catch {
    // It then lasts for as long as the page.
  }
  return store;
}
