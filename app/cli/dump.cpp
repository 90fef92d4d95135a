#include <absl/strings/str_format.h>

#include <bit>

#include <ostream>

#include "app/cli/job_files.hpp"
#include "app/cli/terminal.hpp"
#include "kernel/job/job_generated.h"
#include "kernel/operation.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::app {
namespace {

using absl::StrFormat;
using fb::Opcode;

std::string text_of(const flatbuffers::String* text) {
  return text == nullptr ? "" : printable(postproc::as_valid_utf8(text->string_view()));
}

class Dump {
 public:
  Dump(const sim::LoadedJob& loaded, std::ostream& out)
      : job_(loaded.job()), machine_(kernel::machine_of(job_)), spec_(loaded.spec()), out_(out) {}

  void write() {
    out_ << StrFormat("Job of format %d for %s (%s): %d ticks of %d us, tolerance %g mm\n", job_.version(),
                      text_of(machine_.name()), text_of(machine_.kind()), job_.planned_ticks(), machine_.tick_us(),
                      machine_.tolerance_mm());
    write_machine();
    write_items();
    write_sequence();
    for (std::size_t index = 0; index < job_.blocks()->size(); ++index) write_block(index);
  }

 private:
  [[nodiscard]] std::string axis(std::size_t index) const {
    return text_of(machine_.axes()->Get(static_cast<std::uint32_t>(index))->name());
  }
  [[nodiscard]] std::string output(std::size_t index) const {
    return text_of(machine_.outputs()->Get(static_cast<std::uint32_t>(index))->name());
  }
  [[nodiscard]] std::string input(std::size_t index) const {
    return text_of(machine_.inputs()->Get(static_cast<std::uint32_t>(index))->name());
  }

  [[nodiscard]] std::string interlocks(kernel::SignalMask inputs) const {
    std::string text;
    for (std::size_t index = 0; index < spec_.input_count; ++index) {
      if ((inputs & kernel::signal_bit(index)) != 0) text += (text.empty() ? "; needs " : ", ") + input(index);
    }
    return text;
  }

  void write_machine() {
    out_ << "\nAxes\n";
    for (std::uint32_t index = 0; index < spec_.axis_count; ++index) {
      const fb::Axis& each = *machine_.axes()->Get(index);
      out_ << StrFormat("  %2d %-14s %g to %g %s%s, speed %g, acceleration %g, jerk %g%s\n", index, axis(index),
                        each.least(), each.most(), each.rotary() ? "deg" : "mm", each.endless() ? " from each cut" : "",
                        each.speed(), each.acceleration(), each.jerk(), interlocks(each.needs_inputs()));
    }
    out_ << "Outputs\n";
    for (std::uint32_t index = 0; index < spec_.output_count; ++index) {
      const fb::Output& each = *machine_.outputs()->Get(index);
      out_ << StrFormat("  %2d %-22s %s, 0 to %d%s%s\n", index, output(index), fb::EnumNameOutputKind(each.kind()),
                        each.most(),
                        each.most_on_ticks() == 0 ? "" : StrFormat(", on for at most %d ticks", each.most_on_ticks()),
                        interlocks(each.needs_inputs()));
    }
    out_ << "Inputs\n";
    for (std::uint32_t index = 0; index < spec_.input_count; ++index) {
      const fb::Input& each = *machine_.inputs()->Get(index);
      out_ << StrFormat("  %2d %-22s %s\n", index, input(index),
                        each.kind() == fb::InputKind::free
                            ? "answers to the steel"
                            : StrFormat("%s %s for %d ticks", output(each.output()), fb::EnumNameInputKind(each.kind()),
                                        each.delay_ticks()));
    }
    out_ << "Tool geometry\n";
    for (const fb::Figure* figure : *machine_.figures()) {
      out_ << "  " << text_of(figure->name());
      for (const double value : *figure->values()) out_ << StrFormat(" %g", value);
      out_ << '\n';
    }
    out_ << "Stock\n";
    std::size_t number = 0;
    for (const fb::Stock* stock : *job_.stock()) {
      out_ << StrFormat("  %2d %s, %s\n", ++number, text_of(stock->name()),
                        stock->length_mm() > 0 ? StrFormat("%g mm long", stock->length_mm()) : "coil");
    }
  }

  void write_items() {
    out_ << "\nItems\n";
    std::size_t index = 0;
    for (const fb::Item* item : *job_.items()) {
      out_ << StrFormat("  %2d %s from %s:%d, %d pieces of %.3f kg\n", index++, text_of(item->id()),
                        text_of(item->source()), item->line(), item->count(), item->weight_kg());
    }
  }

  void write_sequence() {
    out_ << "\nSequence\n";
    for (const fb::Batch* batch : *job_.batches()) {
      out_ << StrFormat("  batch, %d times\n", batch->repeat());
      for (std::uint32_t index = 0; index < batch->run_count(); ++index) {
        const fb::Run& run = *job_.runs()->Get(batch->first_run() + index);
        out_ << StrFormat("    blocks %d to %d, %d times\n", run.first_block(),
                          run.first_block() + run.block_count() - 1, run.repeat());
        if (run.lead_block_count() == 0) continue;
        out_ << StrFormat("      a restart leads in with blocks %d to %d\n", run.first_lead_block(),
                          run.first_lead_block() + run.lead_block_count() - 1);
      }
    }
  }

  void write_block(std::size_t index) {
    kernel::Block block;
    const kernel::Bytes bytes = kernel::block_bytes(job_, index);
    if (kernel::verify_block(bytes, spec_, block).refusal != kernel::Refusal::none) return;
    out_ << StrFormat("\nBlock %d: %d bytes, %d ticks%s\n  from", index, bytes.size(), block.planned_ticks,
                      block.restart_point ? ", restart point" : "");
    for (std::size_t each = 0; each < spec_.axis_count; ++each)
      out_ << StrFormat(" %s=%.3f", axis(each), kernel::to_units(block.start_positions[each]));
    for (std::size_t each = 0; each < spec_.output_count; ++each) {
      if (block.start_outputs[each] != 0) out_ << StrFormat(" %s=%d", output(each), block.start_outputs[each]);
    }
    out_ << '\n';
    for (std::size_t lane = 0; lane < block.lane_count; ++lane) {
      if (block.lane_count > 1) out_ << "  lane " << lane << '\n';
      std::uint32_t operation = kernel::kNoOperation;
      for (const fb::Instruction& instruction : std::span(block.lanes[lane].begin, block.lanes[lane].end)) {
        if (std::exchange(operation, instruction.operation()) != instruction.operation())
          out_ << "    # " << describe_operation(operation) << '\n';
        out_ << StrFormat("    %6d %c %s%s\n", instruction.ticks(), instruction.committed() ? '+' : ' ',
                          fb::EnumNameOpcode(instruction.opcode()), operands(block, instruction));
      }
    }
  }

  [[nodiscard]] std::string describe_operation(std::uint32_t index) const {
    if (index >= job_.operations()->size()) return "set-up";
    const fb::Operation& operation = *job_.operations()->Get(index);
    const kernel::OperationNames names = kernel::names_of(static_cast<kernel::OperationKind>(operation.kind()));
    std::string text = StrFormat("%s: %s", text_of(job_.items()->Get(operation.item())->id()), names.kind);
    if (names.has_face) text += StrFormat(" face=%s", fb::EnumNameFace(operation.face()));
    for (std::uint8_t figure = 0; figure < operation.figure_count() && names.figures[figure] != nullptr; ++figure) {
      text += StrFormat(" %s=%.3f", names.figures[figure], operation.figures()->Get(figure));
    }
    return text;
  }

  [[nodiscard]] std::string trim_operands(const kernel::Block& block, const fb::Instruction& instruction) const {
    std::string text;
    for (std::size_t gauge = 0; gauge < kernel::kGauges; ++gauge) {
      const std::int64_t share = block.targets[block.moves[instruction.value()].first_target() + gauge];
      if (share != 0) text += StrFormat(" %+g x gauge %d", kernel::to_units(share), gauge);
    }
    return " " + axis(static_cast<std::size_t>(std::countr_zero(instruction.subject()))) + " by" +
           (text.empty() ? " 0" : text);
  }

  [[nodiscard]] std::string operands(const kernel::Block& block, const fb::Instruction& instruction) const {
    switch (instruction.opcode()) {
      case Opcode::set: return StrFormat(" %s=%d", output(instruction.subject()), instruction.value());
      case Opcode::wait: return StrFormat(" %s, at most %d ticks", input(instruction.subject()), instruction.value());
      case Opcode::zero: return " " + axis(instruction.subject());
      case Opcode::piece_started:
      case Opcode::piece_done: return StrFormat(" %d", instruction.value());
      case Opcode::gauge: return StrFormat(" %d, from %.3f", instruction.subject(), instruction.value() / 1000.0);
      case Opcode::trim: return trim_operands(block, instruction);
      case Opcode::dwell:
      case Opcode::meet: return "";
      default: break;
    }
    const fb::Move& move = block.moves[instruction.value()];
    std::size_t target = move.first_target();
    std::string text;
    for (std::size_t index = 0; index < spec_.axis_count; ++index) {
      if ((instruction.subject() & kernel::axis_bit(index)) != 0)
        text += StrFormat(" %s=%.3f", axis(index), kernel::to_units(block.targets[target++]));
    }
    if (instruction.opcode() == Opcode::probe) return text + " until " + input(move.probe_input());
    if (instruction.opcode() != Opcode::line) {
      text += StrFormat(" about (%.3f, %.3f)", kernel::to_units(block.targets[target]),
                        kernel::to_units(block.targets[target + 1]));
    }
    return move.end_speed() == 0 ? text : text + StrFormat(", on at %.1f/s", 1.0 * move.end_speed() / spec_.tick_us);
  }

  const fb::Job& job_;
  const fb::Machine& machine_;
  const kernel::MachineSpec& spec_;
  std::ostream& out_;
};

}  // namespace

int dump_job(const std::string& path, const Console& console) {
  postproc::Order order;
  const std::unique_ptr<JobFile> file = JobFile::load(path, order);
  show_findings(order, "", console.err);
  if (file == nullptr) return kExitUnusable;
  Dump(file->loaded(), console.out).write();
  return 0;
}

}  // namespace steelpost::app
