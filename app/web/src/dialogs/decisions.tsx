import { useState } from "preact/hooks";
import { Action } from "../kit/button";
import { Dialog, useClose } from "../kit/dialog";
import { NumberField } from "../kit/fields";
import { Problem } from "../kit/notices";
import { markOf, Pager, Scroller, usePages } from "../kit/parts";
import { post } from "../station/calls";
import { useData } from "../station/data";
import type { Marked, Order } from "../station/types";
import { byCode, joined, number, t, type Phrase } from "../words/words";

const PAGE = 50;

interface Difference {
  order: string;
  name: string;
  why: string;
  lines: (Marked & { count_before: number; count: number; begun: number; to_make: number; surplus: number })[];
}

const REASONS: Record<string, Phrase> = {
  started: "The earlier version is already being made.",
  doubtful_name: "Its name may not be unique, so this could be other work.",
  no_common_position: "It shares no item with the earlier one, so it could be more work.",
  faulty_file: "The new file has errors, so something may be missing from it.",
  earlier_file: "Only the name of a file ties it to the earlier one, so it could be other work.",
  restored: "The counts of the earlier version have to be confirmed.",
};

export function RevisionDialog({ order }: { order: Order }) {
  const close = useClose();
  const { data, error } = useData<Difference[]>(`/api/orders/${order.id}/difference`, ["orders"], 1000);
  const decide = (decision: string, look: string, words: string) => (
    <Action
      look={look}
      disabled={!data}
      onPress={() => post(`/api/orders/${order.id}/revision`, { decision }).then(close)}
    >
      {words}
    </Action>
  );
  const actions = (
    <>
      {decide("decline", "careful", t("Keep the old one"))}
      {decide("add", "", t("Make both"))}
      {decide("replace", "primary", t("Make the difference"))}
    </>
  );
  const heads = [t("Before"), t("Now"), t("Begun"), t("To make"), t("Surplus")];
  return (
    <Dialog title={`${t("Revision")}: ${order.name}`} size="full" actions={actions}>
      <Problem error={error} />
      <Scroller>
        {data?.map(({ order: orderNo, name, why, lines }, place) => (
          <div class="card" key={place}>
            <h3>{joined(orderNo, name)}</h3>
            <p class="muted">{byCode(REASONS, why)}</p>
            <table>
              <tr>
                <th>{t("Mark")}</th>
                {heads.map((head) => (
                  <th key={head}>{head}</th>
                ))}
              </tr>
              {lines.map((line, index) => (
                <tr key={index} class={line.count === line.count_before ? "" : "changed"}>
                  <td>{markOf(line)}</td>
                  {[line.count_before, line.count, line.begun, line.to_make, line.surplus].map((count, column) => (
                    <td key={column}>{number(count)}</td>
                  ))}
                </tr>
              ))}
            </table>
          </div>
        ))}
      </Scroller>
    </Dialog>
  );
}

export function ConfirmCountsDialog({ order }: { order: Order }) {
  const close = useClose();
  const pages = usePages(order.id);
  const [made, setMade] = useState<Record<number, number>>({});
  const items = order.items.filter(({ state }) => state === "open");
  const first = pages.cursor ?? 0;
  const action = (
    <Action look="primary" onPress={() => post(`/api/orders/${order.id}/confirm`, { made }).then(close)}>
      {t("Confirm counts")}
    </Action>
  );
  return (
    <Dialog title={order.name} size="wide" actions={action}>
      <p>
        {t(
          "The backup does not know what was made after it. Enter how many good pieces exist, so that none is made twice.",
        )}
      </p>
      <Scroller>
        {items.slice(first, first + PAGE).map((item) => (
          <div class="row" key={item.item_id}>
            <span class="names">
              <b>{markOf(item)}</b>
              <small>
                {joined(item.element, t("In the backup: {0} of {1}", item.made, item.count - item.carried))}
              </small>
            </span>
            <NumberField
              label={t("Good pieces")}
              least={item.made}
              most={item.count - item.carried}
              value={made[item.item_id] ?? item.made}
              onChange={(count) => setMade({ ...made, [item.item_id]: count })}
            />
          </div>
        ))}
        <Pager pages={pages} next={first + PAGE < items.length ? first + PAGE : undefined} />
      </Scroller>
    </Dialog>
  );
}
