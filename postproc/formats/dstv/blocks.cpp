#include "postproc/formats/dstv/blocks.hpp"

#include "postproc/formats/dstv/contours.hpp"
#include "postproc/formats/dstv/header.hpp"
#include "postproc/formats/text.hpp"

namespace steelpost::postproc::dstv {
namespace {

using drivers::sentence;

enum class Block : std::uint8_t { bo, si, ak, ik, pu, ko, plane, sc, to, ue, pr, ka, in, unknown };

constexpr std::array<std::string_view, 13> kCodes{"BO", "SI", "AK", "IK", "PU", "KO", "",
                                                  "SC", "TO", "UE", "PR", "KA", "IN"};
// With a plane's digit after them.
constexpr std::string_view kFirstLetters = "BSAIPKE";
constexpr std::size_t kPlaneNumbers = 9;

class BlockReader {
 public:
  BlockReader(Separators& separators, Document& document) : separators_(separators), document_(document) {}

  // `lines` start with the one to read.
  Outcome read(Lines lines) {
    const Line& line = lines.front();
    if (line.is_comment()) return read_comment(line);
    follows_hole_ = false;
    if (line.looks_like_code()) return open_block(lines);
    switch (block_) {
      case Block::bo: return read_hole(line);
      case Block::si: return read_mark(line);
      case Block::ak: return read_point(line, PathKind::outer);
      case Block::ik: return read_point(line, PathKind::inner);
      case Block::pu: return read_point(line, PathKind::powder);
      case Block::ko: return read_point(line, PathKind::punched);
      case Block::pr: return read_section_point(line);
      case Block::plane: return read_plane(line);
      case Block::in: return read_info(line);
      case Block::unknown: document_.unknown.back().lines.emplace_back(line.text); return std::nullopt;
      default: return read_numbers(line);
    }
  }

  Outcome finish() {
    document_.closing = std::move(comments_);
    return close_block();
  }

 private:
  Origin origin_of(const Line& line) { return {line.number, std::exchange(comments_, {})}; }

  [[nodiscard]] SyntaxError lacks_code(const Line& line) const {
    return {"BadLine", line.number,
            "the line does not fit its block " + code_ + ", so a code such as BO is missing before it"};
  }

  [[nodiscard]] Outcome close_block() const {
    if (block_ != Block::plane || plane_numbers_ == kPlaneNumbers) return std::nullopt;
    return SyntaxError{"BadLine", document_.planes.back().origin.line,
                       sentence({"the plane ", code_, " has ", plane_numbers_, " numbers, and needs three points"})};
  }

  Outcome open_block(Lines lines) {
    const Line& line = lines.front();
    if (Outcome error = close_block()) return error;
    if (line.is_code("ST") || line.is_code("EN")) {
      return SyntaxError{"BadLine", line.number,
                         line.is_code("ST") ? "a part starts before this one has its EN" : "the part goes on after EN"};
    }
    code_ = upper_case(line.text);
    has_level_ = continues_path_ = false;
    level_ = {};
    block_lines_ = 0;
    while (block_lines_ + 1 < lines.size() && !lines[block_lines_ + 1].looks_like_code()) ++block_lines_;
    if (!is_known_block(line)) {
      block_ = Block::unknown;
      document_.unknown.push_back({origin_of(line), code_, {}});
    } else if (!is_digit(code_[1])) {
      block_ = static_cast<Block>(place_of(code_, kCodes).value_or(0));
    } else {
      block_ = static_cast<Block>(kFirstLetters.find(code_[0]));
      return open_on_plane(line, static_cast<std::uint32_t>(code_[1] - '0'));
    }
    return std::nullopt;
  }

  Outcome open_on_plane(const Line& line, std::uint32_t digit) {
    std::optional<std::uint32_t>& plane = planes_[digit];
    if (block_ == Block::plane) {
      const std::uint32_t name = plane ? document_.planes[*plane].name + 10 : digit;
      plane = static_cast<std::uint32_t>(document_.planes.size());
      document_.planes.push_back({origin_of(line), name, {}});
      plane_numbers_ = 0;
    } else if (!plane) {
      return SyntaxError{"BadLine", line.number,
                         sentence({"the block ", code_, " has no plane E", digit, " before it"})};
    }
    level_.plane = plane;
    has_level_ = true;
    return std::nullopt;
  }

  Outcome read_comment(const Line& line) {
    const QualifiedComment qualified = qualified_in(line);
    if (qualified.key == "FERTIGUNGSART" && follows_hole_) {
      const auto process =
          static_cast<drivers::HoleProcess>(place_of(upper_case(qualified.value), kProcessesInNc).value_or(0));
      drivers::HoleProcess& stated = document_.holes.back().process;
      if (process == drivers::HoleProcess::any) {
        return SyntaxError{"BadValue", line.number,
                           "the process " + quoted(qualified.value) + " is not + or - and BOHREN, BRENNEN or STANZEN"};
      }
      if (stated != drivers::HoleProcess::any && stated != process)
        return SyntaxError{"BadLine", line.number, "the hole has a second FERTIGUNGSART, and may have only one"};
      stated = process;
    } else if (!take_qualified(line, document_.header)) {
      if (qualified.key == "FERTIGUNGSART") document_.stray_process_line = line.number;
      comments_.push_back(line.comment());
    }
    return std::nullopt;
  }

  // `letters` has, for each of the first numbers, the letters that may follow it.
  Outcome parse(const Line& line, std::size_t least, std::size_t most,
                std::initializer_list<std::string_view> letters = {}) {
    if (Outcome error = parse_data(line, least, most, block_ == Block::si, data_)) return error;
    const bool has_radius = (block_ >= Block::ak && block_ <= Block::ko) || block_ == Block::pr;
    for (std::size_t index = 0; index < data_.count; ++index) {
      const Value& value = data_.values[index];
      separators_.note(value.text, line.number);
      if (value.letter != 0 &&
          (index >= letters.size() || letters.begin()[index].find(value.letter) == std::string_view::npos)) {
        return SyntaxError{
            "BadLine", line.number,
            sentence({"the letter ", std::string(1, value.letter), " means nothing after ", value.number})};
      }
      // A radius may be huge, and a notch line may name a corner at infinity.
      if (std::abs(value.number) > kFarthestMm && !(has_radius && (index == 2 || (index < 2 && data_.letter(1) != 0))))
        return check_range(value.number, line.number);
    }
    if (block_ >= Block::plane && block_ != Block::ue) return data_.face ? Outcome(lacks_code(line)) : std::nullopt;
    if (data_.face && !level_.plane) level_.face = *data_.face;
    has_level_ = has_level_ || data_.face;
    if (!has_level_) return SyntaxError{"BadLine", line.number, "the block's first line names no face (v, o, u or h)"};
    // A line without a reference edge keeps the last one.
    if (const char edge = data_.letter(0); edge != 0)
      reference_ = edge == 'o' ? Reference::top : edge == 's' ? Reference::axis : Reference::bottom;
    return std::nullopt;
  }

  Outcome read_hole(const Line& line) {
    if (Outcome error = parse(line, 2, 7, {"osu", "glms", "l", "l"})) return error;
    const char kind = data_.letter(1);
    if (data_.count < 3 && kind != 'm') return SyntaxError{"BadLine", line.number, "the hole lacks its diameter"};
    // The depth may be left out before the l.
    const std::size_t slot_at = data_.letter(2) == 'l' ? 3 : data_.letter(3) == 'l' ? 4 : 0;
    HoleLine hole{
        origin_of(line), level_, {data_[0], data_[1]}, reference_, kind, data_[2], slot_at == 3 ? 0 : data_[3]};
    if (slot_at != 0) {
      if (data_.count < slot_at + 2) return SyntaxError{"BadLine", line.number, "the slot lacks its width and height"};
      if (data_[slot_at + 3] != 0) return SyntaxError{"BadLine", line.number, "the slot has a number after its angle"};
      hole.is_slot = true;
      hole.stretch = {data_[slot_at], data_[slot_at + 1]};
      hole.angle_deg = data_[slot_at + 2];
    } else if (data_[4] != 0 || data_[5] != 0) {
      return SyntaxError{"BadLine", line.number, "the line has a slot's numbers, but not the letter l before them"};
    } else if (kind == 's') {
      hole.angle_deg = data_[6];
    }
    if (document_.holes.empty()) document_.holes.reserve(block_lines_);
    document_.holes.push_back(std::move(hole));
    follows_hole_ = true;
    return std::nullopt;
  }

  Outcome read_point(const Line& line, PathKind kind) {
    const bool is_contour = kind == PathKind::outer || kind == PathKind::inner;
    if (Outcome error = parse(line, 2, data_.values.size(), {"osu", is_contour ? "tw" : ""})) return error;
    PathLine point{origin_of(line), {data_[0], data_[1]}, data_[2], reference_, data_.letter(1), {}};
    for (std::size_t index = 3; index < data_.count; index += 2) {
      // A notch line has no edge that they could belong to.
      if ((data_[index] != 0 || data_[index + 1] != 0) && point.notch == 0)
        point.bevels.push_back({data_[index], data_[index + 1]});
    }
    if (!is_contour && !point.bevels.empty()) return lacks_code(line);
    std::vector<Path>& paths = document_.paths;
    // One block may hold several contours.
    if (!continues_path_ || paths.back().level != level_ || paths.back().kind != kind ||
        (is_closed_ && point.notch == 0 && !is_same_point(point.at, start_))) {
      if (paths.empty()) paths.reserve(4);
      paths.push_back({kind, level_, {}});
      if (!continues_path_) paths.back().lines.reserve(block_lines_);
      points_ = 0;
      is_closed_ = false;
    }
    continues_path_ = true;
    if (point.notch == 0) {
      if (points_++ == 0) start_ = point.at;
      is_closed_ = points_ > 2 && !paths.back().is_scribe() && is_same_point(point.at, start_);
    }
    paths.back().lines.push_back(std::move(point));
    return std::nullopt;
  }

  // The sign before a point says which contour it is of. Within an outline, a minus that touches a number is its own.
  Outcome read_section_point(Line line) {
    PathKind kind = continues_path_ ? document_.paths.back().kind : PathKind::section_outer;
    const bool is_negative = continues_path_ && !is_closed_ && kind == PathKind::section_outer &&
                             line.text.size() > 1 && is_digit(line.text[1]);
    if (line.text[0] == '+' || (line.text[0] == '-' && !is_negative)) {
      kind = line.text[0] == '+' ? PathKind::section_outer : PathKind::section_inner;
      line.text = trimmed(line.text.substr(1));
    }
    Outcome error = read_point(line, kind);
    if (!error) document_.paths.back().lines.back().reference = Reference::none;
    return error;
  }

  Outcome read_mark(const Line& line) {
    if (Outcome error = parse(line, 3, 4, {"osu"})) return error;
    if (data_.count == 3) return SyntaxError{"BadLine", line.number, "the mark lacks its height and its text"};
    // The character right after the height is a flag.
    std::string_view rest = data_.rest;
    const char next = rest.empty() ? ' ' : lower(rest[0]);
    // Beside a small face letter, the capital of "10R5" begins the text.
    const bool is_text =
        rest.size() > 1 && rest[0] != next && rest[1] != ' ' && data_.face && line.text[0] == lower(line.text[0]);
    const char flag = (next == 'r' || next == 'z') && !is_text ? next : '\0';
    if (flag != 0) rest.remove_prefix(1);
    rest = trimmed(rest);
    // A hole's line reads as a mark of no height.
    if (data_[3] == 0 && (next == 'l' || rest.find_first_not_of("0., \t") == std::string_view::npos))
      return lacks_code(line);
    document_.marks.push_back(
        {origin_of(line), level_, {data_[0], data_[1]}, reference_, data_[2], data_[3], flag, std::string(rest)});
    return std::nullopt;
  }

  Outcome read_plane(const Line& line) {
    if (Outcome error = parse(line, 3, kPlaneNumbers)) return error;
    if (data_.count % 3 != 0 || plane_numbers_ + data_.count > kPlaneNumbers) return lacks_code(line);
    for (std::size_t index = 0; index < data_.count; index += 3, plane_numbers_ += 3)
      document_.planes.back().points[plane_numbers_ / 3] = {data_[index], data_[index + 1], data_[index + 2]};
    return std::nullopt;
  }

  Outcome read_info(const Line& line) {
    const std::size_t colon = line.text.find(':');
    if (colon == std::string_view::npos && is_geometry(line)) return lacks_code(line);
    const std::string_view name = colon == std::string_view::npos ? "" : trimmed(line.text.substr(0, colon));
    document_.info.push_back({origin_of(line), std::string(name), std::string(trimmed(line.text.substr(colon + 1)))});
    return std::nullopt;
  }

  Outcome read_numbers(const Line& line) {
    const std::size_t most = block_ == Block::sc || block_ == Block::ka ? 6 : 2;
    if (Outcome error = parse(line, block_ == Block::ka ? 5 : most, most)) return error;
    const Point first{data_[0], data_[1]};
    if (block_ == Block::sc) {
      document_.cuts.push_back({origin_of(line), {first.x, first.y, data_[2]}, {data_[3], data_[4], data_[5]}});
    } else if (block_ == Block::ka) {
      const std::optional<double> radius_mm = data_.count == most ? std::optional(data_[5]) : std::nullopt;
      document_.folds.push_back({origin_of(line), first, {data_[2], data_[3]}, data_[4], radius_mm});
    } else if (block_ == Block::ue) {
      document_.camber.push_back({origin_of(line), level_.face, first});
    } else {
      document_.tolerances.push_back({origin_of(line), first.x, first.y});
    }
    return std::nullopt;
  }

  Separators& separators_;
  Document& document_;
  DataLine data_;
  Comments comments_;  // that wait for the line they stand before
  Reference reference_ = Reference::none;
  std::array<std::optional<std::uint32_t>, 10> planes_;  // by digit
  std::size_t plane_numbers_ = 0;

  std::string code_;
  Block block_ = Block::unknown;
  std::size_t block_lines_ = 0;
  Level level_;
  bool has_level_ = false;
  bool follows_hole_ = false;

  bool continues_path_ = false;
  bool is_closed_ = false;
  Point start_;
  std::size_t points_ = 0;
};

}  // namespace

Outcome read_blocks(Lines lines, Separators& separators, Document& document) {
  BlockReader reader(separators, document);
  for (; !lines.empty(); lines = lines.subspan(1)) {
    if (lines.front().text.empty()) continue;
    if (Outcome error = reader.read(lines)) return error;
  }
  return reader.finish();
}

}  // namespace steelpost::postproc::dstv
