#include <ostream>

#include "app/cli/output.hpp"
#include "app/cli/plant_file.hpp"
#include "app/cli/simulated.hpp"
#include "app/cli/terminal.hpp"
#include "app/rig/commands.hpp"
#include "kernel/job/job_generated.h"
#include "transport/tcp.hpp"

namespace steelpost::app::rig {
namespace {

using transport::Failure;

void write_whole(const std::string& path, const std::function<void(std::ostream&)>& fill) {
  StagedFiles file;
  absl::Status status = file.write(path, fill);
  if (status.ok()) status = file.commit();
  if (!status.ok()) throw Failure(std::string(status.message()));
}

}  // namespace

std::unique_ptr<JobFile> load_job(const std::string& path) {
  postproc::Order findings;
  if (std::unique_ptr<JobFile> file = JobFile::load(path, findings)) return file;
  const std::string& message = findings.findings.front().message;
  throw Failure(path + ": " + message.substr(0, message.size() - 1));
}

std::unique_ptr<transport::Channel> open_channel(const Place& place) {
  if (!place.serial.empty()) return transport::open_serial(place.serial, place.baud);
  return transport::connect_to(
      place.connect.empty() ? transport::kDefaultAddress : place.connect,
      place.key_file.empty() ? std::nullopt : std::optional(transport::read_key(place.key_file)));
}

int write_machine(const std::string& name, const std::string& plant, const std::string& out, const Console& console) {
  postproc::Report report;
  const postproc::Plant machines = load_plant(plant, report.order);
  if (machines.empty()) return show(report, false, "", console);
  std::string names;
  for (const postproc::Machine& entry : machines.machines) {
    const drivers::Driver* machine = entry.driver.get();
    names += (names.empty() ? "" : ", ") + machine->name;
    if (machine->name != name) continue;
    const std::vector<std::uint8_t> bytes = sealed_bytes(machine->describe());
    write_whole(
        out, [&](std::ostream& file) { file.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes)); });
    return 0;
  }
  throw Failure(name + " is none of the plant's machines: " + names);
}

void write_fault_trace(const std::string& path, const fb::Machine& machine,
                       std::span<const kernel::link::Sample> samples) {
  write_whole(path, [&](std::ostream& csv) {
    csv << "tick";
    for (const fb::Axis* axis : *machine.axes()) {
      const std::string name = column_name(axis->name()->str());
      const char* unit = axis->rotary() ? "_deg" : "_mm";
      csv << ',' << name << unit << ',' << name << "_error" << unit;
    }
    for (const fb::Output* output : *machine.outputs()) csv << ',' << column_name(output->name()->str());
    for (const fb::Input* input : *machine.inputs()) csv << ',' << column_name(input->name()->str());
    csv.precision(3);
    for (const kernel::link::Sample& sample : samples) {
      csv << '\n' << std::fixed << sample.tick;
      for (std::size_t axis = 0; axis < machine.axes()->size(); ++axis) {
        csv << ',' << sample.setpoints[axis] / 1e3 << ',' << sample.errors[axis] / 1e3;
      }
      for (std::size_t bit = 0; bit < machine.outputs()->size(); ++bit) csv << ',' << ((sample.outputs_on >> bit) & 1U);
      for (std::size_t bit = 0; bit < machine.inputs()->size(); ++bit) csv << ',' << ((sample.inputs >> bit) & 1U);
    }
    csv << '\n';
  });
}

}  // namespace steelpost::app::rig
