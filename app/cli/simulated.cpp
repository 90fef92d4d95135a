#include "app/cli/simulated.hpp"

#include <absl/strings/numbers.h>

#include <cmath>

#include "app/cli/commands.hpp"
#include "drivers/remarks.hpp"
#include "postproc/formats/text.hpp"
#include "sim/weld.hpp"

namespace steelpost::app {
namespace {

// The other values are counts, or the numbers of heads, inputs and axes.
bool is_a_measure(sim::FaultKind kind) {
  return kind == sim::FaultKind::springback || kind == sim::FaultKind::slip || kind == sim::FaultKind::rolling;
}

absl::StatusOr<sim::InjectedFault> parse_fault(const std::string& text) {
  const std::size_t at = std::min(text.find('@'), text.size());
  const std::size_t equals = std::min(text.find('='), at);
  const auto names = sim::fault_names();
  const auto name = std::ranges::find(names, std::string_view(text).substr(0, equals), &sim::FaultName::name);
  if (name == names.end()) return absl::InvalidArgumentError("is none of " + fault_usage());
  sim::InjectedFault fault{.kind = name->kind};
  if (at < text.size() &&
      (!absl::SimpleAtoi(text.substr(at + 1), &fault.tick) || fault.tick > (std::uint64_t{1} << 62))) {
    return absl::InvalidArgumentError("needs a whole number of ticks after the @");
  }
  if (equals == at && !name->needs_value) return fault;
  const auto value = equals < at ? postproc::parse_number(text.substr(equals + 1, at - equals - 1)) : std::nullopt;
  if (!value || *value < name->least || *value > name->most) {
    return absl::InvalidArgumentError(
        drivers::sentence({"must be ", name->usage, ", with a value from ", name->least, " to ", name->most}));
  }
  if (!is_a_measure(fault.kind) && *value != std::floor(*value)) {
    return absl::InvalidArgumentError("needs a whole number after the =");
  }
  fault.value = *value;
  return fault;
}

}  // namespace

std::string fault_usage() {
  std::string usage;
  for (const sim::FaultName& name : sim::fault_names()) usage += (usage.empty() ? "" : ", ") + std::string(name.usage);
  return usage;
}

absl::StatusOr<std::vector<sim::InjectedFault>> parse_faults(const std::vector<std::string>& texts) {
  std::vector<sim::InjectedFault> faults;
  for (const std::string& text : texts) {
    const absl::StatusOr<sim::InjectedFault> fault = parse_fault(text);
    if (!fault.ok()) return absl::InvalidArgumentError("--fault " + text + " " + std::string(fault.status().message()));
    faults.push_back(*fault);
  }
  return faults;
}

absl::Status check_faults(std::span<const sim::InjectedFault> faults, const sim::LoadedJob& job) {
  for (const sim::InjectedFault& fault : faults) {
    const auto number = static_cast<std::size_t>(fault.value);
    const bool lacks_head =
        fault.kind == sim::FaultKind::dead_electrode && number > sim::electrodes_of(*job.new_model());
    const char* lacking = lacks_head                                                                       ? "head "
                          : fault.kind == sim::FaultKind::stalled_axis && number >= job.spec().axis_count  ? "axis "
                          : fault.kind == sim::FaultKind::stuck_sensor && number >= job.spec().input_count ? "input "
                                                                                                           : nullptr;
    if (lacking == nullptr) continue;
    return absl::InvalidArgumentError(std::string("--fault names ") + lacking + std::to_string(number) +
                                      ", which this job's machine lacks");
  }
  return absl::OkStatus();
}

std::string column_name(std::string name) {
  std::ranges::replace_if(name, [](char each) { return std::isalnum(static_cast<unsigned char>(each)) == 0; }, '_');
  return name;
}

}  // namespace steelpost::app
