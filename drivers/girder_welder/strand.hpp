#pragma once

#include "drivers/girder_welder/girder_plan.hpp"
#include "drivers/job/job_writer.hpp"

// The girders of one job, laid end to end in the strand that the welder makes. Places count from the strand's tip, and
// are whole counts, so that equal girders give equal blocks.
namespace steelpost::drivers::girder {

// Where the strand stands on the weld line to be folded and welded.
struct Stop {
  std::int64_t at = 0;
  Length wire;
  std::optional<Length> apex_behind;  // none for a flat
  std::uint32_t top_weld = kernel::kNoOperation;
  std::uint32_t bottom_welds = kernel::kNoOperation;
};

struct StrandPiece {
  std::size_t lot = 0;
  std::int64_t last_cut = 0;  // scrap lies from there to its front
  std::int64_t front = 0;
  std::int64_t rear = 0;
  std::uint32_t repeat = 1;  // the strand holds it once, and is the same before and after it
};

struct Strand {
  std::vector<Stop> stops;  // the first is the tip, and no stroke
  std::vector<StrandPiece> pieces;
  Length length;  // with every repeat
  Length scrap;
};

// Two girders share a cut where the pattern runs on from one into the other. Otherwise scrap lies between them.
// `items` are the lots' own in the job.
Strand lay_strand(std::span<const Lot> lots, std::span<const JobItem> items, const Settings& settings);

}  // namespace steelpost::drivers::girder
