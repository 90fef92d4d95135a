#include "postproc/formats/unitechnik/blocks.hpp"

#include <absl/strings/str_split.h>

#include "postproc/formats/size_limits.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::unitechnik {
namespace {

constexpr std::array<std::string_view, 9> kKeywords{"HEADER__", "SLABDATE", "CONTOUR_", "CUTOUT__", "MOUNPART",
                                                    "RODSTOCK", "BRGIRDER", "REFORCEM", "STEELMAT"};
constexpr std::size_t kKeywordBytes = 8;

BlockKind kind_of(std::string_view text) {
  const auto is_it = [&](std::string_view keyword) { return same_ignoring_case(keyword, trimmed(text)); };
  return static_cast<BlockKind>(std::ranges::find_if(kKeywords, is_it) - kKeywords.begin());
}

std::string_view keyword_of(BlockKind kind) { return kKeywords[static_cast<std::size_t>(kind)]; }

bool has_children(BlockKind kind) {
  return kind == BlockKind::header || kind == BlockKind::element || kind == BlockKind::reinforcement ||
         kind == BlockKind::mesh;
}

bool may_hold(BlockKind parent, BlockKind child) {
  if (child == BlockKind::element) return parent == BlockKind::header;
  if (child == BlockKind::reinforcement) return parent == BlockKind::element;
  if (child == BlockKind::mesh) return parent == BlockKind::reinforcement;
  return parent != BlockKind::header;
}

// A text field that reads "END" is padded to its width, of 8 or more.
bool is_end(std::string_view text) { return same_ignoring_case(trimmed(text), "END") && text.size() < kKeywordBytes; }

class BlockReader {
 public:
  BlockReader(const SourceText& source, Order& order) : source_(source), order_(order) {
    for (const absl::string_view text : absl::StrSplit(source.text, '\n')) {
      Line line{{text.data(), text.size()}, static_cast<std::uint32_t>(lines_.size() + 1)};
      while (line.text.ends_with('\r')) line.text.remove_suffix(1);
      if (line.text.starts_with("\uFEFF")) line.text.remove_prefix(3);
      lines_.push_back(line);
    }
  }

  std::vector<Block> read() {
    while (const Line* line = next_filled()) {
      const std::string_view text = trimmed(line->text);
      const bool closes = same_ignoring_case(text.substr(0, 4), "END ");
      if (!(closes ? close(*line, trimmed(text.substr(4))) : open(*line))) return {};
    }
    if (!open_.empty()) cut_off(drivers::sentence({"END ", keyword_of(open_.back())}));
    return open_.empty() ? std::move(blocks_) : std::vector<Block>{};
  }

 private:
  const Line* next_filled() {
    while (next_ < lines_.size() && trimmed(lines_[next_].text).empty()) ++next_;
    return next_ < lines_.size() ? &lines_[next_++] : nullptr;
  }

  bool refuse(const char* code, const Line& line, Words cause, const char* remedy = "export it again") {
    order_.refuse(code, source_.name, line.number,
                  {drivers::sentence(cause), ". Nothing of the file is made: ", remedy, "."});
    return false;
  }

  bool cut_off(const std::string& missing) {
    return refuse("CutOff", lines_.back(), {"The file ends before its ", missing, ", so it is cut off"});
  }

  bool close(const Line& line, std::string_view keyword) {
    if (open_.empty() || kind_of(keyword) != open_.back()) {
      return refuse("BadBlock", line,
                    {quoted(trimmed(line.text)), " stands where ",
                     open_.empty() ? "no block" : keyword_of(open_.back()), " is open"});
    }
    open_.pop_back();
    return true;
  }

  bool check_place(const Block& block) {
    const std::string_view keyword = trimmed(block.keyword.text);
    const bool is_second = (block.kind == BlockKind::header && !blocks_.empty()) ||
                           (block.kind == BlockKind::element && blocks_.size() > 1);
    if (is_second) {
      return refuse("FormatNotSupported", block.keyword,
                    {"The file has a second ", keyword, ", as a double wall or several elements have, whose layout is ",
                     "not known"},
                    "export one element to a file, or export PXML");
    }
    if (block.kind == BlockKind::unknown && keyword.size() != kKeywordBytes)
      return refuse("BadBlock", block.keyword, {quoted(keyword), " stands where a block's keyword belongs"});
    if (open_.empty() ? block.kind == BlockKind::header : may_hold(open_.back(), block.kind)) return true;
    return refuse("BadBlock", block.keyword,
                  {"The block ", quoted(keyword), " cannot stand in ",
                   open_.empty() ? "a file without a HEADER__ around it" : keyword_of(open_.back())});
  }

  bool check_version(const Line& keyword) {
    const Line* line = next_filled();
    if (line == nullptr) return cut_off("END");
    const std::string_view version = trimmed(line->text);
    if (version == "600") return true;
    if (version.size() != 3 || version.find_first_not_of("0123456789") != std::string_view::npos)
      return refuse("BadBlock", *line, {quoted(version), " stands where the version of ", keyword.text, " belongs"});
    // 502 is 5.2, and 610 is 6.1.
    return refuse("FormatNotSupported", *line,
                  {"The file is Unitechnik ", version.substr(0, 1), ".", version.substr(version[1] == '0' ? 2 : 1, 1),
                   " (version ", version, "); only the columns of 6.0 are known"},
                  "export it as Unitechnik 6.0, or as PXML");
  }

  bool open(const Line& keyword) {
    Block block{kind_of(keyword.text), keyword, {}, !open_.empty() && open_.back() == BlockKind::mesh};
    if (!check_place(block) || !check_version(keyword)) return false;
    for (; next_ < lines_.size() && !is_end(lines_[next_].text); ++next_) {
      if (kind_of(lines_[next_].text) != BlockKind::unknown) {
        return refuse("BadBlock", lines_[next_],
                      {trimmed(lines_[next_].text), " starts before the END of ", trimmed(keyword.text)});
      }
      block.lines.push_back(lines_[next_]);
    }
    if (next_++ == lines_.size()) return cut_off("END");
    if (has_children(block.kind)) open_.push_back(block.kind);
    blocks_.push_back(std::move(block));
    return true;
  }

  const SourceText& source_;
  Order& order_;
  std::vector<Line> lines_;
  std::size_t next_ = 0;
  std::vector<BlockKind> open_;
  std::vector<Block> blocks_;
};

}  // namespace

std::vector<Line> Block::filled_lines() const {
  std::vector<Line> filled = lines;
  std::erase_if(filled, [](const Line& line) { return trimmed(line.text).empty(); });
  return filled;
}

std::vector<Block> read_blocks(const SourceText& source, Order& order) {
  const std::string excess = excess_of(source.text, kMostSmallFileBytes);
  if (excess.empty()) return BlockReader(source, order).read();
  order.refuse("TooLarge", source.name, 1, {"The file cannot be read: ", excess, ". Split it."});
  return {};
}

}  // namespace steelpost::postproc::unitechnik
