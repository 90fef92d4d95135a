import { useEffect, useState } from "preact/hooks";
import { Action, Button } from "../kit/button";
import { Dialog, useClose } from "../kit/dialog";
import { askNumber, NumberField } from "../kit/fields";
import { complain, Problem, tell } from "../kit/notices";
import { markOf, Scroller } from "../kit/parts";
import { machinePath, post } from "../station/calls";
import { useData } from "../station/data";
import type { Machine, Piece, Work } from "../station/types";
import { SCRAP_REASONS } from "../words/codes";
import { byCode, clock, joined, t } from "../words/words";

const REASONS = ["angle", "length", "weld", "material", "damaged"];

// The list stands still while the machine goes on, so that a finger hits the piece that it aims at.
export function ScrapDialog({ name }: { name: string }) {
  const close = useClose();
  const { data, error } = useData<Piece[]>(machinePath(name, "pieces?limit=50"));
  const pieces = (data ?? []).filter(({ scrap }) => scrap === undefined);
  const [picked, pick] = useState<number[]>();
  const [reason, setReason] = useState<string>();
  const chosen = picked ?? pieces.slice(0, 1).map(({ piece_id }) => piece_id);
  const toggle = (id: number): void =>
    pick(chosen.includes(id) ? chosen.filter((each) => each !== id) : [...chosen, id]);
  const scrap = async (): Promise<void> => {
    for (const [index, id] of chosen.entries()) {
      await post(`/api/pieces/${id}/scrap`, { reason });
      pick(chosen.slice(index + 1));
    }
    tell(t("Scrapped, and next to be made again: {0} pcs", chosen.length));
    close();
  };
  const action = (
    <Action look="danger" disabled={!reason || chosen.length === 0} onPress={scrap}>
      {t("Scrap and remake")}
    </Action>
  );
  return (
    <Dialog title={t("Scrap")} size="wide" actions={action}>
      <Problem error={error} />
      <div class="beside">
        <div class="column">
          <NumberField
            label={t("The last")}
            unit={t("pcs")}
            least={1}
            most={pieces.length}
            value={chosen.length}
            onChange={(count) => pick(pieces.slice(0, count).map(({ piece_id }) => piece_id))}
          />
          <Scroller>
            {pieces.map((piece) => (
              <Button
                key={piece.piece_id}
                look="row"
                isChosen={chosen.includes(piece.piece_id)}
                onPress={() => toggle(piece.piece_id)}
              >
                <span class="names">
                  <b>{markOf(piece)}</b>
                  <small>{joined(`#${piece.piece_id}`, piece.element, clock(piece.made_ms))}</small>
                </span>
              </Button>
            ))}
          </Scroller>
        </div>
        <aside class="column">
          <h3>{t("Why?")}</h3>
          {REASONS.map((each) => (
            <Button key={each} isChosen={each === reason} onPress={() => setReason(each)}>
              {byCode(SCRAP_REASONS, each)}
            </Button>
          ))}
        </aside>
      </div>
    </Dialog>
  );
}

export function DoubtsDialog({ name }: { name: string }) {
  const close = useClose();
  const machine = useData<Machine>(`/api/machines/${encodeURIComponent(name)}`, ["machines"]).data;
  const doubts = machine?.doubts ?? [];
  // Each keeps its row once it is judged, so that a tap which bounces does not judge the next.
  const [rows, setRows] = useState(doubts);
  useEffect(() => {
    if (machine && doubts.length === 0) close();
    else if (doubts.some(({ doubt_id }) => !rows.some((row) => row.doubt_id === doubt_id))) setRows(doubts);
  }, [machine]);
  const verdicts = (id?: number) => {
    const isJudged = id !== undefined && !doubts.some((doubt) => doubt.doubt_id === id);
    const button = (verdict: string, look: string, words: string) => (
      <Action
        look={look}
        disabled={isJudged}
        onPress={() => post(machinePath(name, "doubts"), { verdict, doubt_id: id })}
      >
        {words}
      </Action>
    );
    return (
      <>
        {button("good", "go", t("Good"))}
        {button("scrap", "careful", t("Scrap"))}
        {button("unmade", "", t("Not begun"))}
      </>
    );
  };
  return (
    <Dialog
      title={t("Pieces are in doubt")}
      size="wide"
      actions={
        rows.length > 1 && (
          <>
            <b>{t("All the rest:")}</b>
            {verdicts()}
          </>
        )
      }
    >
      <p>{t("These may have been under way when the machine stopped. Only what is not good is made again.")}</p>
      <Scroller>
        {rows.map(({ doubt_id, id, mark, element, material }, index) => (
          <div class="row" key={doubt_id}>
            <span class="names">
              <b>
                {index + 1}. {markOf({ id, mark })}
              </b>
              <small>{joined(material, element)}</small>
            </span>
            {verdicts(doubt_id)}
          </div>
        ))}
      </Scroller>
    </Dialog>
  );
}

// At a workbench, people say what they have made.
export function TickOff({ work }: { work: Work }) {
  const label = t("Pieces made");
  const tick = (count: number): void => void post(`/api/work/${work.work_id}/done`, { count }).catch(complain);
  return (
    <Action
      icon="check"
      look="go"
      onPress={() => askNumber({ label, least: 1, most: work.wanted - work.done, onChange: tick })}
    >
      {t("Tick off")}
    </Action>
  );
}
