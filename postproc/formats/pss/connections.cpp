#include "postproc/formats/pss/structure.hpp"
#include "postproc/order/shop_list.hpp"

namespace steelpost::postproc::pss {
namespace {

using Cell = ShopList::Cell;

Cell cell(std::string_view text) { return text.empty() ? Cell{} : Cell{std::string(text)}; }
Cell cell(const Record& record, Attribute number) { return record.has(number) ? Cell{record.number(number)} : Cell{}; }

// Rows that agree in their first cells are one, and their last ones add up.
class Totals {
 public:
  Totals(ShopList::Kind kind, const std::string& source, std::vector<const char*> columns)
      : list_{kind, source, std::move(columns), {}} {}

  void add(std::vector<Cell> same, std::initializer_list<double> amounts, std::uint32_t line) {
    const auto [row, is_new] = rows_.try_emplace(same, list_.rows.size());
    std::size_t column = same.size();
    if (is_new) {
      same.resize(list_.columns.size());
      list_.rows.push_back({std::move(same), line});
    }
    for (const double amount : amounts) {
      Cell& sum = list_.rows[row->second].cells[column++];
      if (amount > 0) sum = amount + (std::holds_alternative<double>(sum) ? std::get<double>(sum) : 0);
    }
  }

  void give_to(Order& order) {
    if (!list_.rows.empty()) order.lists.push_back(std::make_shared<const ShopList>(std::move(list_)));
  }

 private:
  ShopList list_;
  std::map<std::vector<Cell>, std::size_t> rows_;
};

// Of a flat polygon in space. One that goes round a corner counts with less than it covers.
double enclosed_mm2(std::span<const Vector> points) {
  Vector twice;
  for (std::size_t index = 2; index < points.size(); ++index)
    twice = twice + cross(points[index - 1] - points[0], points[index] - points[0]);
  return norm(twice) / 2;
}

// A closed pattern names its first point twice.
double point_count(const Record& pattern) {
  if (pattern.is("VERTEX")) return 1;
  const std::vector<Vertex> points = pattern.vertices(kPoints);
  return static_cast<double>(points.size() - (points.size() > 1 && points.front().at == points.back().at ? 1 : 0));
}

std::string mark_of(const Location& location) {
  if (location.position != nullptr) return location.position->mark;
  return location.mark.empty() ? "#" + std::to_string(location.record.id()) : location.mark;
}

struct Joint {
  std::vector<const Location*> locations;
  std::string marks;
  std::string_view place;
};

class Lister {
 public:
  Lister(Model& model, Structure& structure) : model_(model), structure_(structure) {}

  void run() {
    for (const step::Entity& entity : model_.file.entities()) {
      if (entity.type == "CONNECTION") attempt("A connection", [&] { add_connection(Record(model_, entity)); });
    }
    for (const Location& location : structure_.locations) attempt("A coating", [&] { add_coatings(location); });
    for (Totals* each : {&bolts_, &welds_, &coatings_}) each->give_to(model_.order);
  }

 private:
  template <typename Add>
  void attempt(const char* what, Add add) {
    try {
      add();
    } catch (const Fault& fault) {
      model_.order.refuse(fault.code, model_.source, fault.line, {what, " is missing from the lists: ", fault.text});
    }
  }

  void add_connection(const Record& connection) {
    Joint joint;
    for (const Record& each : connection.follow_all({6, "ML"}, {"MEMBER_LOCATION"})) {
      joint.locations.push_back(structure_.location_by_id.at(each.id()));
      joint.marks += (joint.marks.empty() ? "" : " + ") + mark_of(*joint.locations.back());
    }
    const std::string_view place = connection.choice({9, "LOC"}, {"SHOP", "ON_SITE"}, "");
    joint.place = place.empty() ? "" : place == "SHOP" ? "shop" : "site";
    for (const Record& placed : connection.follow_all({7, "CEL"}, {"CONNECTION_ELEMENT_LOCATION"})) {
      const Record means = placed.follow({5, "CE"}, {"BOLT", "WELD", "GLUE"});
      const Record pattern = placed.follow({6, "GEO"}, {"VERTEX", "POLYLINE", "VERTEX_LIST"});
      if (means.is("BOLT")) {
        add_bolts(means, point_count(pattern), joint);
      } else {
        add_weld(means, pattern, joint);
        if (means.is("WELD")) add_seam(means, placed, pattern, joint);
      }
    }
  }

  void add_bolts(const Record& set, double count, const Joint& joint) {
    const std::vector<Record> elements = set.follow_all({4, "ELMS"}, {"BOLT_ELEMENT"});
    if (elements.empty()) set.fail("BadEntity", {"lists no BOLT_ELEMENT. Export the model again."});
    for (const Record& element : elements) {
      const std::string_view type = element.choice({4, "B_TYPE"}, {});
      if (type == "PLATE") continue;
      const std::string mark = element.text({2, "PNR"});
      const std::string name = element.text({3, "SPECIF"});
      bolts_.add({cell(mark.empty() ? set.text({2, "PNR"}) : mark), cell(name.empty() ? set.text({3, "SPECIF"}) : name),
                  cell(type), cell(element, {7, "D1"}), cell(element, {9, "LN"}), cell(set, {8, "FV"}),
                  cell(set.choice({7, "FRIC"}, {"T", "F"}, "F") == "T" ? "slip-resistant" : ""), cell(joint.place)},
                 {count}, element.line());
    }
  }

  void add_weld(const Record& means, const Record& pattern, const Joint& joint) {
    const std::string_view type = means.choice({4, means.is("WELD") ? "W_TYPE" : "G_TYPE"}, {});
    std::vector<Cell> same{cell(means.text({2, "PNR"})), cell(means.text({3, "SPECIF"})), cell(joint.marks),
                           cell(joint.place)};
    if (means.is("WELD")) {
      same.insert(same.end(),
                  {cell(type), cell(means.choice({5, "SURF"}, {}, "")), cell(means.choice({6, "PROCESS"}, {}, "")),
                   Cell{means.size({7, "A"}).mm}, cell(means, {8, "B"}), cell(means, {9, "C"})});
    } else {
      same.insert(same.end(), {cell("GLUE_" + std::string(type)), {}, {}, {}, {}, {}});
    }
    if (!pattern.is("POLYLINE") || type == "PUNKTNAHT" || type == "SPOT") {
      welds_.add(std::move(same), {point_count(pattern), 0, 0}, means.line());
    } else if (type == "FLAECHENNAHT" || type == "AREA") {
      welds_.add(std::move(same), {1, 0, enclosed_mm2(chords_of(pattern))}, means.line());
    } else {
      welds_.add(std::move(same), {1, length_of(pattern).mm, 0}, means.line());
    }
  }

  void add_seam(const Record& weld, const Record& placed, const Record& pattern, const Joint& joint) {
    if (joint.locations.empty() || joint.place == "site" || !joint.locations[0]->pose) return;
    const Location& first = *joint.locations[0];
    if (!std::ranges::all_of(joint.locations, [&](const Location* each) { return each->root == first.root; })) return;
    const Pose system = *first.pose * placed.system(2);
    const std::string_view type = weld.choice({4, "W_TYPE"}, {});
    const std::string name = weld.text({3, "SPECIF"});
    const auto add = [&](std::vector<Vector> path) {
      for (Vector& point : path) point = system.placed(point);
      structure_.seams_by_root[first.root].push_back({{name.empty() ? weld.text({2, "PNR"}) : name,
                                                       std::string(type),
                                                       weld.size({7, "A"}),
                                                       std::move(path),
                                                       {},
                                                       placed.line()},
                                                      joint.locations});
    };
    if (pattern.is("VERTEX")) return add({pattern.vertex().at});
    if (pattern.is("POLYLINE") && type != "PUNKTNAHT") return add(chords_of(pattern));
    for (const Vertex& spot : pattern.vertices(kPoints)) add({spot.at});
  }

  void add_coatings(const Location& location) {
    double step = 0;
    for (const Record& surface : location.record.follow_all({18, "SURF"}, {"SURFACE"})) {
      const std::vector<Record> patches = surface.follow_all({4, "POLY"}, {"POLYLINE"});
      double area_mm2 = patches.empty() ? location.surface_mm2 : 0;
      for (const Record& patch : patches) area_mm2 += enclosed_mm2(chords_of(patch));
      coatings_.add({cell(mark_of(location)), Cell{++step}, cell(surface.text({2, "SPECIF"})),
                     cell(surface.choice({3, "S_TYPE"}, {})), cell(surface, {5, "THICK"}),
                     cell(patches.empty() ? "whole" : "patches")},
                    {1, area_mm2 / 1e6}, surface.line());
    }
  }

  Model& model_;
  Structure& structure_;
  Totals bolts_{ShopList::Kind::bolts,
                model_.source,
                {"mark", "name", "type", "diameter_mm", "length_mm", "preload_n", "joint", "place", "count"}};
  Totals welds_{ShopList::Kind::welds,
                model_.source,
                {"mark", "name", "parts", "place", "type", "surface", "process", "size_mm", "stitch_mm", "spacing_mm",
                 "count", "length_mm", "area_mm2"}};
  Totals coatings_{ShopList::Kind::coatings,
                   model_.source,
                   {"part", "step", "name", "type", "thickness_mm", "covers", "count", "area_m2"}};
};

}  // namespace

void list_connections(Model& model, Structure& structure) { Lister(model, structure).run(); }

}  // namespace steelpost::postproc::pss
