import { render } from "preact";
import { useEffect } from "preact/hooks";
import { listenForFiles, listenForScans } from "./dialogs/intake";
import { ignoreBounces } from "./kit/bounce";
import { Dialogs, dialogs } from "./kit/dialog";
import { Icon } from "./kit/icon";
import { Notices } from "./kit/notices";
import { Store, useStore } from "./kit/store";
import { Head, Rail } from "./screens/frame";
import { Login } from "./screens/login";
import { MachineScreen } from "./screens/machine";
import { OrdersScreen } from "./screens/orders";
import { PlantScreen } from "./screens/plant";
import { QueueScreen } from "./screens/queue";
import { RecordsScreen } from "./screens/records";
import { ShapesScreen } from "./screens/shapes";
import { StockScreen } from "./screens/stock";
import { isConnected, isLoggedIn, keepInTouch, PATIENCE_MS, session } from "./station/calls";
import { useData } from "./station/data";
import { ownMachine, place } from "./station/place";
import type { Machine } from "./station/types";
import "./style/base.css";
import "./style/kit.css";
import "./style/screens.css";
import { language, t } from "./words/words";

function Screen({ name, machines, machine }: { name: string; machines: Machine[]; machine?: Machine }) {
  const { subject } = useStore(place);
  if (name === "orders") return <OrdersScreen orderId={Number(subject) || undefined} />;
  if (name === "bar") return <ShapesScreen />;
  if (name === "stock") return <StockScreen />;
  if (name === "records") return <RecordsScreen machine={machine} subject={subject} />;
  if (machine && name === "queue") return <QueueScreen key={machine.name} machine={machine} machines={machines} />;
  if (machine && name === "machine") return <MachineScreen key={machine.name} machine={machine} machines={machines} />;
  return <PlantScreen machines={machines} />;
}

// A machine that had finished, and has been given more work since, is ready and not finished.
const asShown = (machine: Machine): Machine =>
  machine.state === "Complete" && machine.queue.pieces > 0 ? { ...machine, state: "Idle" } : machine;

// The station answers, but does not say how its machines stand.
const isBehind = new Store(false);

function Station() {
  const { data, error } = useData<Machine[]>("/api/machines", ["machines", "queue", "plant"], 120, PATIENCE_MS);
  const machines = data?.map(asShown);
  useEffect(() => {
    isBehind.set(error !== undefined);
    return () => isBehind.set(false);
  }, [error === undefined]);
  const own = useStore(ownMachine);
  const machine = machines?.length === 1 ? machines[0] : machines?.find(({ name }) => name === own);
  const screen = useStore(place).screen || (machine ? "machine" : "plant");
  const isCovered = useStore(dialogs).length > 0;
  useEffect(listenForScans, []);
  useEffect(() => place.listen(() => dialogs.set([])), []);
  useEffect(() => () => dialogs.set([]), []);
  return (
    <>
      <Head machines={machines ?? []} machine={machine} showsAlarm={screen === "machine" && !isCovered} />
      <Rail screen={screen} isCovered={isCovered} />
      <main inert={isCovered}>{machines && <Screen name={screen} machines={machines} machine={machine} />}</main>
    </>
  );
}

function Page() {
  const now = useStore(session);
  const isLost = [!useStore(isConnected), useStore(isBehind)].includes(true);
  document.documentElement.lang = useStore(language);
  return (
    <div class={isLost ? "page lost" : "page"}>
      {now && (isLoggedIn(now) ? <Station /> : <Login />)}
      <Dialogs />
      <Notices />
      {isLost && (
        <div class="no-connection" role="alert">
          <Icon name="warning" />
          <p>
            <b>{t("No connection to the station")}</b>
            {t("What you see is out of date, and machines may still be running. The page keeps trying.")}
          </p>
        </div>
      )}
    </div>
  );
}

addEventListener("keydown", ({ key }) => key === "Escape" && dialogs.set(dialogs.value.slice(0, -1)));
ignoreBounces();
listenForFiles();
render(<Page />, document.body);
void keepInTouch();
