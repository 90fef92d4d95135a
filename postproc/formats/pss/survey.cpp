#include "postproc/formats/pss/survey.hpp"

#include <map>

namespace steelpost::postproc::pss {
namespace {

using drivers::sentence;
using step::Entity;

enum class Use : std::uint8_t { made, layout, statics, loads, results };

struct Type {
  Use use = Use::made;
  std::size_t attributes = 0;  // 0 where they are not read
};

const std::map<std::string_view, Type>& types() {
  static const std::map<std::string_view, Type> kAll{{"OWNER", {Use::made, 1}},
                                                     {"BUILDING_SITE", {Use::made, 1}},
                                                     {"ARCHITECT", {Use::made, 1}},
                                                     {"SPECIFICATION", {Use::made, 1}},
                                                     {"VERTEX", {Use::made, 5}},
                                                     {"POLYLINE", {Use::made, 2}},
                                                     {"VERTEX_LIST", {Use::made, 2}},
                                                     {"POLYLINE_LIST", {Use::made, 2}},
                                                     {"MATERIAL", {Use::made, 10}},
                                                     {"CROSS_SECTION", {Use::made, 50}},
                                                     {"COMPOSITE_CROSS_SECTION", {Use::made, 11}},
                                                     {"MEMBER", {Use::made, 10}},
                                                     {"MEMBER_LOCATION", {Use::made, 18}},
                                                     {"CUTOUT", {Use::made, 8}},
                                                     {"HOLE", {Use::made, 10}},
                                                     {"SIGNATURE", {Use::made, 6}},
                                                     {"COLD_BEND", {Use::made, 6}},
                                                     {"SURFACE", {Use::made, 5}},
                                                     {"CONNECTION", {Use::made, 9}},
                                                     {"CONNECTION_ELEMENT_LOCATION", {Use::made, 7}},
                                                     {"BOLT", {Use::made, 8}},
                                                     {"BOLT_ELEMENT", {Use::made, 15}},
                                                     {"WELD", {Use::made, 9}},
                                                     {"GLUE", {Use::made, 4}},
                                                     {"RASTER_1", {Use::layout}},
                                                     {"RASTER_2", {Use::layout}},
                                                     {"RASTER_3", {Use::layout}},
                                                     {"RASTER_LINE", {Use::layout}},
                                                     {"STRUCTURE", {Use::layout}},
                                                     {"CUSTOM_ENTITY", {Use::layout}},
                                                     {"SUBSTRUCTURE", {Use::statics}},
                                                     {"CROSS_SECTION_ELEMENT", {Use::statics}},
                                                     {"CSE_LIST", {Use::statics}},
                                                     {"NODE", {Use::statics}},
                                                     {"BOUNDARY_CONDITION", {Use::statics}},
                                                     {"ELEMENT", {Use::statics}},
                                                     {"ELEMENT_NODE_CONNECTIVITY", {Use::statics}},
                                                     {"ELEMENT_ECCENTRICITY", {Use::statics}},
                                                     {"ELASTIC_SUPPORT", {Use::statics}},
                                                     {"ACTION", {Use::loads}},
                                                     {"ACTION_COMBINATION_RULE", {Use::loads}},
                                                     {"ACTION_COMBINATION", {Use::loads}},
                                                     {"NODAL_ACTION", {Use::loads}},
                                                     {"ELEMENT_ACTION", {Use::loads}},
                                                     {"NODAL_REACTION", {Use::results}},
                                                     {"ELEMENT_REACTION", {Use::results}}};
  return kAll;
}

// The first entity of which something is true, and how many there are.
struct Tally {
  const Entity* first = nullptr;
  std::size_t count = 0;

  void add(const Entity& entity) {
    if (count++ == 0) first = &entity;
  }
  [[nodiscard]] std::string others() const { return count == 1 ? "" : sentence({", as do ", count - 1, " more"}); }
};

// These do something only where another entity names them.
bool needs_owner(std::string_view type) {
  return type == "CUTOUT" || type == "HOLE" || type == "SIGNATURE" || type == "COLD_BEND" || type == "SURFACE" ||
         type == "CONNECTION_ELEMENT_LOCATION" || type == "BOLT" || type == "WELD" || type == "GLUE";
}

class Surveyor {
 public:
  explicit Surveyor(Model& model) : model_(model), all_(model.file.entities()), is_named_(all_.size()) {}

  void run() {
    for (const Entity& entity : all_) {
      starts_.push_back(targets_.size());
      link(entity);
    }
    starts_.push_back(targets_.size());
    find_circles();
    if (broken_ > kMostFindings) {
      note(Severity::error, "DanglingReference", all_.front(),
           {"The file has ", broken_ - kMostFindings, " more broken references. Export the model again."});
    }
    count_types();
  }

 private:
  static constexpr std::size_t kMostFindings = 100;

  void note(Severity severity, const char* code, const Entity& entity, Words words) {
    model_.order.note(severity, code, model_.source, entity.line, words);
  }
  [[nodiscard]] std::string title(const Entity& entity) const { return Record(model_, entity).title(); }

  void note_broken(const char* code, const Entity& entity, const std::string& how) {
    if (model_.blamed.contains(entity.number) || ++broken_ > kMostFindings) return;
    const auto type = types().find(entity.type);
    const bool matters = type != types().end() && type->second.use == Use::made;
    model_.order.some_input_unreadable = model_.order.some_input_unreadable || matters;
    note(matters ? Severity::error : Severity::warning, code, entity,
         {title(entity), " ", how, ". Correct it, or export the model again."});
  }

  void link(const Entity& entity) {
    for (open_ = {&entity.attributes}; !open_.empty();) {
      const step::Value& list = *open_.back();
      open_.pop_back();
      for (const step::Value& value : model_.file.children(list)) {
        if (value.kind == step::Kind::list || value.kind == step::Kind::typed) open_.push_back(&value);
        if (value.kind != step::Kind::reference) continue;
        if (const Entity* target = model_.file.find(value.target)) {
          targets_.push_back(static_cast<std::uint32_t>(target - all_.data()));
          is_named_[targets_.back()] = true;
        } else {
          note_broken("DanglingReference", entity,
                      "refers to #" + std::to_string(value.target) + ", which is not in the file");
        }
      }
    }
  }

  void find_circles() {
    enum class State : std::uint8_t { fresh, on_path, done };
    std::vector<State> states(all_.size());
    std::vector<std::size_t> next(starts_.begin(), starts_.end());
    std::vector<std::size_t> path;
    for (std::size_t root = 0; root < all_.size(); ++root) {
      if (states[root] == State::fresh) path.push_back(root);
      while (!path.empty()) {
        const std::size_t own = path.back();
        states[own] = State::on_path;
        if (next[own] == starts_[own + 1]) {
          states[own] = State::done;
          path.pop_back();
          continue;
        }
        const std::size_t target = targets_[next[own]++];
        if (states[target] == State::fresh) path.push_back(target);
        if (states[target] != State::on_path || model_.blamed.contains(all_[target].number)) continue;
        note_broken("CircularReference", all_[own], "refers to " + title(all_[target]) + ", which leads back to it");
      }
    }
  }

  void count_types() {
    std::array<std::size_t, 5> by_use{};
    Tally passed;
    std::map<std::string_view, Tally> unknown;
    std::map<std::string_view, Tally> miscounted;
    std::map<std::string_view, Tally> unowned;
    for (std::size_t index = 0; index < all_.size(); ++index) {
      const Entity& entity = all_[index];
      const auto type = types().find(entity.type);
      if (type == types().end()) {
        if (unknown.size() < kMostFindings) unknown[entity.type].add(entity);
        continue;
      }
      ++by_use[static_cast<std::size_t>(type->second.use)];
      if (type->second.use != Use::made) {
        passed.add(entity);
      } else if (type->second.attributes != entity.attributes.size) {
        miscounted[entity.type].add(entity);
      }
      if (!is_named_[index] && needs_owner(entity.type)) unowned[entity.type].add(entity);
    }
    for (const auto& [type, tally] : unknown) {
      note(Severity::warning, "UnknownEntity", *tally.first,
           {title(*tally.first), " has a type that PSS_2000_04 does not", tally.others(),
            ". It is read past: check its spelling."});
    }
    for (const auto& [type, tally] : miscounted) {
      note(Severity::warning, "AttributeCount", *tally.first,
           {title(*tally.first), " does not have the schema's ", types().at(type).attributes, " attributes",
            tally.others(), ". Its ", tally.first->attributes.size,
            " are read in order: check that none is out of place."});
    }
    for (const auto& [type, tally] : unowned) {
      note(Severity::warning, "UnusedEntity", *tally.first,
           {title(*tally.first), " belongs to no member, location or connection", tally.others(),
            ". It is not made or listed: name it where it is meant."});
    }
    if (passed.count > 0) note_passed(by_use, *passed.first);
  }

  void note_passed(const std::array<std::size_t, 5>& by_use, const Entity& first) {
    const std::size_t analysis = by_use[2] + by_use[3] + by_use[4];
    const std::string layout = sentence({by_use[1], " entities of grids, groups and applications' own data"});
    if (analysis == 0) return note(Severity::info, "ReadPast", first, {layout, " are read past."});
    note(Severity::info, "ReadPast", first,
         {analysis, " entities of the analysis are read past: ", by_use[2], " of statics, ", by_use[3],
          " of loads and ", by_use[4], " of results.", by_use[1] == 0 ? "" : " So are " + layout + "."});
  }

  Model& model_;
  std::span<const Entity> all_;
  std::vector<bool> is_named_;
  std::vector<std::size_t> starts_;  // of each entity's targets
  std::vector<std::uint32_t> targets_;
  std::vector<const step::Value*> open_;
  std::size_t broken_ = 0;
};

}  // namespace

void survey(Model& model) { Surveyor(model).run(); }

}  // namespace steelpost::postproc::pss
