#include "kernel/girder/pattern.hpp"

namespace steelpost::kernel {
namespace {

class Cursor {
 public:
  // At the section that holds `x`, where the pattern begins at `origin`.
  Cursor(std::span<const LatticeSection> sections, Length origin, Length x) : sections_(sections) {
    Length whole;
    for (const LatticeSection& section : sections) whole = whole + section.length;
    from_ = origin + whole * static_cast<double>(nearest_integer((x - origin).mm / whole.mm) - 1);
    while (laid().to() <= x + kOnEnd) advance();
  }

  [[nodiscard]] LaidSection laid() const { return {from_, sections_[index_]}; }
  void advance() {
    from_ = laid().to();
    index_ = (index_ + 1) % sections_.size();
  }

 private:
  std::span<const LatticeSection> sections_;
  std::size_t index_ = 0;
  Length from_;
};

}  // namespace

std::size_t lay_sections(const LatticePattern& pattern, Length length, std::span<LaidSection> storage) {
  std::size_t count = 0;
  const auto add = [&](const LaidSection& laid) {
    if (laid.to() <= kOnEnd || laid.from >= length - kOnEnd) return;
    if (count < storage.size()) storage[count] = laid;
    ++count;
  };
  Length origin = pattern.offset;
  Cursor cursor(pattern.sections, origin, {});
  for (const PhaseJump& jump : pattern.jumps) {
    for (; cursor.laid().to() <= jump.at + kOnEnd; cursor.advance()) add(cursor.laid());
    const auto [from, like] = cursor.laid();
    const Length at = std::max(jump.at, from);
    origin = origin - jump.omitted;
    cursor = Cursor(pattern.sections, origin, at);
    if (cursor.laid().from < at - kOnEnd) cursor.advance();
    if (cursor.laid().from <= from + kOnEnd) continue;
    while (cursor.laid().from < from + like.length * 0.5) cursor.advance();

    const double gap = (cursor.laid().from - from).mm / like.length.mm;
    const std::int64_t parts = std::max<std::int64_t>(1, nearest_integer(gap));
    const double scale = gap / static_cast<double>(parts);
    const LatticeSection fitted =
        std::abs(scale - 1) < 1e-9 ? like : LatticeSection{like.length * scale, like.shift * scale, {}};
    for (std::int64_t part = 0; part < parts; ++part) add({from + fitted.length * static_cast<double>(part), fitted});
  }
  for (; cursor.laid().from < length; cursor.advance()) add(cursor.laid());
  return count;
}

}  // namespace steelpost::kernel
