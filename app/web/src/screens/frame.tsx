import { Button } from "../kit/button";
import { confirmFirst, dialogs } from "../kit/dialog";
import { Icon, type IconName } from "../kit/icon";
import { Chip } from "../kit/parts";
import { useStore } from "../kit/store";
import { post, readSession, session } from "../station/calls";
import { useData } from "../station/data";
import { go } from "../station/place";
import type { Machine } from "../station/types";
import { MACHINE_STATES } from "../words/codes";
import { isGerman, joined, language, t, type Phrase } from "../words/words";
import { Hold } from "./hold";

const SCREENS: [string, IconName, Phrase][] = [
  ["machine", "bar", "Machine"],
  ["queue", "queue", "Queue"],
  ["orders", "order", "Orders"],
  ["bar", "pencil", "New bar"],
  ["stock", "stock", "Stock"],
  ["records", "search", "Records"],
];

export function Rail({ screen, isCovered }: { screen: string; isCovered: boolean }) {
  return (
    <nav inert={isCovered}>
      {SCREENS.map(([name, icon, words]) => (
        <a key={name} href={`#${name}`} aria-current={name === screen ? "page" : undefined} draggable={false}>
          <Icon name={icon} />
          {t(words)}
        </a>
      ))}
    </nav>
  );
}

// An open dialog would keep some of its words.
export function LanguageButton() {
  return (
    <Button disabled={useStore(dialogs).length > 0} onPress={() => language.set(isGerman() ? "en" : "de")}>
      {isGerman() ? "English" : "Deutsch"}
    </Button>
  );
}

function logOut(): void {
  confirmFirst({
    title: t("Log out"),
    text: t("The machines go on running. Nobody can hold them from this page without a login."),
    act: () => post("/api/logout").then(readSession),
  });
}

export function Head({
  machines,
  machine,
  showsAlarm,
}: {
  machines: Machine[];
  machine?: Machine;
  showsAlarm: boolean;
}) {
  const now = useStore(session);
  const returns = useData<{ problem?: string | null }>("/api/returns", ["pieces", "orders"], 5000).data;
  const alarms = machines.filter((each) => each.alarm && (!showsAlarm || each !== machine)).length;
  const isSimulated = machine ? machine.simulated : now?.simulated;
  const speed = Number(now?.speed);
  return (
    <header class="head">
      <span class="brand">
        steel<b>post</b>
      </span>
      <Button icon="plant" look="own" onPress={() => go("plant")}>
        <span>{machine?.name ?? t("All machines")}</span>
        {machine && <Chip labels={MACHINE_STATES} code={machine.state} />}
      </Button>
      {alarms > 0 && (
        <Button icon="warning" look="danger" label={t("Alarms: {0}", alarms)} onPress={() => go("plant")}>
          {alarms}
        </Button>
      )}
      {returns?.problem && (
        <Button icon="warning" look="danger" onPress={() => go("records")}>
          MES
        </Button>
      )}
      <span class="gap" />
      {isSimulated && (
        <span class="simulated">
          {joined(t("Simulation"), speed !== 1 && (speed > 0 ? `×${speed}` : "max"), now?.auto && "auto")}
        </span>
      )}
      <LanguageButton />
      {now?.needs_login && (
        <Button icon="user" look="user" onPress={logOut}>
          <span>{now.user}</span>
        </Button>
      )}
      {machine && machine.kind !== "workbench" && <Hold machine={machine} />}
    </header>
  );
}
