import { useState } from "preact/hooks";
import { Button } from "../kit/button";
import { TextField } from "../kit/fields";
import { Problem } from "../kit/notices";
import { post, readSession } from "../station/calls";
import { t } from "../words/words";
import { LanguageButton } from "./frame";

export function Login() {
  const [name, setName] = useState("");
  const [password, setPassword] = useState("");
  const [error, setError] = useState<unknown>();
  const logIn = (): Promise<void> =>
    post("/api/login", { name: name.trim(), password }).then(readSession, (refusal: unknown) => {
      setError(refusal);
      setPassword("");
    });
  return (
    <div class="login">
      <div
        class="card"
        onKeyDown={({ key, target }) => key === "Enter" && target instanceof HTMLInputElement && void logIn()}
      >
        <h1 class="brand">
          steel<b>post</b>
        </h1>
        <TextField label={t("Name")} value={name} onChange={setName} />
        <TextField label={t("Password")} value={password} onChange={setPassword} isSecret />
        <Problem error={error} />
        <div class="buttons">
          <LanguageButton />
          <Button look="primary" disabled={!name || !password} onPress={logIn}>
            {t("Log in")}
          </Button>
        </div>
      </div>
    </div>
  );
}
