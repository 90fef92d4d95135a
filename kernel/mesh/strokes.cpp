#include "kernel/mesh/strokes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace steelpost::kernel {
namespace {

constexpr double kNoiseMm = 1e-7;

// The nearest weld that `head` has after the table's first stroke.
double next_place_mm(std::span<const double> welds_mm, std::span<const std::size_t> table, std::size_t head_count,
                     std::size_t head, double otherwise_mm) {
  for (std::size_t entry = head; entry < table.size(); entry += head_count) {
    if (table[entry] != kIdleHead) return welds_mm[table[entry]];
  }
  return otherwise_mm;
}

bool keeps_gaps(std::span<const double> welds_mm, const HeadBeam& beam, std::span<const std::size_t> stroke) {
  bool works = false;
  double least_mm = 0;
  for (const std::size_t weld : stroke) {
    if (weld != kIdleHead) {
      if (works && welds_mm[weld] < least_mm - kNoiseMm) return false;
      least_mm = welds_mm[weld];
      works = true;
    }
    least_mm += beam.least_gap.mm;
  }
  return works;
}

// Frees `head` by handing its weld, and those of the heads beyond it, one head on. False where none is idle that way.
bool make_way(std::span<std::size_t> stroke, std::size_t head, bool upwards) {
  std::size_t carried = kIdleHead;
  for (; head < stroke.size(); head = upwards ? head + 1 : head - 1) {
    std::swap(carried, stroke[head]);
    if (carried == kIdleHead) return true;
  }
  return false;
}

}  // namespace

std::size_t strokes_needed(std::span<const double> welds_mm, const HeadBeam& beam) {
  std::size_t strokes = (welds_mm.size() + beam.head_count - 1) / beam.head_count;
  // Welds nearer to each other than two heads can stand each need a stroke of their own.
  std::size_t first = 0;
  for (std::size_t last = 0; last < welds_mm.size(); ++last) {
    while (welds_mm[last] - welds_mm[first] >= beam.least_gap.mm - kNoiseMm) ++first;
    strokes = std::max(strokes, last - first + 1);
  }
  return strokes;
}

Length share_row(std::span<const double> welds_mm, const HeadBeam& beam, Sharing sharing,
                 std::span<std::size_t> table) {
  const std::size_t heads = beam.head_count;
  const std::size_t strokes = table.size() / heads;
  std::fill(table.begin(), table.end(), kIdleHead);
  // From the top, all is seen in a mirror.
  const auto seen = [&](std::size_t index, std::size_t count) { return sharing.from_top ? count - 1 - index : index; };
  const auto entry = [&](std::size_t slot) -> std::size_t& {
    return table[slot % strokes * heads + seen(slot / strokes, heads)];
  };
  // The idle heads between it and the last one that works need their room too.
  const auto has_room = [&](std::size_t slot, double at_mm) {
    for (std::size_t back = 1; back * strokes <= slot; ++back) {
      const std::size_t other = entry(slot - back * strokes);
      if (other == kIdleHead) continue;
      return std::abs(at_mm - welds_mm[other]) >= static_cast<double>(back) * beam.least_gap.mm - kNoiseMm;
    }
    return true;
  };
  double longest_mm = 0;
  std::size_t slot = 0;
  for (std::size_t count = 0; count < welds_mm.size(); ++count, ++slot) {
    const std::size_t weld = seen(count, welds_mm.size());
    const bool goes_on = slot % strokes != 0;
    const std::size_t head = slot / strokes;
    const double step_mm = goes_on ? std::abs(welds_mm[weld] - welds_mm[entry(slot - 1)]) : 0;
    if (step_mm > sharing.longest_step.mm) slot = (head + 1) * strokes;
    while (slot < table.size() && !has_room(slot, welds_mm[weld])) ++slot;
    if (slot >= table.size()) return {-1};
    if (slot / strokes == head) longest_mm = std::max(longest_mm, step_mm);
    entry(slot) = weld;
  }
  return {longest_mm};
}

std::size_t share_left_to_right(std::span<const double> welds_mm, const HeadBeam& beam, std::span<std::size_t> table,
                                std::span<std::uint8_t> scratch) {
  std::fill(table.begin(), table.end(), kIdleHead);
  std::fill(scratch.begin(), scratch.end(), 0);
  std::size_t strokes = 0;
  for (std::size_t first = 0; first < welds_mm.size(); ++first) {
    if (scratch[first] != 0) continue;
    double reach_mm = welds_mm[first];
    for (std::size_t weld = first, head = 0; weld < welds_mm.size() && head < beam.head_count; ++weld) {
      if (scratch[weld] != 0 || welds_mm[weld] < reach_mm - kNoiseMm) continue;
      scratch[weld] = 1;
      table[strokes * beam.head_count + head++] = weld;
      reach_mm = welds_mm[weld] + beam.least_gap.mm;
    }
    ++strokes;
  }
  return strokes;
}

bool vary_row(std::span<const double> welds_mm, const HeadBeam& beam, std::uint64_t choice,
              std::span<std::size_t> table) {
  const auto draw = [&](std::size_t count) {
    return static_cast<std::size_t>(std::exchange(choice, choice / count) % count);
  };
  const std::size_t heads = beam.head_count;
  const std::span one = table.subspan(draw(table.size() / heads) * heads, heads);
  const std::span other = table.subspan(draw(table.size() / heads) * heads, heads);
  const std::size_t head = draw(heads);
  const bool upwards = draw(2) == 0;
  const std::size_t sort = draw(4);
  if (one.data() == other.data() || sort == 0) {
    if (one[head] == kIdleHead || !make_way(one, head, upwards)) return false;
  } else if (sort == 1) {
    // Of all heads from this one on.
    const auto [first, end] = upwards ? std::pair(head, heads) : std::pair(std::size_t{0}, head + 1);
    for (std::size_t each = first; each < end; ++each) std::swap(one[each], other[each]);
  } else if (sort == 2) {
    if (one[head] == other[head]) return false;
    std::swap(one[head], other[head]);
  } else {
    const std::size_t taker = head + draw(3) - 1;
    if (one[head] == kIdleHead || taker >= heads || !make_way(other, taker, upwards)) return false;
    other[taker] = std::exchange(one[head], kIdleHead);
  }
  return keeps_gaps(welds_mm, beam, one) && keeps_gaps(welds_mm, beam, other);
}

Length move_heads(std::span<const double> welds_mm, const HeadBeam& beam, std::span<const std::size_t> table,
                  Length free_way, std::span<double> heads_mm) {
  const std::size_t heads = beam.head_count;
  const auto works = [&](std::size_t head) { return table[head] != kIdleHead; };
  double way_mm = 0;
  for (std::size_t head = 0; head < heads; ++head) {
    if (works(head)) way_mm = std::max(way_mm, std::abs(welds_mm[table[head]] - heads_mm[head]));
  }
  const double leeway_mm = std::max(way_mm, free_way.mm);
  for (std::size_t head = 0; head < heads; ++head) {
    const double from_mm = heads_mm[head];
    double to_mm = next_place_mm(welds_mm, table, heads, head, from_mm);
    if (!works(head)) {
      to_mm = std::clamp(to_mm, from_mm - leeway_mm, from_mm + leeway_mm);
      if (head > 0) to_mm = std::max(to_mm, heads_mm[head - 1] + beam.least_gap.mm);
      std::size_t above = head + 1;
      while (above < heads && !works(above)) ++above;
      if (above < heads)
        to_mm = std::min(to_mm, welds_mm[table[above]] - static_cast<double>(above - head) * beam.least_gap.mm);
    }
    way_mm = std::max(way_mm, std::abs(to_mm - from_mm));
    heads_mm[head] = to_mm;
  }
  return {way_mm};
}

}  // namespace steelpost::kernel
