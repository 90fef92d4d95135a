import { useState } from "preact/hooks";
import { LoadButton } from "../dialogs/intake";
import { Button, Choice } from "../kit/button";
import { Problem } from "../kit/notices";
import { Chip, Empty, Meter, Pager, Scroller, usePages } from "../kit/parts";
import { useData } from "../station/data";
import { go } from "../station/place";
import type { OrderSummary } from "../station/types";
import { DELIVERIES, ORDER_STATES } from "../words/codes";
import { clock, t } from "../words/words";
import { OrderPanel } from "./order";

const PAGE = 30;

interface Delivery {
  id: number;
  at_ms: number;
  name: string;
  outcome: string;
  order_id?: number;
  reason?: string;
}

const before = (cursor?: number): string => (cursor === undefined ? "" : `&before=${cursor}`);

function Orders({ onlyOpen, orderId }: { onlyOpen: boolean; orderId?: number }) {
  const pages = usePages(onlyOpen);
  const path = `/api/orders?items=false&limit=${PAGE}${onlyOpen ? "&open=true" : ""}${before(pages.cursor)}`;
  const { data: orders, error } = useData<OrderSummary[]>(path, ["orders"]);
  return (
    <Scroller>
      <Problem error={error} />
      {[...(orders ?? [])].reverse().map((order) => (
        <Button key={order.id} look="row stack" isChosen={order.id === orderId} onPress={() => go("orders", order.id)}>
          <b>{order.name}</b>
          <span class="line">
            <Chip labels={ORDER_STATES} code={order.state} />
            <small>{t("{0} of {1}", order.made, order.made + order.pieces_left)}</small>
          </span>
          <Meter done={order.made} all={order.made + order.pieces_left} />
        </Button>
      ))}
      {orders?.length === 0 && <Empty>{t("No orders")}</Empty>}
      <Pager pages={pages} next={orders?.length === PAGE ? orders[0]?.id : undefined} />
    </Scroller>
  );
}

// All that has come in, also what made no order.
function Deliveries() {
  const pages = usePages(0);
  const { data: deliveries, error } = useData<Delivery[]>(`/api/deliveries?limit=${PAGE}${before(pages.cursor)}`, [
    "orders",
  ]);
  const waiting = useData<{ name: string; why: string }[]>("/api/inbox", ["orders"]).data;
  return (
    <Scroller>
      <Problem error={error} />
      {waiting?.map(({ name, why }) => (
        <div key={name} class="row stack">
          <b>{name}</b>
          <span class="line">
            <Chip labels={DELIVERIES} code={why} />
          </span>
        </div>
      ))}
      {deliveries?.map(({ id, name, outcome, at_ms, order_id, reason }) => (
        <Button key={id} look="row stack" onPress={() => order_id !== undefined && go("orders", order_id)}>
          <b>{name}</b>
          <span class="line">
            <Chip labels={DELIVERIES} code={outcome} />
            <small>{clock(at_ms)}</small>
          </span>
          {reason && <small class="wraps">{reason}</small>}
        </Button>
      ))}
      {deliveries?.length === 0 && <Empty>{t("Nothing has come in")}</Empty>}
      <Pager pages={pages} next={deliveries?.length === PAGE ? deliveries.at(-1)?.id : undefined} />
    </Scroller>
  );
}

export function OrdersScreen({ orderId }: { orderId?: number }) {
  const [list, setList] = useState("open");
  return (
    <>
      <aside class="column">
        <LoadButton look="primary" />
        <Choice
          value={list}
          onChange={setList}
          choices={[
            ["open", t("Open")],
            ["all", t("All")],
            ["in", t("Inbox")],
          ]}
        />
        {list === "in" ? <Deliveries /> : <Orders onlyOpen={list === "open"} orderId={orderId} />}
      </aside>
      {orderId === undefined ? (
        <section class="column drop">
          <Empty>{t("Choose an order, drop a file here, or scan a tag.")}</Empty>
        </section>
      ) : (
        <OrderPanel key={orderId} orderId={orderId} />
      )}
    </>
  );
}
