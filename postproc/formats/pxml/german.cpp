#include "postproc/formats/pxml/german.hpp"

namespace steelpost::postproc::pxml {
namespace {

struct Text {
  std::string_view code;
  const char* german;
};

constexpr auto kTexts = std::to_array<Text>({
    {"AllocCount", "Die Stückzahl passt nicht zur Zahl der Plätze in der Verlegung. PieceCount prüfen."},
    {"AmbiguousNumber",
     "Eine Zahl lässt sich auf zwei Arten lesen. Mit Dezimalpunkt und ohne Tausenderzeichen schreiben."},
    {"Assumed", "Die Datei lässt etwas offen; dafür gilt eine Annahme. Mit dem Plan vergleichen."},
    {"BadBlock", "Die Blöcke der Datei sind nicht richtig geschachtelt oder abgeschlossen. Neu exportieren."},
    {"BadChecksum", "Die Prüfsumme des Datensatzes stimmt nicht. Mit dem Plan vergleichen oder neu exportieren."},
    {"BadContour", "Eine Kontur ist offen, kreuzt sich oder passt nicht zum Teil. Kontur berichtigen."},
    {"BadEncoding", "Der Text ist nicht in der angegebenen Kodierung. Als UTF-8 speichern."},
    {"BadHeader", "Die Kopfdaten sind unvollständig oder widersprechen sich. Neu exportieren."},
    {"BadInclude", "Eine Include-Datei lässt sich nicht einbinden. Pfad und Filter prüfen."},
    {"BadLine", "Eine Zeile passt nicht in ihren Block. Neu exportieren."},
    {"BadNumber", "Ein Wert ist keine gültige Zahl. Wert berichtigen."},
    {"BadPlant", "Die Werksdatei enthält einen Fehler. Eintrag berichtigen."},
    {"BadRecord", "Der Datensatz ist fehlerhaft aufgebaut. Neu exportieren."},
    {"BadStretch",
     "Die Dehnung eines Biegeschritts ist negativ oder größer als der halbe Durchmesser. Wert berichtigen."},
    {"BadValue", "Ein Wert ist unzulässig oder widerspricht einem anderen. Wert berichtigen."},
    {"BadXml", "Das XML ist fehlerhaft; nichts aus der Datei wird gefertigt. Neu exportieren."},
    {"BendAtSpiral",
     "Direkt auf eine Wendel folgt eine Biegung. Ein Segment der Länge 0 einfügen, falls das gewollt ist."},
    {"CannotRead", "Die Datei oder der Ordner ist nicht lesbar. Pfad und Rechte prüfen."},
    {"CannotWrite", "Die Ausgabe lässt sich nicht schreiben. Pfad und Rechte prüfen."},
    {"ChecksumVariant", "Die Prüfsumme folgt einer bekannten abweichenden Regel."},
    {"CodePage", "Die Kodierung wurde geraten. Als UTF-8 speichern, falls Namen falsch aussehen."},
    {"Collision",
     "Das Eisen stößt beim Biegen an die Maschine oder an sich selbst. Schenkel an dieser Biegung ändern."},
    {"CrossesWall", "Eine Öffnung reicht in eine andere Wand und wird nur in der eigenen geschnitten."},
    {"CutOff", "Die Datei ist abgeschnitten. Neu exportieren."},
    {"EmergencyStop", "Der Auftrag wurde durch Not-Halt abgebrochen."},
    {"EmptyFile", "Die Datei ist leer. Neu exportieren."},
    {"FilterCase", "Die Include-Filter passen nur ohne Rücksicht auf Groß- und Kleinschreibung. Auswahl prüfen."},
    {"FlangeFollowsWeb", "Ein Flansch hat keine Kontur und wird nach dem Steg geschnitten."},
    {"FormatNotSupported", "Dieses Format oder diese Version wird nicht gelesen. Anders exportieren."},
    {"HeaderDiffers", "Kopfdaten und Geometrie weichen ab; die Geometrie gilt. Mit dem Plan vergleichen."},
    {"HeldBack", "Ein Include mit diesem Dateinamen ist gescheitert; die Datei wird nicht gefertigt. Include prüfen."},
    {"HoleBreaksEdge", "Eine Öffnung erreicht den Rand und wird zur Kerbe. Lage prüfen."},
    {"HoleInOpening", "Eine Öffnung liegt in einer anderen und wird nicht gefertigt."},
    {"HoleOffPart", "Ein Loch liegt außerhalb des Teils. Lage prüfen."},
    {"HolesOverlap", "Zwei Öffnungen überschneiden sich und werden zu einer."},
    {"Included", "Die Datei wird von einer anderen eingebunden und nicht eigens gefertigt."},
    {"JobFailed", "Das Maschinenprogramm ließ sich nicht erzeugen. Werksdatei prüfen."},
    {"JobRefused", "Das Maschinenprogramm ist beschädigt oder ungültig. Neu erzeugen."},
    {"KerfTooWide", "Ein Schlitz oder Bogen ist zu eng für den Brenner."},
    {"LooseWire", "Ein Draht ist mit keinem anderen verschweißt. Verlängern oder lose bestellen."},
    {"MachineFault", "Der Auftrag wurde durch eine Störung abgebrochen."},
    {"MandrelAssumed", "Die Polygonlängen hängen vom Biegedorn ab. Es ist keiner genannt; der kleinste der Norm gilt."},
    {"MandrelChanged", "Der nächstgrößere Biegedorn wird verwendet. Die Außenmaße bleiben."},
    {"ManualWork", "Handarbeit ist nötig. Das Etikett nennt sie."},
    {"MarkHeight", "Eine Signierung hat keine Höhe und erhält die übliche."},
    {"MarkLeftOut", "Eine Signierung entfällt, weil sie leer oder nicht erreichbar ist."},
    {"MarkMoved", "Eine Signierung wird auf die Oberseite verlegt."},
    {"MarkOffPart", "Zeichen einer Signierung liegen außerhalb des Teils. Lage prüfen."},
    {"MaxBarLen", "Die größte Eisenlänge der Maschine ist überschritten. Eisen teilen."},
    {"MaxBendAngle", "Ein Biegewinkel ist zu groß für die Maschine."},
    {"MaxDiameter", "Der Durchmesser ist zu groß für die Maschine."},
    {"MaxMandrel", "Kein Biegedorn ist groß genug."},
    {"MaxMeshSize", "Die Matte ist zu groß für die Maschine. Matte teilen."},
    {"MaxMitre", "Die Gehrung ist zu groß für die Säge."},
    {"MaxPartLen", "Das Teil ist zu lang für die Maschine oder die Lagerlängen."},
    {"MaxPartSize", "Das Blech passt auf keine Tafel."},
    {"MaxSection", "Das Profil ist zu groß für die Maschine."},
    {"MaxThickness", "Das Material ist zu dick für die Maschine."},
    {"Merged", "Die eingebundenen Dateien sind in das Ergebnis übernommen."},
    {"MinBarLen", "Das Eisen ist zu kurz für die Maschine."},
    {"MinDiameter", "Der Durchmesser ist zu klein für die Maschine."},
    {"MinMandrel", "Der Biegeradius ist zu klein. Größeren Radius angeben."},
    {"MinPartLen", "Das Teil ist zu kurz zum Spannen."},
    {"MinRollRadius", "Der Bogen ist zu eng zum Walzen. Größeren Radius angeben."},
    {"MinSegLen", "Ein Schenkel ist zu kurz für die Maschine. Schenkel verlängern."},
    {"MinWireSpacing", "Zwei Drähte liegen zu dicht beieinander. Einen verschieben oder lose bestellen."},
    {"Misplaced", "Bewehrung oder ein Wert steht an einer Stelle, die PXML nicht vorsieht. Aufbau berichtigen."},
    {"MissingValue", "Eine nötige Angabe fehlt. Angabe ergänzen."},
    {"Misspelt", "Ein unbekanntes Element ähnelt einem wichtigen. Schreibweise berichtigen oder I_ voranstellen."},
    {"MitreDiffers", "Kopfdaten und Konturen ergeben verschiedene Gehrungen; die Konturen gelten."},
    {"NoContour", "Eine Wand hat keine Kontur und behält die Maße der Kopfdaten."},
    {"NoCrossing", "Keine Drähte kreuzen sich. Als lose Eisen bestellen."},
    {"NoDrill", "Für ein Loch fehlt der passende Bohrer."},
    {"NoGrade", "Die Stahlsorte fehlt. Sorte im Auftrag angeben."},
    {"NoMachine", "Das Werk hat keine Maschine dieser Art."},
    {"NoMaterial", "Die Maschine hat diesen Durchmesser in dieser Sorte nicht. Material ergänzen oder Auftrag ändern."},
    {"NoOneDoesIt", "Eine Arbeit ist nötig, die keine Maschine ausführt. In der Werksdatei als Handarbeit eintragen."},
    {"NoOrders", "Die Eingabe enthält keinen Auftrag."},
    {"NoPieceCount", "Die Stückzahl fehlt und gilt als 1. PieceCount ergänzen, falls mehr gemeint sind."},
    {"NoSteel", "Es ist keine Bewehrung enthalten."},
    {"NoTags", "Zu viele Bunde für einen Lauf, daher keine Etiketten. Auftrag teilen oder bundle_kg erhöhen."},
    {"NotConverted", "Das Zielformat kann dies nicht darstellen."},
    {"NotHonoured", "Eine Vorgabe wird nicht berücksichtigt."},
    {"NotPlane", "Das Eisen ist räumlich gebogen; diese Maschine biegt nur in einer Ebene."},
    {"NotReleased", "Die Bewehrung ist nicht zur Fertigung freigegeben."},
    {"NotSimulated", "Das Maschinenprogramm ist zu lang und wurde nicht simuliert."},
    {"NotSupported", "Diese Arbeit wird nicht unterstützt. Auf anderem Weg fertigen."},
    {"OffBar", "Ein Abstandhalter oder eine Markierung liegt außerhalb des Eisens. Position prüfen."},
    {"OutOfReach", "Eine Bearbeitung ist für keinen Kopf erreichbar."},
    {"OutOfTolerance", "Das simulierte Stück liegt außerhalb der Toleranz. Nicht fertigen."},
    {"PassedOver", "Die Datei ist kein Auftrag und wurde übergangen."},
    {"PipeAsPlate", "Ein Rohr ist abgewickelt beschrieben und darf nicht als Blech geschnitten werden."},
    {"ProfileDiffers", "Profilname und Kopfdaten nennen verschiedene Maße; die Kopfdaten gelten."},
    {"Repeated",
     "Zwei Dateien enthalten dasselbe; beide werden gefertigt. Eine entfernen, falls das nicht gewollt ist."},
    {"RepeatedHole", "Ein Loch ist doppelt angegeben und wird einmal gefertigt."},
    {"RolledEdge", "Eine Kontur weicht leicht von der Walzkante ab; diese bleibt."},
    {"SegmentGrown", "Ein Schenkel ist zu kurz für seine Biegungen und wird verlängert. Auftrag prüfen."},
    {"SharpCorner", "Eine Innenecke ist zu scharf für den Brenner. Ecke ausrunden."},
    {"SingleWeld", "Drähte hängen an nur einem Schweißpunkt und können sich verdrehen."},
    {"SizeDiffers", "Kopfdaten und Konturen ergeben verschiedene Maße; die Konturen gelten."},
    {"Skipped", "Wird laut Auftrag nicht gefertigt."},
    {"SlotSense", "Der Drehsinn eines Langlochs ist nicht eindeutig. Mit der Zeichnung vergleichen."},
    {"SmallMandrel", "Der Biegedorn ist kleiner, als die Norm empfiehlt. Auftrag prüfen."},
    {"SpiralBlended", "Die Steigung der Wendel wechselt über eine halbe Windung, damit ihre Achse gerade bleibt."},
    {"SpiralHand",
     "Der Windungssinn der Wendel folgt aus den Vorzeichen von RotX und BendY. Mit dem Plan vergleichen."},
    {"SpiralTilts", "Die Steigung der Wendel wechselt sofort, und ihre Achse knickt dort ab. Beide Zonen verlängern."},
    {"TargetDiffers", "Eine Steuerung gab andere Ausgaben als der Simulator. Compiler-Optionen prüfen."},
    {"ThinSteel", "Zwei Kanten berühren sich fast. Abstand vergrößern oder überlappen lassen."},
    {"TickCost", "Nennt den Rechenaufwand eines Takts auf der Steuerung."},
    {"TooLarge", "Eine Größengrenze ist überschritten. Aufteilen."},
    {"UnknownFormat", "Die Datei ist kein Auftrag, oder ihr Anfang ist beschädigt."},
    {"UnknownGrade", "Die Stahlsorte ist im Werk nicht bekannt. Schreibweise in der Werksdatei ergänzen."},
    {"UnknownMachine", "Die verlangte Maschine gibt es im Werk nicht; eine andere wird gewählt."},
    {"UnknownMandrel", "BendingDevice ist kein Durchmesser. Dorndurchmesser in mm angeben."},
    {"UnknownTag", "Eine unbekannte Angabe wird übergangen. Schreibweise prüfen oder I_ voranstellen."},
    {"UpsideDown", "Die Matte passt nur gewendet in die Maschine. Vor dem Einlegen wenden."},
    {"WantedMachine", "Die verlangte Maschine kann dies nicht fertigen."},
    {"WireLeftOut", "Die Matte wird ohne einen Draht mit NoAutoProd geschweißt. Diesen von Hand ergänzen."},
    {"WrongCount", "Die Simulation ergab eine andere Stückzahl als bestellt."},
});

}  // namespace

std::string german_title_of(const Item& item) {
  constexpr std::array kKinds{"Eisen", "Matte", "Korb", "Gitterträger", "Teil"};
  const std::string kind = kKinds.at(static_cast<std::size_t>(item.kind));
  return item.id.empty() ? kind : kind + " " + item.id;
}

bool has_german(std::string_view code) { return std::ranges::find(kTexts, code, &Text::code) != kTexts.end(); }

std::string in_german(std::string_view code, Severity severity) {
  if (const auto* text = std::ranges::find(kTexts, code, &Text::code); text != kTexts.end()) return text->german;
  constexpr std::array kSeverities{"Information", "Hinweis", "Warnung", "Fehler"};
  return drivers::sentence(
      {kSeverities.at(static_cast<std::size_t>(severity)), " ", code, "; siehe den englischen Text."});
}

}  // namespace steelpost::postproc::pxml
