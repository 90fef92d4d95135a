#include "tests/support/bent.hpp"

#include "drivers/job/job_writer.hpp"
#include "drivers/stock/plan_context.hpp"
#include "kernel/job/sealed.hpp"

namespace steelpost::test {

drivers::Bar bar_of(double diameter_mm, const std::vector<Segment>& segments) {
  drivers::Bar bar{{diameter_mm}, "B500B"};
  for (const Segment& each : segments) {
    bar.segments.push_back({{each.twist_deg}, {each.bend_deg}, {each.radius_mm}, {each.length_mm}});
  }
  return bar;
}

drivers::Bar coil_of(double diameter_mm, double radius_mm, double angle_deg, double pitch_mm, double lead_mm) {
  drivers::Bar bar = bar_of(diameter_mm, {{0, lead_mm}, {angle_deg, lead_mm, radius_mm}});
  bar.segments[1].rolled = true;
  bar.segments[1].pitch = {pitch_mm};
  return bar;
}

Bent::Bent(const std::string& kind, const drivers::Bar& bar, const Keys& keys, std::uint32_t pieces) : count(pieces) {
  const auto machines = drivers::built_in_machines();
  drivers::Driver& machine = **std::ranges::find(machines, kind, &drivers::Driver::name);
  for (const auto& [key, value] : keys) {
    const std::vector<drivers::Setting> settings = machine.settings();
    const auto setting = std::ranges::find(settings, key, &drivers::Setting::key);
    REQUIRE_MESSAGE(setting != settings.end(), key);
    *std::get<double*>(setting->field) = value;
  }
  const drivers::Workpiece workpiece = bar;
  recipe = machine.prepare(workpiece, remarks);
  if (recipe == nullptr) return;
  drivers::JobWriter writer(machine.describe());
  const drivers::Lot lot{{.id = "bar", .source = "test"}, &workpiece, recipe.get(), count};
  drivers::PlanContext context;
  stock = machine.write({&lot, 1}, writer, context);
  const kernel::Bytes bytes = writer.finish();
  REQUIRE(writer.failure() == "");
  job.assign(bytes.begin(), bytes.end());
}

std::string Bent::codes() const {
  std::string codes;
  for (const drivers::Remark& remark : remarks.list()) {
    if (remark.severity == drivers::Severity::error) codes += (codes.empty() ? "" : " ") + std::string(remark.code);
  }
  return codes;
}

std::string Bent::message() const { return remarks.list().empty() ? "" : remarks.list().back().text; }

std::string Bent::operations(bool steps) const {
  REQUIRE_MESSAGE(recipe != nullptr, message());
  std::vector<kernel::Operation> listed = recipe->operations;
  if (steps) std::ranges::stable_sort(listed, {}, &kernel::Operation::step);
  std::string text;
  for (const kernel::Operation& operation : listed) {
    if (steps && operation.kind == kernel::OperationKind::feed) continue;
    text += drivers::sentence({text.empty() ? "" : ", ", kernel::names_of(operation.kind).kind});
    if (operation.figure_count > 0) text += drivers::sentence({" ", operation.figures[0]});
  }
  return text;
}

std::string Bent::fault(double tolerance_mm) const {
  if (recipe == nullptr) return message();
  const Simulated run = simulate(job);
  if (run.status.fault) return kernel::describe(run.status.fault.kind);
  if (run.status.ticks != run.planned_ticks) return "it does not run in its planned time";
  if (run.formed != count) return std::to_string(run.formed) + " pieces";
  return run.defects + (run.deviation_mm <= tolerance_mm ? "" : std::to_string(run.deviation_mm) + " mm off");
}

JobBytes with_figures(JobBytes job, const Keys& figures) {
  const fb::Job& table = *fb::GetSizePrefixedJob(job.data());
  std::size_t changed = 0;
  for (const fb::Figure* figure : *kernel::machine_of(table).figures()) {
    const auto found = figures.find(figure->name()->str());
    if (found == figures.end()) continue;
    const_cast<flatbuffers::Vector<double>*>(figure->values())->Mutate(0, found->second);
    ++changed;
  }
  REQUIRE(changed == figures.size());
  const kernel::Bytes machine = kernel::machine_bytes(table);
  kernel::seal<fb::Machine>({const_cast<std::uint8_t*>(machine.data()), machine.size()});
  kernel::MachineSpec spec;
  REQUIRE(kernel::read_machine(machine, spec) == kernel::Refusal::none);
  for (std::size_t index = 0; index < table.blocks()->size(); ++index) {
    const kernel::Bytes block = kernel::block_bytes(table, index);
    auto* bytes = const_cast<std::uint8_t*>(block.data());
    flatbuffers::GetMutableSizePrefixedRoot<flatbuffers::Table>(bytes)->SetField(fb::Block::VT_MACHINE_FINGERPRINT,
                                                                                 spec.fingerprint);
    kernel::seal<fb::Block>({bytes, block.size()});
  }
  kernel::seal<fb::Job>(job);
  return job;
}

AxisUse use_of(const JobBytes& job, const std::string& axis) {
  const sim::LoadedJob loaded(job);
  sim::Wiring wiring(loaded.job());
  const std::size_t index = wiring.axis(axis);
  REQUIRE(wiring.missing() == "");
  sim::Simulation simulation(loaded);
  double last = kernel::to_units(loaded.spec().axes[index].home);
  AxisUse use{last, last};
  while (!simulation.finished()) {
    const double now = kernel::to_units(simulation.tick().setpoints[index]);
    use = {std::min(use.least, now), std::max(use.most, now), std::max(use.speed, (now - last) / wiring.tick_s())};
    last = now;
  }
  return use;
}

}  // namespace steelpost::test
