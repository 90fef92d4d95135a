#include "app/station/books/return_blocks.hpp"

#include <absl/strings/str_format.h>

#include <algorithm>

#include "app/station/base/site.hpp"
#include "drivers/workpiece.hpp"
#include "postproc/formats/pxml/feedback_file.hpp"

namespace steelpost::station {
namespace {

using postproc::pxml::FeedbackFile;
using postproc::pxml::in_tenths;

// So that users' text cannot pass for the marks that part a value's fields.
std::string without(std::string_view marks, std::string text) {
  std::ranges::replace_if(
      text,
      [&](char letter) {
        return marks.find(letter) != std::string_view::npos || static_cast<std::uint8_t>(letter) < ' ';
      },
      '_');
  return text;
}

// "coil@heat;coil@heat", of one material or of all.
std::string batches_of(const std::vector<SteelUsed>& steel, std::string_view marks, const std::string* material) {
  std::vector<std::string> entries;
  std::string all;
  for (const SteelUsed& used : steel) {
    if (material != nullptr && used.material != *material) continue;
    const std::string entry = without(marks, used.coil) + (used.heat.empty() ? "" : "@" + without(marks, used.heat));
    if (entry.empty() || std::ranges::count(entries, entry) > 0) continue;
    all += (all.empty() ? "" : ";") + entry;
    entries.push_back(entry);
  }
  return all;
}

std::string wire_value(const Makeup::Wire& wire, const std::vector<SteelUsed>& steel) {
  constexpr std::string_view kMarks = "@; =";
  const std::string coils = batches_of(steel, kMarks, &wire.material);
  return absl::StrFormat("D=%g%s%s Len=%s Kg=%.3f", wire.diameter_mm,
                         wire.grade.empty() ? "" : " Qty=" + without(kMarks, wire.grade),
                         coils.empty() ? "" : " Mtl=" + coils, in_tenths(wire.length_mm),
                         drivers::wire_weight_kg({wire.diameter_mm}, {wire.length_mm}));
}

class Blocks {
 public:
  Blocks(const Owed& owed, const Makeup& makeup, bool is_simulated, FeedbackFile& file)
      : owed_(owed), makeup_(makeup), is_simulated_(is_simulated), file_(file) {}

  void write_event(const char* code, std::int64_t count, std::int64_t at_ms, const std::string& machine = "") {
    file_.begin_item(owed_.kind, owed_.id, "info", code);
    file_.add_field("InfoValue", std::to_string(count));
    file_.add_field("ProdDate", iso_time(at_ms));
    file_.add_field("Machine", machine);
    add_names(is_simulated_);
  }

  // Only `produced` has a PieceCount and a weight, so an MES that adds them up and ignores the code is right too.
  void write_pieces(const Batch& batch, bool is_remade) {
    const bool by_machine = !batch.machine.empty();
    file_.begin_item(owed_.kind, owed_.id, "info", is_remade ? "remade" : "produced");
    file_.add_field(is_remade ? "InfoValue" : "PieceCount", std::to_string(batch.count));
    file_.add_field("MaterialType", makeup_.type.empty() ? owed_.material : makeup_.type);
    file_.add_field("MaterialBatch", batches_of(batch.steel, "@;", nullptr));
    // The steel of a cage or an assembly is returned with its pieces (3.14.6).
    if (!is_remade && owed_.weight_kg > 0 && owed_.kind != "cage" && owed_.kind != "assembly")
      file_.add_field("MaterialWeight", absl::StrFormat("%.3f", owed_.weight_kg * static_cast<double>(batch.count)));
    file_.add_field("ProdDate", iso_time(batch.made_ms));
    file_.add_field("Machine", batch.machine);
    add_names(by_machine ? batch.is_simulated : is_simulated_);
    file_.add_value("I_Operator", batch.made_by);
    file_.add_value("Size", makeup_.size);
    if (!by_machine) return file_.add_value("I_ByHand", "true");
    for (const Makeup::Wire& wire : makeup_.wires) file_.add_value(wire.type, wire_value(wire, batch.steel));
    for (const Makeup::Weld& weld : makeup_.welds) file_.add_value(weld.type, weld.figures);
  }

 private:
  void add_names(bool is_simulated) {
    if (is_simulated) file_.describe("Simulated: no steel is worked.", "Simuliert: Es wird kein Stahl verarbeitet.");
    file_.add_names(owed_.order, owed_.element, owed_.mark);
    file_.add_value("I_Source", owed_.source);
    file_.add_value("I_Line", std::to_string(owed_.line));
    file_.add_value("I_OrderID", std::to_string(owed_.order_id));
    file_.add_value("I_ItemID", std::to_string(owed_.item_id));
    if (is_simulated) file_.add_value("I_Simulated", "true");
  }

  const Owed& owed_;
  const Makeup& makeup_;
  bool is_simulated_;
  FeedbackFile& file_;
};

}  // namespace

void write_return(const Owed& owed, const Makeup& makeup, bool is_simulated, FeedbackFile& file) {
  Blocks blocks(owed, makeup, is_simulated, file);
  if (owed.imported_ms) blocks.write_event("imported", owed.count, *owed.imported_ms);
  if (owed.started_ms) blocks.write_event("started", owed.count, *owed.started_ms, owed.first_machine);
  if (owed.confirmed) blocks.write_event("confirmed", *owed.confirmed, now_ms());
  if (owed.scrapped > 0) blocks.write_event("scrapped", owed.scrapped, now_ms());
  for (const Batch& batch : owed.remade) blocks.write_pieces(batch, true);
  for (const Batch& batch : owed.produced) blocks.write_pieces(batch, false);
}

}  // namespace steelpost::station
