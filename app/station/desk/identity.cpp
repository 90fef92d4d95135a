#include "app/station/desk/identity.hpp"

#include "app/station/desk/fingerprint.hpp"
#include "app/station/desk/texts.hpp"
#include "drivers/shapes/assembly.hpp"
#include "postproc/formats/bvbs/writer.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::station {
namespace {

using postproc::Item;
using postproc::ItemKind;

bool is_structural(const Item& item) { return item.kind == ItemKind::part || item.kind == ItemKind::assembly; }

class Identifier {
 public:
  Identifier(const postproc::Order& order, KeptFiles& files, const std::string& name, bool is_scan)
      : order_(order),
        files_(files),
        name_(name),
        is_scan_(is_scan),
        has_includes_(std::ranges::any_of(order.requests, [](auto& each) { return !each.included_paths.empty(); })) {}

  Identity run() {
    std::vector<std::string> contents = print_items();
    share_out();
    for (std::size_t unit = 0, named = result_.units.size(); unit < named; ++unit) split_off_copies(unit);
    for (Unit& unit : result_.units) {
      unit.content = content_of(unit, unit.shares);
      if (unit.kind == "file" && unit.order_no.empty()) unit.key = packed({unit.content, unit.name});
      unit.is_enabled = std::ranges::all_of(
          unit.shares, [&](const Share& share) { return order_.items[share.item].context->is_released; });
      contents.push_back(unit.content);
    }
    std::ranges::sort(contents);
    result_.content = digest_of(packed(contents));
    return std::move(result_);
  }

 private:
  // Gives the faults that belong to no item.
  std::vector<std::string> print_items() {
    for (std::size_t place = 0; place < order_.items.size(); ++place) {
      const Item& item = order_.items[place];
      ItemPrint& print = result_.items.emplace_back(ItemPrint{.shape = shape_digest(order_, place)});
      print.was_unreadable = item.status == postproc::ItemStatus::error;
      if (item.kind == ItemKind::part && item.is_to_be_made()) print.twin = twin_of(item, print.shape);
      if (!is_structural(item) && item.kind != ItemKind::cage) print.tag = postproc::bvbs::name_on_tag(item);
      texts_.push_back(print.shape + details_of(item));
    }
    std::vector<std::string> faults;
    for (const postproc::Finding& finding : order_.findings) {
      if (finding.severity != postproc::Severity::error) continue;
      // Without a shape, what is wrong with it is all that tells one item from another.
      if (finding.item) {
        const std::size_t title = postproc::title_of(order_.items[*finding.item]).size();
        texts_[*finding.item] += finding.message.substr(std::min(title, finding.message.size()));
      } else {
        faults.emplace_back(finding.code);
      }
    }
    result_.faults = std::ssize(faults);
    return faults;
  }

  // A file's name can decide which of its header's lines is the mark, so the same file is also known by its text.
  std::string twin_of(const Item& item, const std::string& shape) {
    auto& [digest, parts] = words_[item.source];
    if (digest.empty()) {
      std::string text = postproc::upper_case(files_.text_of(item.source).text);
      std::erase_if(text, [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); });
      digest = digest_of(text.empty() ? item.order + item.id : text);
    }
    return digest_of(digest + shape + std::to_string(parts++));
  }

  Unit& unit_of(std::size_t place) {
    const Item& item = order_.items[place];
    Unit unit{"file", item.order, has_includes_ ? name_ : item.source};
    if (is_scan_) {
      // Without an order, a position says too little to tell two bars apart.
      const ItemPrint& print = result_.items[place];
      unit = {"scan", item.order, item.mark, key_of_scan(item.order.empty() ? print.tag + print.shape : print.tag)};
    } else if (is_structural(item)) {
      if (!item.id.empty()) unit = {item.kind == ItemKind::part ? "mark" : "assembly", item.order, item.id};
      // A part has a drawing only where each drawing counts its marks anew.
      if (const std::string& drawing = item.context->drawing; unit.kind == "mark" && !drawing.empty())
        unit = {unit.kind, item.order, drawing + "/" + item.id, packed({unit.kind, item.order, item.id, drawing})};
    } else if (!item.element.empty()) {
      unit = {"element", item.order, item.element};
    } else if (!item.context->drawing.empty()) {
      unit = {"drawing", item.order, item.context->drawing};
    }
    if (unit.key.empty()) unit.key = packed({unit.kind, unit.order_no, unit.name});
    const auto [known, is_new] = places_.try_emplace(unit.key, result_.units.size());
    if (is_new) result_.units.push_back(std::move(unit));
    return result_.units[known->second];
  }

  // The pieces of a part go with the assemblies that use them, and only the loose ones with its own mark.
  void share_out() {
    std::vector<std::uint64_t> fitted(order_.items.size());
    for (std::size_t place = 0; place < order_.items.size(); ++place) {
      const Item& item = order_.items[place];
      const auto* assembly = item.workpiece.find<drivers::Assembly>();
      if (assembly == nullptr) continue;
      std::map<std::size_t, std::uint64_t> uses;
      for (const drivers::Member& member : assembly->members) {
        if (member.item) uses[*member.item] += item.count;
      }
      for (const auto& [part, use] : uses) {
        const std::uint64_t count = std::min(use, order_.items[part].count - fitted[part]);
        if (count > 0) unit_of(place).shares.push_back({part, count});
        fitted[part] += count;
      }
    }
    for (std::size_t place = 0; place < order_.items.size(); ++place) {
      const std::uint64_t loose = order_.items[place].count - fitted[place];
      if (loose > 0 || fitted[place] == 0) unit_of(place).shares.push_back({place, loose});
    }
  }

  [[nodiscard]] std::string content_of(const Unit& unit, const std::vector<Share>& shares) const {
    // Pieces of one part are split by their outlines in more or fewer ways, as other assemblies come with it.
    std::map<std::string_view, std::uint64_t> counts;
    for (const Share& share : shares) counts[texts_[share.item]] += share.count;
    std::vector<std::string> texts{unit.kind == "file" ? unit.order_no : unit.key};
    for (const auto& [text, count] : counts) texts.push_back(std::string(text) + "*" + std::to_string(count));
    return digest_of(packed(texts));
  }

  void split_off_copies(std::size_t index) {
    if (has_includes_ || files_.inputs().size() == 1 || result_.units[index].kind == "assembly") return;
    Unit unit = result_.units[index];
    std::map<std::string_view, std::vector<Share>> by_source;
    for (const Share& share : unit.shares) by_source[order_.items[share.item].source].push_back(share);
    if (by_source.size() == 1) return;
    std::set<std::string> seen;
    std::vector<Share> kept;
    unit.shares.clear();
    for (const auto& [source, shares] : by_source)
      std::ranges::copy(shares, std::back_inserter(seen.insert(content_of(unit, shares)).second ? kept : unit.shares));
    result_.units[index].shares = std::move(kept);
    unit.is_copy = true;
    if (!unit.shares.empty()) result_.units.push_back(std::move(unit));
  }

  const postproc::Order& order_;
  KeptFiles& files_;
  const std::string& name_;
  bool is_scan_;
  bool has_includes_;
  Identity result_;
  std::vector<std::string> texts_;                            // all that is said of each item
  std::map<std::string, std::size_t> places_;                 // of the units, by their keys
  std::map<std::string, std::pair<std::string, int>> words_;  // of each file: their digest, and its parts so far
};

}  // namespace

Identity identify(const postproc::Order& order, KeptFiles& files, const std::string& name, bool is_scan) {
  return Identifier(order, files, name, is_scan).run();
}

std::string key_of_scan(const std::string& tag) { return packed({"scan", tag}); }

}  // namespace steelpost::station
