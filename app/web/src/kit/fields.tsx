import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isGerman, number, t } from "../words/words";
import { Button } from "./button";
import { Dialog, openDialog, useClose } from "./dialog";
import { readNumber } from "./typed";

interface KeysProps {
  title: string;
  rows: string[];
  start: string;
  hint?: string;
  isSecret?: boolean;
  isValid?: (text: string) => boolean;
  onDone: (text: string) => void;
}

// Keys on the screen. A real keyboard works as well.
function Keys({ title, rows, start, hint, isSecret, isValid = () => true, onDone }: KeysProps) {
  const close = useClose();
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState("");
  const [isSmall, setSmall] = useState(isSecret === true);
  const hasLetters = rows.some((row) => row.includes("A"));
  useLayoutEffect(() => {
    if (hasLetters) setText(start);
    input.current?.focus();
  }, []);
  const finish = (): void => {
    if (!isValid(text)) return;
    onDone(text);
    close();
  };
  const add = (key: string): void => setText((before) => before + key);
  return (
    <Dialog title={title} size={hasLetters ? "wide" : "narrow"}>
      <input
        ref={input}
        class="entry"
        type={isSecret ? "password" : "text"}
        inputMode="none"
        aria-label={title}
        value={text}
        placeholder={hasLetters ? "" : start}
        aria-invalid={text !== "" && !isValid(text)}
        onInput={(event) => setText(event.currentTarget.value)}
        onKeyDown={(event) => event.key === "Enter" && finish()}
      />
      {hint && <p class="muted">{hint}</p>}
      <div class={hasLetters ? "keys letters" : "keys"}>
        {rows.map((row) => (
          <div key={row}>
            {Array.from(isSmall ? row.toLowerCase() : row, (key) => (
              <Button key={key} onPress={() => add(key)}>
                {key}
              </Button>
            ))}
          </div>
        ))}
        <div>
          {hasLetters && (
            <Button isChosen={isSmall} onPress={() => setSmall(!isSmall)}>
              abc
            </Button>
          )}
          {hasLetters && <Button onPress={() => add(" ")}>{t("Space")}</Button>}
          <Button icon="erase" label={t("Erase")} onPress={() => setText((before) => before.slice(0, -1))} />
          <Button look="primary" disabled={!isValid(text)} onPress={finish}>
            {t("OK")}
          </Button>
        </div>
      </div>
    </Dialog>
  );
}

export interface NumberQuestion {
  label: string;
  value?: number;
  unit?: string;
  least?: number;
  most: number;
  decimals?: number;
  // Where it is given, the field may be left empty.
  onClear?: () => void;
  onChange: (value: number) => void;
}

export function askNumber({
  label,
  value,
  unit = "",
  least = 0,
  most,
  decimals = 0,
  onClear,
  onChange,
}: NumberQuestion): void {
  const read = (text: string): number | undefined => readNumber(text, least, most, decimals);
  const mark = isGerman() ? "," : ".";
  openDialog(
    <Keys
      title={label}
      rows={["789", "456", "123", `${least < 0 ? "-" : ""}0${decimals > 0 ? mark : ""}`]}
      start={value === undefined ? "" : number(value, decimals)}
      hint={t("From {0} to {1} {2}", number(least, decimals), number(most, decimals), unit)}
      isValid={(text) => read(text) !== undefined || (text === "" && onClear !== undefined)}
      onDone={(text) => {
        const typed = read(text);
        if (typed === undefined) onClear?.();
        else onChange(typed);
      }}
    />,
  );
}

export function NumberField(question: NumberQuestion) {
  const { label, value, unit, decimals } = question;
  return (
    <Button look="field" onPress={() => askNumber(question)}>
      <span>{label}</span>
      <b>
        {value === undefined ? "–" : number(value, decimals)} <small>{unit}</small>
      </b>
    </Button>
  );
}

interface TextProps {
  label: string;
  value: string;
  isSecret?: boolean;
  onChange: (text: string) => void;
}

const LETTERS = ['!"#$%&*()?+', "1234567890-", "QWERTYUIOPÜ", "ASDFGHJKLÖÄ", "ZXCVBNM./_@"];

export function TextField({ label, value, isSecret, onChange }: TextProps) {
  const showKeys = (): void =>
    openDialog(<Keys title={label} rows={LETTERS} start={value} isSecret={isSecret} onDone={onChange} />);
  return (
    <div class="field text">
      <label>
        <span>{label}</span>
        <input
          type={isSecret ? "password" : "text"}
          value={value}
          spellcheck={false}
          onInput={(event) => onChange(event.currentTarget.value)}
        />
      </label>
      <Button icon="keys" look="quiet" label={t("Keyboard")} onPress={showKeys} />
    </div>
  );
}
