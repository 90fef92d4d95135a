#include "postproc/formats/unitechnik/unitechnik.hpp"

#include <map>

#include "postproc/formats/convert/pxml_tree.hpp"
#include "postproc/formats/pxml/pxml.hpp"
#include "postproc/formats/text.hpp"
#include "postproc/formats/unitechnik/heading.hpp"
#include "postproc/formats/unitechnik/records.hpp"

namespace steelpost::postproc::unitechnik {
namespace {

using Node = pugi::xml_node;

constexpr std::string_view kMeshLayout = ".0 .....0 .....0 .....0 0 0 .................... ....0 ....0 0";

class Translator {
 public:
  Translator(const SourceText& source, std::span<const Block> blocks, Order& order)
      : source_(source), blocks_(blocks), heading_(blocks[0], blocks[1]), order_(order) {}

  Translation run() {
    const Node order = builder_.add(builder_.root(), "Order", "", blocks_[0].keyword.number);
    heading_.write_order(order);
    Node product = builder_.add(order, "Product", "", blocks_[1].keyword.number);
    heading_.write_product(product);
    if (const auto [path, line] = heading_.delegate(); line != 0) {
      builder_.add(product, "Include", "", line).text() = path.c_str();
      if (path.empty()) order_.refuse("BadInclude", source_.name, line, {"No file is named after #include. Add it."});
    }
    slab_ = product.append_child("Slab");
    heading_.write_slab(slab_);
    for (const Block& block : blocks_.subspan(2)) {
      if (!block.in_mesh && steel_.is_mesh) close_steel();
      if (block.kind == BlockKind::mesh) open_mesh(block);
      if (block.kind == BlockKind::mount_parts) note_mount_parts(block);
      if (block.kind == BlockKind::unknown) refuse_unknown(block);
      if (block.kind == BlockKind::rods || block.kind == BlockKind::girders) read_records(block);
    }
    close_steel();
    if (first_hook_line_ != 0) {
      order_.note(Severity::info, "Assumed", source_.name, first_hook_line_,
                  {"The legs of hooked bars are taken along the centre line; the file does not say whether they are."});
    }
    result_.pxml = builder_.text();
    return std::move(result_);
  }

 private:
  struct Steel {
    Node node;
    std::string id;
    bool is_mesh = false;
    std::array<std::size_t, 2> records{};  // of bars, and of girders
    std::int64_t bars_written = 0;
    std::vector<std::pair<std::int64_t, Pieces>> staggered;  // by the index of the bar
    Translation::Entry mesh;
  };

  [[nodiscard]] Item item(ItemKind kind, std::string id, std::uint32_t line) const {
    return {.id = std::move(id),
            .source = source_.name,
            .line = line,
            .kind = kind,
            .count = 1,
            .order = heading_.order_name(),
            .element = heading_.element_name()};
  }

  // Ids are those that PXML would generate, and stay so where an item before them is left out.
  void open_steel(std::uint32_t line, bool is_mesh) {
    close_steel();
    steel_.id = "0.0.0." + std::to_string(steel_count_++);
    steel_.node = builder_.add(slab_, "Steel", steel_.id, line, is_mesh ? "mesh" : "none");
    steel_.is_mesh = is_mesh;
  }

  void close_steel() {
    for (const auto& [bar, pieces] : steel_.staggered) {
      const Node region = pxml::add_table(steel_.node, "Alloc", "", "Bar").append_child("Region");
      pxml::add_integer(region, "IntervalCount", pieces.count - 1);
      pxml::add_number(region, "Pitch", pieces.pitch_mm);
      pxml::add_text(region, "IncludeBegin", "true");
      pxml::add_text(region, "IncludeEnd", "true");
      pxml::add_integer(region, "RefIndex", bar);
    }
    if (steel_.mesh.remarks.failed()) leave_out_wires();
    if (steel_.is_mesh && steel_.records[0] > 0) result_.entries.push_back(std::move(steel_.mesh));
    steel_ = {};
  }

  // A mesh's girders are items of their own, and stay.
  void leave_out_wires() {
    steel_.records[0] = std::max<std::size_t>(1, steel_.records[0]);
    if (steel_.node.child("Girder").empty()) return pxml::Builder::remove(steel_.node);
    while (steel_.node.remove_child("Bar") || steel_.node.remove_child("Alloc")) {
    }
  }

  void open_mesh(const Block& block) {
    open_steel(block.keyword.number, true);
    steel_.mesh.item = item(ItemKind::mesh, steel_.id, block.keyword.number);
    Remarks& remarks = steel_.mesh.remarks;
    const std::vector<Line> lines = block.filled_lines();
    const Row row(lines.empty() ? block.keyword : lines[0], kMeshLayout);
    if (!row.check("a mesh", remarks)) return;
    pxml::add_number(steel_.node, "X", row.number(4, 9, remarks));
    pxml::add_number(steel_.node, "Y", row.number(11, 16, remarks));
    pxml::add_number(steel_.node, "Z", row.number(18, 23, remarks));
    pxml::add_text(steel_.node, "Name", row.text(29, 48));
    if (row.text(25, 27) + row.text(62, 62) == "0 00") return;
    remarks.error("NotSupported", row.line.number,
                  {"has a mesh type or a wish to be turned (columns 25, 27 and 62); which is which is not established. "
                   "Export it as PXML."});
  }

  void read_records(const Block& block) {
    const std::vector<Line> lines = block.filled_lines();
    const std::vector<std::vector<Line>> records =
        records_of(std::span(lines).subspan(lines.empty() ? 0 : 1), block.kind);
    const Line count = lines.empty() ? Line{"", block.keyword.number} : lines[0];
    if (parse_number(trimmed(count.text)) != static_cast<double>(records.size()))
      report_miscount(block, count, records.size());
    if (!records.empty() && steel_.node.empty()) open_steel(block.keyword.number, false);
    for (const std::vector<Line>& record : records) read_record(record, block.kind == BlockKind::rods);
  }

  // Loose bars are each whole, whatever is lost beside them. A mesh is not.
  void report_miscount(const Block& block, const Line& count, std::size_t records) {
    const bool accepted = source_.settings.accept_damaged;
    const Severity severity = accepted ? Severity::warning : Severity::error;
    const std::string fault = drivers::sentence(
        {trimmed(block.keyword.text), " announces ", quoted(trimmed(count.text)), " records and has ", records,
         ", so it is damaged or was edited. ",
         accepted ? "Check it against the drawing." : "Export it again, or check it and pass --accept-damaged."});
    if (block.in_mesh && block.kind == BlockKind::rods && (records > 0 || !accepted)) {
      steel_.mesh.remarks.add(severity, "BadRecord", count.number, {"may lack wires: its ", fault});
    } else {
      order_.note(severity, "BadRecord", source_.name, count.number, {"Steel may be lost: this ", fault});
    }
  }

  void read_record(std::span<const Line> record, bool is_bar) {
    const std::uint32_t line = record[0].number;
    const std::string id = steel_.id + "." + std::to_string(steel_.records[is_bar ? 0 : 1]++);
    const bool is_wire = is_bar && steel_.is_mesh;
    // Bars and girders are counted apart, so their ids may be the same. Only loose bars' need to be written.
    const Node node = builder_.add(steel_.node, is_bar ? "Bar" : "Girder", is_bar && !is_wire ? id : "", line);
    Translation::Entry entry{item(is_bar ? ItemKind::bar : ItemKind::girder, id, line)};
    const Pieces pieces =
        is_bar ? write_bar(record, is_wire, node, entry.remarks) : write_girder(record, node, entry.remarks);
    if (pieces.has_hooks && first_hook_line_ == 0) first_hook_line_ = line;
    if (entry.remarks.failed()) {
      pxml::Builder::remove(node);
    } else if (is_bar) {
      if (pieces.pitch_mm != 0) steel_.staggered.emplace_back(steel_.bars_written, pieces);
      ++steel_.bars_written;
    }
    entry.item.count = static_cast<std::uint64_t>(pieces.count);
    if (!is_wire) {
      result_.entries.push_back(std::move(entry));
    } else if (!steel_.mesh.remarks.failed()) {
      for (const drivers::Remark& remark : entry.remarks.list())
        steel_.mesh.remarks.add(remark.severity, remark.code, remark.line, {remark.text});
    }
  }

  void note_mount_parts(const Block& block) {
    const std::vector<Line> lines = block.filled_lines();
    const double count = lines.empty() ? 0 : parse_number(trimmed(lines[0].text)).value_or(0);
    if (count == 0) return;
    order_.note(Severity::info, "PassedOver", source_.name, block.keyword.number,
                {"Mount parts are not made: ", count,
                 " are passed over. Some exporters write bars that the format cannot hold as mount parts."});
  }

  void refuse_unknown(const Block& block) {
    const std::string keyword = quoted(trimmed(block.keyword.text));
    if (block.in_mesh) {
      steel_.mesh.remarks.error("NotSupported", block.keyword.number,
                                {"has a block ", keyword, ", whose layout is not established. Export it as PXML."});
    } else {
      order_.refuse("NotSupported", source_.name, block.keyword.number,
                    {"The layout of the block ", keyword,
                     " is not established, so any steel in it is not made. Export the file as PXML."});
    }
  }

  const SourceText& source_;
  std::span<const Block> blocks_;
  Heading heading_;
  Order& order_;
  pxml::Builder builder_;
  Node slab_;
  Steel steel_;
  std::size_t steel_count_ = 0;
  std::uint32_t first_hook_line_ = 0;
  Translation result_;
};

}  // namespace

bool recognises(std::string_view head) { return head.starts_with("HEADER__"); }

std::optional<Translation> translate(const SourceText& source, Order& order) {
  const std::vector<Block> blocks = read_blocks(source, order);
  if (blocks.size() == 1)
    order.refuse("BadBlock", source.name, 1, {"The file has no SLABDATE, and so no element. Export it again."});
  if (blocks.size() < 2) return std::nullopt;
  return Translator(source, blocks, order).run();
}

void read(SourceText& source, Order& order) {
  std::optional<Translation> translation = translate(source, order);
  if (!translation) return;
  const auto is_left_out = [](const Translation::Entry& entry) { return entry.remarks.failed(); };
  const std::size_t first_item = order.items.size();
  const std::size_t first_finding = order.findings.size();
  source.text = std::move(translation->pxml);
  pxml::read(source, order);
  if (std::ranges::any_of(translation->entries, is_left_out) && order.findings.size() > first_finding &&
      std::string_view(order.findings.back().code) == "NoSteel") {
    order.findings.pop_back();
  }

  std::map<std::uint32_t, std::size_t> item_at_line;
  for (std::size_t index = first_item; index < order.items.size(); ++index) {
    if (order.items[index].source == source.name) item_at_line.emplace(order.items[index].line, index);
  }
  for (Translation::Entry& entry : translation->entries) {
    // A mesh of loose bars alone is no item, and its remarks go to the first of them.
    const auto known = item_at_line.lower_bound(entry.item.line);
    if (is_left_out(entry)) {
      order.add(std::move(entry.item), entry.remarks);
    } else if (known != item_at_line.end()) {
      order.attach(known->second, entry.remarks);
    }
  }
}

}  // namespace steelpost::postproc::unitechnik
