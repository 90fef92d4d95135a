#include "drivers/job/job_writer.hpp"

#include <map>

#include "drivers/job/tables.hpp"
#include "kernel/job/job_file.hpp"
#include "kernel/job/sealed.hpp"

namespace steelpost::drivers {
namespace {

using flatbuffers::FlatBufferBuilder;
using flatbuffers::Offset;

template <typename Size>
std::uint32_t narrow(Size size) {
  return static_cast<std::uint32_t>(size);
}

}  // namespace

struct JobWriter::Tables {
  FlatBufferBuilder builder{1 << 20};
  Offset<flatbuffers::Vector<std::uint8_t>> machine;
  std::vector<Offset<fb::Stock>> stock;
  std::map<std::pair<std::string, double>, std::int32_t> stock_numbers;
  std::vector<Offset<fb::Item>> items;
  std::vector<Offset<fb::Item>> blanks;
  std::vector<fb::Piece> pieces;
  std::vector<fb::Operation> operations;
  std::vector<Offset<fb::BlockBuffer>> blocks;
  std::vector<fb::Run> runs;
  std::vector<fb::Batch> batches;
};

JobWriter::JobWriter(Description machine) : machine_(std::move(machine)), tables_(std::make_unique<Tables>()) {
  FlatBufferBuilder& builder = tables_->builder;
  const std::vector<std::uint8_t> machine_bytes = sealed_bytes(machine_);
  tables_->machine = write_nested(builder, machine_bytes);
  // Plans are made against what a controller will read, to the last bit.
  machine_is_usable_ = kernel::read_machine(machine_bytes, spec_) == kernel::Refusal::none;
  program_ = std::make_unique<Program>(machine_, spec_, [this, &builder](kernel::Bytes bytes, std::uint64_t ticks) {
    tables_->blocks.push_back(fb::CreateBlockBuffer(builder, write_nested(builder, bytes)));
    run_ticks_ += ticks;
  });
}

JobWriter::~JobWriter() = default;

std::int32_t JobWriter::add_stock(const Stock& stock) {
  const auto [entry, is_new] = tables_->stock_numbers.try_emplace({stock.name, stock.length.mm},
                                                                  static_cast<std::int32_t>(tables_->stock.size() + 1));
  if (is_new) {
    FlatBufferBuilder& builder = tables_->builder;
    const kernel::Section& section = stock.section;
    std::vector<fb::Point> points;
    for (const Point corner : stock.corners) points.push_back(stored(corner));
    const auto corners = points.empty() ? 0 : builder.CreateVectorOfStructs(points);
    tables_->stock.push_back(fb::CreateStock(
        builder, builder.CreateString(stock.name), static_cast<fb::SectionKind>(section.kind), section.height.mm,
        section.width.mm, section.flange.mm, section.web.mm, stock.length.mm, stock.yield_mpa, kSteelModulusMpa,
        stock.springback_positive.deg, stock.springback_negative.deg, corners));
  }
  return entry->second;
}

FlatBufferBuilder& JobBuilder::of(JobWriter& job) { return job.tables_->builder; }

StoredShape store(JobWriter& job, const Bar& shape) {
  FlatBufferBuilder& builder = JobBuilder::of(job);
  const auto segments = write_structs(builder, shape.segments, [](const kernel::BarSegment& segment) {
    return fb::BarSegment(segment.twist.deg, segment.bend.deg, segment.radius.mm, segment.length.mm);
  });
  std::vector<fb::BarArc> arcs;
  for (std::uint32_t index = 0; index < shape.segments.size(); ++index) {
    if (shape.segments[index].rolled) arcs.emplace_back(index, shape.segments[index].pitch.mm);
  }
  const auto stored_arcs = arcs.empty() ? 0 : builder.CreateVectorOfStructs(arcs);
  return {static_cast<std::uint8_t>(fb::Shape::BarShape),
          fb::CreateBarShape(builder, shape.diameter.mm, segments, stored_arcs).o};
}

JobItem JobWriter::add_stored_item(const Lot& lot, StoredShape shape) {
  FlatBufferBuilder& builder = tables_->builder;
  const JobItem item{narrow(tables_->items.size()), narrow(tables_->operations.size())};
  const auto shared = [&](std::string_view text) { return builder.CreateSharedString(text.data(), text.size()); };
  const Label& label = lot.label;
  const auto id = builder.CreateString(label.id.data(), label.id.size());
  const auto source = shared(label.source);
  const auto order = shared(label.order);
  const auto element = shared(label.element);
  const auto grade = shared(label.grade);
  const auto route = lot.route.empty() ? 0 : write_tables(builder, lot.route, shared);
  tables_->items.push_back(fb::CreateItem(builder, id, source, label.line, order, element, grade, lot.count,
                                          lot.recipe->length.mm, lot.recipe->weight_kg,
                                          static_cast<fb::Shape>(shape.type), shape.offset, route, lot.stage));
  for (const kernel::Operation& operation : lot.recipe->operations) {
    tables_->operations.emplace_back(static_cast<fb::OperationKind>(operation.kind),
                                     static_cast<fb::Face>(operation.face), operation.figure_count, item.index,
                                     flatbuffers::span<const double, 4>(operation.figures.data(), 4));
  }
  return item;
}

void JobWriter::turn_into_blank(JobItem last) {
  tables_->blanks.push_back(tables_->items.back());
  tables_->items.pop_back();
  tables_->operations.resize(last.first_operation);
}

std::uint32_t JobWriter::add_piece(JobItem item, const kernel::Placement& placement) {
  tables_->pieces.emplace_back(item.index, stored(placement.origin), stored(placement.x_axis),
                               stored(placement.y_axis));
  return narrow(tables_->pieces.size() - 1);
}

void JobWriter::end_run(std::uint32_t repeat) {
  program_->end_block();
  program_->for_operation(kernel::kNoOperation);
  const std::uint32_t end = narrow(tables_->blocks.size());
  if (end == run_first_block_) return;
  tables_->runs.emplace_back(run_first_block_, end - run_first_block_, repeat, lead_in_.first_block,
                             lead_in_.block_count);
  lead_in_ = {};
  last_run_ = {run_first_block_, end - run_first_block_, std::exchange(run_ticks_, 0)};
  run_first_block_ = end;
  batch_ticks_ += last_run_.ticks * repeat;
}

void JobWriter::end_lead_in() {
  program_->end_block();
  const std::uint32_t end = narrow(tables_->blocks.size());
  lead_in_ = {run_first_block_, end - run_first_block_, std::exchange(run_ticks_, 0)};
  run_first_block_ = end;
}

void JobWriter::run_again(const JobRun& run, std::uint32_t repeat) {
  end_run();
  tables_->runs.emplace_back(run.first_block, run.block_count, repeat, 0, 0);
  batch_ticks_ += run.ticks * repeat;
}

void JobWriter::end_batch(std::uint32_t repeat) {
  end_run();
  const std::uint32_t end = narrow(tables_->runs.size());
  if (end == batch_first_run_) return;
  tables_->batches.emplace_back(batch_first_run_, end - batch_first_run_, repeat);
  batch_first_run_ = end;
  job_ticks_ += std::exchange(batch_ticks_, 0) * repeat;
}

std::string JobWriter::failure() const {
  return machine_is_usable_ ? program_->failure() : kernel::describe(kernel::Refusal::bad_machine);
}

kernel::Bytes JobWriter::finish() {
  end_batch();
  if (!failure().empty()) return {};
  FlatBufferBuilder& builder = tables_->builder;
  const auto stock = builder.CreateVector(tables_->stock);
  const auto items = builder.CreateVector(tables_->items);
  const auto pieces = builder.CreateVectorOfStructs(tables_->pieces);
  const auto operations = builder.CreateVectorOfStructs(tables_->operations);
  const auto blocks = builder.CreateVector(tables_->blocks);
  const auto runs = builder.CreateVectorOfStructs(tables_->runs);
  const auto batches = builder.CreateVectorOfStructs(tables_->batches);
  const auto blanks = tables_->blanks.empty() ? 0 : builder.CreateVector(tables_->blanks);
  builder.ForceDefaults(true);  // or the checksum of 0 would get no field
  fb::FinishSizePrefixedJobBuffer(
      builder, fb::CreateJob(builder, 0, kernel::kJobVersion, tables_->machine, stock, items, pieces, operations,
                             blocks, runs, batches, job_ticks_, blanks));
  const std::span bytes(builder.GetBufferPointer(), builder.GetSize());
  kernel::seal<fb::Job>(bytes);
  return bytes;
}

}  // namespace steelpost::drivers
