#include "sim/model.hpp"

#include "kernel/job/job_generated.h"
#include "sim/bar_bender/bar_bender.hpp"
#include "sim/beam_line/beam_line.hpp"
#include "sim/girder_welder/girder_welder.hpp"
#include "sim/mesh_bender/mesh_bender.hpp"
#include "sim/mesh_welder/mesh_welder.hpp"
#include "sim/plate_table/plate_table.hpp"
#include "sim/press_brake/press_brake.hpp"
#include "sim/stirrup_bender/stirrup_bender.hpp"

namespace steelpost::sim {
namespace {

struct Kind {
  std::string_view name;
  std::unique_ptr<Model> (*make)(Wiring&);
};

constexpr std::array kKinds{Kind{"stirrup-bender", make_stirrup_bender}, Kind{"bar-bender", make_bar_bender},
                            Kind{"mesh-welder", make_mesh_welder},       Kind{"mesh-bender", make_mesh_bender},
                            Kind{"beam-line", make_beam_line},           Kind{"plate-table", make_plate_table},
                            Kind{"girder-welder", make_girder_welder},   Kind{"press-brake", make_press_brake}};

// The table's size where it lacks the name.
template <typename Tables>
std::size_t find(const Tables& tables, const std::string& name) {
  std::uint32_t index = 0;
  while (index < tables.size() && tables.Get(index)->name()->string_view() != name) ++index;
  return index;
}

template <typename Tables>
std::size_t find_or_note(const Tables& tables, const std::string& name, Wiring& wiring) {
  const std::size_t index = find(tables, name);
  if (index < tables.size()) return index;
  wiring.lacks(name);
  return 0;
}

}  // namespace

std::unique_ptr<Model> make_model(Wiring& wiring) {
  const std::string_view name = kernel::machine_of(wiring.job()).kind()->string_view();
  const auto* kind = std::ranges::find(kKinds, name, &Kind::name);
  if (kind == kKinds.end()) {
    wiring.lacks("a known kind");
    return nullptr;
  }
  std::unique_ptr<Model> model = kind->make(wiring);
  return wiring.missing().empty() ? std::move(model) : nullptr;
}

std::size_t Wiring::axis(const std::string& name) {
  return find_or_note(*kernel::machine_of(job_).axes(), name, *this);
}
std::size_t Wiring::output(const std::string& name) {
  return find_or_note(*kernel::machine_of(job_).outputs(), name, *this);
}

kernel::SignalMask Wiring::input(const std::string& name) {
  return kernel::signal_bit(find_or_note(*kernel::machine_of(job_).inputs(), name, *this));
}

std::vector<double> Wiring::figures(const std::string& name) {
  const auto& all = *kernel::machine_of(job_).figures();
  if (const std::size_t index = find(all, name); index < all.size()) {
    const auto& values = *all.Get(static_cast<std::uint32_t>(index))->values();
    const auto usable = [](double value) { return value >= 0 && value <= 1e6; };
    if (values.size() > 0 && std::all_of(values.begin(), values.end(), usable)) return {values.begin(), values.end()};
  }
  lacks(name);
  return {0};
}

bool Wiring::has_axis(const std::string& name) const {
  return find(*kernel::machine_of(job_).axes(), name) < kernel::machine_of(job_).axes()->size();
}

double Wiring::tick_s() const { return kernel::machine_of(job_).tick_us() / 1e6; }

void Wiring::lacks(const std::string& what) {
  if (missing_.empty()) missing_ = what;
}

Measurement Model::take_piece(const fb::Item& ordered, const kernel::Placement& placement) {
  Measurement measurement = measure(ordered, placement);
  measurement.defects.insert(measurement.defects.begin(), defects_.begin(), defects_.end());
  defects_.clear();
  return measurement;
}

void Model::hand_in(std::size_t item, std::vector<Stack> pieces) {
  blanks_.resize(std::max(blanks_.size(), item + 1));
  std::ranges::reverse(pieces);
  blanks_[item] = std::move(pieces);
}

const Measurement* Model::take_blank(std::size_t item) {
  if (item >= blanks_.size()) return nullptr;
  std::vector<Stack>& stacks = blanks_[item];
  while (!stacks.empty() && stacks.back().count == 0) stacks.pop_back();
  if (stacks.empty()) return nullptr;
  --stacks.back().count;
  return &stacks.back().piece;
}

void Model::defect(const char* what) {
  if (std::ranges::find(defects_, what) == defects_.end()) defects_.push_back(what);
}

void Measurement::count_defect(std::size_t count, const char* thing, const char* state) {
  if (count > 0) defects.push_back(std::to_string(count) + " " + thing + (count == 1 ? " is " : "s are ") + state);
}

}  // namespace steelpost::sim
