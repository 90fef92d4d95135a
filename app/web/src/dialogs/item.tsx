import { Action, Button } from "../kit/button";
import { confirmFirst, Dialog, openDialog, useClose } from "../kit/dialog";
import { Problem } from "../kit/notices";
import { Findings, markOf, Scroller } from "../kit/parts";
import type { Shape } from "../piece/shape";
import { Viewer } from "../piece/viewer";
import { factsOf } from "../screens/machine";
import { post } from "../station/calls";
import { useData } from "../station/data";
import { go } from "../station/place";
import { ITEM_KINDS } from "../words/codes";
import { byCode, t } from "../words/words";
import { TagsDialog } from "./tags";

// The drawing, with the findings numbered on it. `state` is the item's in its order.
export function ItemDialog({ itemId, state = "open" }: { itemId: number; state?: string }) {
  const close = useClose();
  const { data: shape, error } = useData<Shape>(`/api/items/${itemId}/shape`);
  const settle = (route: string, title: string, text: string) => (
    <Action
      look={route === "cancel" ? "careful" : ""}
      onPress={() => confirmFirst({ title, text, act: () => post(`/api/items/${itemId}/${route}`).then(close) })}
    >
      {title}
    </Action>
  );
  const actions = (
    <>
      <Button icon="search" onPress={() => go("records", itemId)}>
        {t("Trace")}
      </Button>
      {shape?.status !== "error" && ["bar", "mesh", "girder"].includes(shape?.kind ?? "") && (
        <Button icon="tag" onPress={() => openDialog(<TagsDialog path={`/api/items/${itemId}/tags`} />)}>
          {t("Tags")}
        </Button>
      )}
      {(state === "open" || state === "bad") && (
        <>
          {settle("by-hand", t("Made by hand"), t("What has not begun of this item counts as made by hand."))}
          {settle("cancel", t("Cancel item"), t("What has not begun of this item is not made."))}
        </>
      )}
    </>
  );
  return (
    <Dialog title={shape ? `${byCode(ITEM_KINDS, shape.kind)} ${markOf(shape)}` : ""} size="full" actions={actions}>
      <Problem error={error} />
      {shape && (
        <div class="beside">
          <Viewer itemId={itemId} shape={shape} startsAsDrawing>
            <p>{factsOf(shape)}</p>
            <small>
              {shape.source}:{shape.line} · {t("Tap the drawing to enlarge it")}
            </small>
          </Viewer>
          {shape.findings.length > 0 && (
            <aside class="column broad">
              <Scroller>
                <Findings findings={shape.findings.slice(0, 100)} />
              </Scroller>
            </aside>
          )}
        </div>
      )}
    </Dialog>
  );
}
