import { ConfirmCountsDialog, RevisionDialog } from "../dialogs/decisions";
import { makeAgain } from "../dialogs/intake";
import { ItemDialog } from "../dialogs/item";
import { TagsDialog } from "../dialogs/tags";
import { Action, Button } from "../kit/button";
import { confirmFirst, openDialog } from "../kit/dialog";
import { Problem } from "../kit/notices";
import { Chip, Findings, markOf, Meter, Pager, Scroller, Sketch, usePages } from "../kit/parts";
import { post } from "../station/calls";
import { useData } from "../station/data";
import type { Item, Order } from "../station/types";
import { HOLDS, ITEM_KINDS, ITEM_STATES, ORDER_STATES, SEVERITIES } from "../words/codes";
import { byCode, clock, joined, t, type Phrase } from "../words/words";

const PAGE = 30;

const ADVICE: Record<string, Phrase> = {
  restored: "The station was restored from a backup. Count what has been made, and confirm it.",
  revision: "This changes an order that is already here. It waits for your decision.",
  incomplete:
    "Some of it cannot be made. Load a mended file, or open each such item and cancel it or mark it as made by hand.",
  not_enabled: "The MES has not enabled this order for production.",
};

function Row({ item }: { item: Item }) {
  const made = item.made + item.carried;
  return (
    <Button look="row" onPress={() => openDialog(<ItemDialog itemId={item.item_id} state={item.state} />)}>
      <Sketch itemId={item.item_id} kind={item.kind} />
      <span class="names">
        <b>{markOf(item)}</b>
        <small>{joined(byCode(ITEM_KINDS, item.kind), item.element, item.machine)}</small>
      </span>
      <span class="progress">
        {t("{0} of {1}", made, item.count)}
        <Meter done={made} all={item.count} />
      </span>
      <span class="times">
        {item.hold && item.state === "open" ? (
          <Chip labels={HOLDS} code={item.hold} />
        ) : (
          <Chip labels={ITEM_STATES} code={item.state} />
        )}
        {item.status === "warning" && <Chip labels={SEVERITIES} code="warning" />}
      </span>
    </Button>
  );
}

function Actions({ order }: { order: Order }) {
  const path = `/api/orders/${order.id}`;
  const isClosed = ["done", "cancelled", "replaced"].includes(order.state);
  const hasTags = order.items.some(({ kind, wanted }) => wanted > 0 && ["bar", "mesh", "girder"].includes(kind));
  const cancel = (): void =>
    confirmFirst({
      title: t("Cancel order"),
      text: t("What has not begun of {0} is withdrawn.", order.name),
      act: () => post(`${path}/cancel`),
    });
  const dismissFaults = (): void =>
    confirmFirst({
      title: t("Accept errors"),
      text: t("What could not be read of its files is not made, and the order counts as whole without it."),
      act: () => post(`${path}/dismiss-faults`),
    });
  return (
    <div class="buttons">
      {order.state === "restored" ? (
        <Action look="primary" onPress={() => openDialog(<ConfirmCountsDialog order={order} />)}>
          {t("Confirm counts")}
        </Action>
      ) : order.state === "revision" ? (
        <Action look="primary" onPress={() => openDialog(<RevisionDialog order={order} />)}>
          {t("Compare and decide")}
        </Action>
      ) : (
        order.can_release && (
          <Action icon="check" look="primary" onPress={() => post(`${path}/release`)}>
            {t("Release")}
          </Action>
        )
      )}
      {order.faults > 0 && !isClosed && <Action onPress={dismissFaults}>{t("Accept errors")}</Action>}
      {hasTags && (
        <Button icon="tag" onPress={() => openDialog(<TagsDialog path={`${path}/tags`} />)}>
          {t("Tags")}
        </Button>
      )}
      <Action onPress={() => makeAgain(order)}>{t("Make again")}</Action>
      {!isClosed && (
        <Action look="careful" onPress={cancel}>
          {t("Cancel order")}
        </Action>
      )}
    </div>
  );
}

export function OrderPanel({ orderId }: { orderId: number }) {
  const { data: order, error } = useData<Order>(`/api/orders/${orderId}`, ["orders"], 700);
  const pages = usePages(orderId);
  if (!order)
    return (
      <section class="column">
        <Problem error={error} />
      </section>
    );
  const first = pages.cursor ?? 0;
  const items = [...order.items].sort((a, b) => Number(b.state === "bad") - Number(a.state === "bad"));
  const advice = ADVICE[order.state];
  return (
    <section class="column">
      <header class="line">
        <h1>
          {order.name}{" "}
          <small>{joined(clock(order.received_ms), t("{0} of {1}", order.made, order.made + order.pieces_left))}</small>
        </h1>
        <Chip labels={ORDER_STATES} code={order.state} />
      </header>
      {advice && <p class="note warn">{t(advice)}</p>}
      <Scroller>
        {first === 0 && (
          <Findings findings={order.findings.filter(({ item_id }) => item_id === undefined).slice(0, PAGE)} />
        )}
        {items.slice(first, first + PAGE).map((item) => (
          <Row key={item.item_id} item={item} />
        ))}
        <Pager pages={pages} next={first + PAGE < items.length ? first + PAGE : undefined} />
      </Scroller>
      <Actions order={order} />
    </section>
  );
}
