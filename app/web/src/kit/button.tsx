import type { ComponentChildren } from "preact";
import { useRef, useState } from "preact/hooks";
import { isConnected, mayOperate, session } from "../station/calls";
import { Icon, type IconName } from "./icon";
import { complain, dismiss } from "./notices";
import { useStore } from "./store";

interface Props {
  // While its promise is open, further taps do nothing. A refusal is shown.
  onPress: () => unknown;
  icon?: IconName;
  // For a button without words.
  label?: string;
  look?: string;
  disabled?: boolean;
  isChosen?: boolean;
  children?: ComponentChildren;
}

export function Button({ onPress, icon, label, look = "", disabled, isChosen, children }: Props) {
  const isPressed = useRef(false);
  const [isBusy, setBusy] = useState(false);
  const press = async (): Promise<void> => {
    if (isPressed.current) return;
    try {
      const outcome = onPress();
      if (!(outcome instanceof Promise)) return;
      setBusy((isPressed.current = true));
      await outcome;
    } catch (error) {
      complain(error);
    } finally {
      setBusy((isPressed.current = false));
    }
  };
  return (
    <button
      type="button"
      class={look}
      aria-label={label}
      aria-pressed={isChosen}
      aria-busy={isBusy}
      disabled={disabled}
      onClick={() => void press()}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

// A button that changes something, and so needs the role for it and a connection.
export function Action(props: Props) {
  const isAllowed = mayOperate(useStore(session));
  const isReachable = useStore(isConnected);
  const press = (): unknown => {
    dismiss();
    return props.onPress();
  };
  return <Button {...props} onPress={press} disabled={props.disabled === true || !isAllowed || !isReachable} />;
}

interface ChoiceProps<Value> {
  value: Value;
  choices: [Value, string][];
  onChange: (value: Value) => void;
}

export function Choice<Value>({ value, choices, onChange }: ChoiceProps<Value>) {
  return (
    <div class="choice">
      {choices.map(([each, words]) => (
        <Button key={String(each)} isChosen={each === value} onPress={() => onChange(each)}>
          {words}
        </Button>
      ))}
    </div>
  );
}
