#include "kernel/link/feeder.hpp"

#include "kernel/control/controller.hpp"

namespace steelpost::kernel::link {

Feeder::Feeder(const fb::Job& job, const MachineSpec& spec, Host& host, Journal& journal, const Ledger& ledger)
    : job_(job),
      spec_(spec),
      host_(host),
      journal_(journal),
      ledger_(ledger),
      pieces_(pieces_in(job)),
      granted_ahead_(2 * most_under_way(job, spec)) {}

bool Feeder::commit(const Ledger& ledger) {
  if (ledger != ledger_ && !journal_.write(ledger)) return false;
  ledger_ = ledger;
  return true;
}

bool Feeder::begin(RestartPoint start) {
  const Status& status = host_.report().status;
  if (ledger_.run_is_open || !host_.has_session() || !host_.commands_obeyed() ||
      (status.state != State::stopped && status.state != State::complete)) {
    return false;
  }
  itinerary_ = Itinerary::from(job_, spec_, start);
  blocks_passed_ = 0;
  const std::uint32_t run = status.run + 1;
  return itinerary_ && commit({true, host_.boot(), run, start, start.piece, start.piece, 0}) &&
         host_.command({CommandKind::reset, static_cast<std::int32_t>(run)});
}

bool Feeder::close_as_done() {
  Ledger next = ledger_;
  next.done = next.granted = static_cast<std::uint32_t>(pieces_);
  next.in_doubt = 0;
  return !ledger_.run_is_open && commit(next);
}

void Feeder::update() {
  if (!ledger_.run_is_open || !host_.has_session()) return;
  const Status& status = host_.report().status;
  Ledger next = ledger_;
  // Where this host's reset never arrived, the next host's run got its number. Only that one can have granted pieces.
  const bool is_foreign = !granted_by_host_ && ledger_.granted == ledger_.start.piece && status.pieces_granted > 0;
  if (host_.boot() != ledger_.boot || status.run != ledger_.run || is_foreign) {
    // The reset may still be on its way. If not, the controller has forgotten this run, or never began it.
    if (host_.boot() == ledger_.boot && !host_.commands_obeyed()) return;
    next.run_is_open = false;
    next.in_doubt = next.granted - next.done;
    commit(next);
    return;
  }

  next.done = next.start.piece + status.pieces_done;
  const State state = status.state;
  if (state == State::stopped || state == State::aborted || state == State::clearing || state == State::complete) {
    next.run_is_open = false;
    next.in_doubt = status.pieces_started - status.pieces_done;
    commit(next);
    return;
  }
  next.granted = granted_by_host_.value_or(
      static_cast<std::uint32_t>(std::min<std::uint64_t>(std::uint64_t{next.done} + granted_ahead_, pieces_)));
  if (!commit(next)) return;
  const std::uint32_t granted = ledger_.granted - ledger_.start.piece;
  if (status.pieces_granted < granted && host_.commands_obeyed())
    host_.command({CommandKind::grant, static_cast<std::int32_t>(granted)});
  stream();
}

void Feeder::stream() {
  const Report& report = host_.report();
  if (host_.sends_block() || report.refusal != Refusal::none ||
      report.blocks_taken - report.status.blocks_done >= BlockQueue::kCapacity) {
    return;
  }
  // The controller's own total says which block is next, also to a host that has restarted.
  if (!itinerary_) itinerary_ = Itinerary::from(job_, spec_, ledger_.start);
  if (!itinerary_) return;
  for (; blocks_passed_ < report.blocks_taken && !itinerary_->finished(); ++blocks_passed_) itinerary_->advance();
  if (itinerary_->finished()) return;
  Itinerary after = *itinerary_;
  after.advance();
  host_.send_block(block_bytes(job_, itinerary_->block()),
                   {.run = ledger_.run, .ends_job = after.finished(), .needs_approach = itinerary_->needs_approach()});
}

bool Feeder::ready() const {
  const Report& report = host_.report();
  return ledger_.run_is_open && host_.has_session() && host_.boot() == ledger_.boot &&
         report.status.run == ledger_.run && report.blocks_taken > 0 && report.status.pieces_granted > 0;
}

}  // namespace steelpost::kernel::link
