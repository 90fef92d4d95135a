import { createContext, type ComponentChildren, type VNode } from "preact";
import { useContext } from "preact/hooks";
import { t } from "../words/words";
import { Action, Button } from "./button";
import { Store, useStore } from "./store";

// They lie below the page's head and are not modal to it, so that Hold is always within reach.
export const dialogs = new Store<{ key: number; content: VNode }[]>([]);
const Closer = createContext<() => void>(() => undefined);
let count = 0;

export const openDialog = (content: VNode): void => dialogs.set([...dialogs.value, { key: ++count, content }]);
export const useClose = (): (() => void) => useContext(Closer);

export function Dialogs() {
  return useStore(dialogs).map(({ key, content }, index, all) => (
    <div key={key} class="veil" inert={index < all.length - 1}>
      <Closer.Provider value={() => dialogs.set(dialogs.value.filter((each) => each.key !== key))}>
        {content}
      </Closer.Provider>
    </div>
  ));
}

interface Props {
  title: string;
  size?: "narrow" | "wide" | "full";
  actions?: ComponentChildren;
  children: ComponentChildren;
}

export function Dialog({ title, size = "narrow", actions, children }: Props) {
  const close = useClose();
  return (
    <section class={`dialog ${size}`} role="dialog" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <Button icon="close" look="quiet" label={t("Close")} onPress={close} />
      </header>
      <div class="content">{children}</div>
      {actions && <footer>{actions}</footer>}
    </section>
  );
}

interface Question {
  title: string;
  text: string;
  act: () => Promise<unknown>;
}

function Confirmation({ title, text, act }: Question) {
  const close = useClose();
  const actions = (
    <>
      <Button onPress={close}>{t("Back")}</Button>
      <Action look="danger" onPress={() => act().then(close)}>
        {title}
      </Action>
    </>
  );
  return (
    <Dialog title={title} actions={actions}>
      <p>{text}</p>
    </Dialog>
  );
}

// Before what cannot be undone.
export const confirmFirst = (question: Question): void => openDialog(<Confirmation {...question} />);
