import { useEffect, useRef, useState } from "preact/hooks";
import { Button } from "../kit/button";
import { Dialog } from "../kit/dialog";
import { Problem } from "../kit/notices";
import { request } from "../station/calls";
import { t } from "../words/words";

// The sheet's own heading and links are for a folder of files.
const ON_SCREEN = "<style>header{display:none}</style>";

export function TagsDialog({ path }: { path: string }) {
  const frame = useRef<HTMLIFrameElement>(null);
  const [at, setAt] = useState({ after: "", volume: "1" });
  const [sheet, setSheet] = useState<{ html?: string; next?: typeof at; error?: unknown }>({});
  useEffect(() => {
    const load = async (): Promise<void> => {
      const response = await request(`${path}?volume=${at.volume}${at.after && `&after=${at.after}`}`);
      const [volume, after] = [response.headers.get("Next-Volume"), response.headers.get("Next-After")];
      const next = volume ? { ...at, volume } : after ? { after, volume: "1" } : undefined;
      setSheet({ html: await response.text(), next });
    };
    setSheet({});
    load().catch((error: unknown) => setSheet({ error }));
  }, [path, at]);
  const { html, next } = sheet;
  const actions = (
    <>
      {next && <Button onPress={() => setAt(next)}>{t("Further tags")}</Button>}
      <Button icon="tag" look="primary" disabled={!html} onPress={() => frame.current?.contentWindow?.print()}>
        {t("Print")}
      </Button>
    </>
  );
  return (
    <Dialog title={t("Tags")} size="full" actions={actions}>
      <Problem error={sheet.error} />
      {html && (
        <iframe ref={frame} title={t("Tags")} sandbox="allow-same-origin allow-modals" srcdoc={html + ON_SCREEN} />
      )}
    </Dialog>
  );
}
